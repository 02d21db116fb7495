"""A non-negative solution with the fewest positive entries, by exact branch and bound."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import Column, dot
from ....algebra.simplex import nonnegative_solution


def shorter_solutions(
    columns: Sequence[Column], target: Column, length: int, effort: Effort
) -> Iterator[dict[int, fmpq]]:
    """Yield x ≥ 0 with Σ x[j]·columns[j] = target, with ever fewer than `length` entries.

    A node holds the columns that x must use and those that it must not. A need is a set of
    columns of which x must use one more, and the search branches on the smallest.
    """
    signs = [{(key, entry > 0) for key, entry in column.items()} for column in columns]
    having: dict[tuple[Hashable, bool], set[int]] = {}
    for j, own in enumerate(signs):
        for sign in own:
            having.setdefault(sign, set()).add(j)
    wanted = {(key, entry > 0) for key, entry in target.items()}
    pending: list[tuple[list[int], set[int]]] = [([], set())]
    while pending:
        effort.check()
        used, barred = pending.pop()
        if len(used) >= length:
            continue
        # The target's signs must occur, and so must the opposite of any sign that it lacks.
        present = {sign for j in used for sign in signs[j]}
        missing = (wanted | {(key, not up) for key, up in present - wanted}) - present
        needs = [having.get(sign, set()) - barred for sign in missing]
        if not needs:
            answer = nonnegative_solution([columns[j] for j in used], target)
            if answer.solution is not None:
                length = len(answer.solution)
                yield {used[j]: x for j, x in answer.solution.items()}
                continue
            needs = [{j for j, c in enumerate(columns) if dot(answer.weights, c) > 0} - barred]
        needs.sort(key=lambda need: (len(need), sorted(need)))
        if needs[0] and len(used) + _least_to_meet(needs) < length:
            met = Counter(j for need in needs for j in need)
            choices = sorted(needs[0], key=lambda j: (met[j], j))
            pending += [([*used, j], {*barred, *choices[i + 1 :]}) for i, j in enumerate(choices)]


def _least_to_meet(needs: Sequence[set[int]]) -> int:
    """Return a lower bound on the number of columns that it takes to have one of each need."""
    disjoint = 0
    taken: set[int] = set()
    for need in needs:
        if taken.isdisjoint(need):
            disjoint += 1
            taken |= need
    met = Counter(j for need in needs for j in need)
    shares = sum((fmpq(1, max(met[j] for j in need)) for need in needs), fmpq(0))
    return max(disjoint, int(shares.ceil()))
