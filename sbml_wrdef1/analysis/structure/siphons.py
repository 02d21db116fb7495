"""Siphons: sets of variables that stay zero together, as each term that raises one then vanishes.

The zeros of a steady state form a siphon, and so do those of a limit point of a positive run. A
siphon is critical if it holds no conserved sum with positive weights. Only a critical one can be
zero in a class that has a positive point.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...algebra.effort import Effort
from ...algebra.linear import ONE, primitive, scaled
from ...algebra.simplex import nonnegative_solution
from ...crn.complexes import Vector, difference, linear_combination
from ...crn.errors import LimitError
from ...crn.parameters import least_powers
from ...crn.persistence import Region, Siphon, Siphons
from ...crn.sign_proofs import PositiveTerms
from .orders import CONSTANT, TermOrders, is_negligible

MAX_SIPHONS = 1_000
"""The most minimal siphons that are listed. There can be exponentially many."""


class Supply(NamedTuple):
    """A term raises `raised` whenever all the variables that it `needs` are positive."""

    needs: frozenset[str]
    raised: str
    is_certain: bool = True
    """False if the term may also vanish elsewhere, or change its sign."""


def minimal_siphons(
    terms: PositiveTerms, effort: Effort, given: Sequence[Supply] | None = None
) -> Siphons:
    """Return the minimal siphons that are found within the limits, the shortest first.

    `given` replaces the supplies that the terms have.
    """
    found: list[Siphon] = []
    is_complete = False
    with suppress(LimitError):
        search = _Search(terms, supplies(terms, effort) if given is None else given, effort)
        for absent in search.siphons():
            if len(found) == MAX_SIPHONS:
                break
            search.exclude(least := search.minimal(absent))
            found.append(_siphon(terms, search.names(least), effort))
        else:
            is_complete = True
    place = {x: i for i, x in enumerate(terms.kinetics.variables)}
    found.sort(key=lambda siphon: (len(siphon.species), [place[x] for x in siphon.species]))
    return Siphons(tuple(found), is_complete)


def may_go_negative(terms: PositiveTerms, effort: Effort) -> list[str]:
    """Return the variables with a loss that is not seen to stop when they alone are zero."""
    variables = frozenset(terms.kinetics.variables)
    bounds, inside = TermOrders(terms, Region(variables), effort), Region(variables, variables)
    found = set()
    for term in terms.terms:
        upper, own = bounds.upper(term), dict(term.monomial)
        is_plain = own.keys() <= variables
        for x in (x for x, n in term.net_vector.items() if n < 0):
            stops = own.get(x, 0) > 0 if is_plain else is_negligible(upper, CONSTANT, x, inside)
            if not stops:
                found.add(x)
    return [x for x in terms.kinetics.variables if x in found]


def supplies(
    terms: PositiveTerms, effort: Effort, present: frozenset[str] = frozenset()
) -> list[Supply]:
    """Return what raises each variable in a bounded run, in which `present` stay away from zero."""
    variables = frozenset(terms.kinetics.variables)
    bounds = TermOrders(terms, Region(variables, present), effort)
    found = [Supply(frozenset(), x) for x in terms.kinetics.variables if x in present]
    cancelled = _exponentials(terms)
    for term in terms.terms:
        ways = [{x for x, n in term.monomial if n > 0 and x in variables}]
        if lower := bounds.lower(term):
            divisor = least_powers(lower.below)
            ways = [{x for x, n in difference(y, divisor).items() if n > 0} for y in lower.above]
        is_certain = lower is not None
        opposite = cancelled and frozenset(scaled(term.net_vector, -1).items())
        if exponent := cancelled and cancelled.get((term.monomial, term.constant, opposite)):
            ways, is_certain = [way | set(more) for way in ways for more in exponent], False
        raised = [x for x, n in term.net_vector.items() if n > 0]
        found += [
            Supply(frozenset(needs), x, is_certain)
            for needs in ways
            for x in raised
            if x not in needs
        ]
    return list(dict.fromkeys(found))


def _exponentials(terms: PositiveTerms) -> dict[object, list[list[str]]]:
    """Return, for each term t·exp(g) in which g can vanish, the variables of each term of g.

    The key has t, so that a term −t finds it: the two cancel where g is zero, as in 1 − exp(−x).
    """
    stand_ins, found = terms.kinetics.stand_ins, dict[object, list[list[str]]]()
    for term in terms.terms:
        for name in (x for x, _ in term.monomial if x in stand_ins):
            operator, arguments = stand_ins[name]
            if operator == "exp":
                ways = [[x for x, n in y if n > 0 and x not in stand_ins] for y in arguments[0]]
                rest = tuple(power for power in term.monomial if power[0] != name)
                if all(ways):
                    found[rest, term.constant, frozenset(term.net_vector.items())] = ways
    return found


def _siphon(terms: PositiveTerms, species: tuple[str, ...], effort: Effort) -> Siphon:
    law = _law_within(terms, species, effort)
    return Siphon(species, critical=not law, _law=law)


def _law_within(terms: PositiveTerms, species: Sequence[str], effort: Effort) -> Vector:
    """Return a conserved sum of some of these variables with positive weights, or `{}`."""
    rows = [terms.rows.get(x, {}) for x in species]
    effort.spend(sum(map(len, rows)))
    if not linear_combination((1, row) for row in rows):
        return dict.fromkeys(species, ONE)
    columns = [{**row, -1: ONE} for row in rows]
    weights = nonnegative_solution(columns, {-1: ONE}, effort).solution or {}
    return primitive({species[i]: n for i, n in sorted(weights.items())})


class _Search:
    """Grows sets of absent variables until no term raises one. A set is the bits of an integer."""

    def __init__(self, terms: PositiveTerms, given: Iterable[Supply], effort: Effort) -> None:
        self._variables, self._effort = terms.kinetics.variables, effort
        self._places = {x: i for i, x in enumerate(self._variables)}
        self._all = (1 << len(self._variables)) - 1
        self._needs: list[list[int]] = [[] for _ in self._variables]
        self._feeds: list[list[tuple[int, int]]] = [[] for _ in self._variables]
        self._excluded: list[int] = []
        self._sources = 0
        for needs, raised, _ in given:
            needed, i = self.mask(needs), self._places[raised]
            self._needs[i].append(needed)
            self._sources |= (not needs) << i
            for x in needs:
                self._feeds[self._places[x]].append((needed, i))

    def mask(self, names: Collection[str]) -> int:
        return sum(1 << self._places[x] for x in names)

    def names(self, members: int) -> tuple[str, ...]:
        return tuple(self._variables[i] for i in _bits(members))

    def exclude(self, members: int) -> None:
        """Yield no more siphons that hold all of these."""
        self._excluded.append(members)

    def siphons(self) -> Iterator[int]:
        """Yield siphons until each one that there is holds an excluded set."""
        present = self._closed(0, self._sources, 0) or 0
        stack = [self._choices(0, present, self._all & ~present, [])]
        while stack:
            if (node := next(stack[-1], None)) is None:
                stack.pop()
                continue
            absent, present, open_needs = node
            if open_needs:
                fewest = min(open_needs, key=int.bit_count)
                stack.append(self._choices(absent, present, fewest, open_needs))
            else:
                yield absent

    def minimal(self, absent: int) -> int:
        """Return a minimal siphon within this one."""
        essential = 0
        for i in _bits(absent):
            if absent >> i & 1:
                present = self._closed(self._all & ~absent, 1 << i, essential)
                if present is None or present == self._all:
                    essential |= 1 << i
                else:
                    absent = self._all & ~present
        return absent

    def _choices(
        self, absent: int, present: int, options: int, open_needs: list[int]
    ) -> Iterator[tuple[int, int, list[int]]]:
        """Yield what follows if each option in turn is the first that is absent."""
        for i in _bits(options):
            if not present >> i & 1:
                if self._is_excluded(absent):
                    return
                grown, still_open = self._forced(absent, 1 << i, present, open_needs)
                if not self._is_excluded(grown):
                    yield grown, present, still_open
                if (wider := self._closed(present, 1 << i, absent)) is None:
                    return
                present = wider

    def _is_excluded(self, absent: int) -> bool:
        self._effort.spend(1 + len(self._excluded) // 8)
        return any(members & absent == members for members in self._excluded)

    def _forced(
        self, absent: int, new: int, present: int, needs: list[int]
    ) -> tuple[int, list[int]]:
        """Add the new variables, and each that is the only way to stop a supply.

        Returns the absent variables, and for each supply that is left the ways to stop it.
        """
        while new:
            absent |= new
            needs = needs + [needed for i in _bits(new) for needed in self._needs[i]]
            self._effort.spend(3 + len(needs) // 2)
            needs = [needed & ~present for needed in needs if not needed & absent]
            new = sum({needed for needed in needs if needed.bit_count() == 1})
        return absent, needs

    def _closed(self, present: int, new: int, absent: int) -> int | None:
        """Return all that is present once the new variables are, or None if one is `absent`."""
        present |= new
        pending = list(_bits(new))
        for i in pending:
            self._effort.spend(1 + len(self._feeds[i]) // 2)
            for needed, j in self._feeds[i]:
                if needed & present == needed and not present >> j & 1:
                    if absent >> j & 1:
                        return None
                    present |= 1 << j
                    pending.append(j)
        return present


def _bits(members: int) -> Iterator[int]:
    while members:
        lowest = members & -members
        yield lowest.bit_length() - 1
        members ^= lowest
