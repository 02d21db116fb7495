"""Forms that must be zero, by an argument about equal and opposite signs alone.

A balance of two forms gives them opposite signs. So forms fall into classes, in which longer
balances shrink. This takes linear time, and settles chains and cascades of any length.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush
from typing import TypeAlias

from ....algebra.linear import minus, scaled
from ....algebra.smt import rays
from ....crn.complexes import Form
from ....crn.sign_proofs import Balance

Signed: TypeAlias = tuple[int, bool]
"""The number of a line, and whether the form is a positive multiple of it."""


def zero_forms(
    balances: Sequence[Balance],
    parts: Mapping[int, Balance],
    reduced: Callable[[Form], Form],
) -> list[Form]:
    """Return forms that must be zero. `parts` defines unknowns; `reduced` applies equations."""
    numbers: dict[str, int] = {}
    forms: list[Form] = []
    of_unknown: dict[int, list[Signed]] = {}

    def look_up(form: Form) -> list[Signed]:
        found = []
        for line, side in rays([form := reduced(form)]):
            if line not in numbers:
                numbers[line] = len(forms)
                forms.append(form)
            found.append((numbers[line], side))
        return found

    def signed(form: Form) -> list[Signed]:
        """Return the line and the side of a form, or nothing if it is zero."""
        if len(form) != 1:
            return look_up(form)
        [(i, n)] = form.items()
        if i not in of_unknown:
            of_unknown[i] = look_up({i: n / n})
        return [(k, side == (n > 0)) for k, side in of_unknown[i]]

    facts = []
    for balance in balances:
        members = []
        for form in balance:
            members += (whole := signed(form))
            if len(form) > 1:
                summands = [s for summand in _summands(form, parts) for s in signed(summand)]
                facts.append(summands + [(k, not side) for k, side in whole])
        facts.append(members)
    return [forms[k] for k in _zero_lines(facts, len(forms))]


def _summands(form: Form, parts: Mapping[int, Balance]) -> Iterator[Form]:
    """Split a form into few summands. That of x/(K + x) stays whole, as it has the sign of μ."""
    rest = form
    for i in sorted(form.keys() & parts.keys(), reverse=True):
        for part in parts[i] if i in rest else ():
            if i in part and 1 < len(part) < len(form) and part.keys() <= rest.keys():
                summand = scaled(part, rest[i] / part[i])
                if len(shorter := minus(rest, summand)) < len(rest) - 1:
                    yield summand
                    rest = shorter
                    break
    yield from ({i: n} for i, n in rest.items())


def _zero_lines(facts: list[list[Signed]], count: int) -> list[int]:
    leader: list[Signed] = [(k, True) for k in range(count)]
    classes = [[k] for k in range(count)]
    readers: list[set[int]] = [set() for _ in range(count)]
    for f, fact in enumerate(facts):
        for k, _ in fact:
            readers[k].add(f)
    zero: set[int] = set()
    waiting = set(range(len(facts)))
    queue = [(len(fact), f) for f, fact in enumerate(facts)]
    heapify(queue)
    while queue:
        waiting.remove(f := heappop(queue)[1])
        members = {(leader[k][0], leader[k][1] == side) for k, side in facts[f]}
        facts[f] = fact = sorted([member for member in members if member[0] not in zero])
        if len(fact) == 1:
            zero.add(changed := fact[0][0])
        elif len(fact) == 2 and fact[0][0] != fact[1][0]:
            (changed, side), (kept, other) = sorted(fact, key=lambda m: len(classes[m[0]]))
            for k in classes[changed]:
                leader[k] = kept, leader[k][1] == (side != other)
            classes[kept] += classes[changed]
            readers[kept] |= readers[changed]
        else:
            continue
        for reader in readers[changed] - waiting:
            waiting.add(reader)
            heappush(queue, (len(facts[reader]), reader))
    return [k for k in range(count) if leader[k][0] in zero]
