"""A threshold for each minimal critical siphon, at each steady state that is found without it."""

from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from math import isclose
from typing import TypeVar

from flint import arb, fmpq

from ....algebra.effort import Effort
from ....algebra.faults import Fault
from ....algebra.functions import rounded
from ....algebra.quotients import Quotient
from ....crn.errors import LimitError
from ....crn.formula import Formula, ids_in, show_formula
from ....crn.long_run import LongRunAnalysis
from ....crn.steady_states import SteadyStateAnalysis
from ....crn.thresholds import Invasion, Threshold, Thresholds
from ...structure.conservation import compatibility_class
from ...verifier.thresholds import check_invasion
from . import next_generation
from .absent_states import AbsentState, absent_states, upstream
from .near_face import Constants, NearFace

_State = TypeVar("_State")

BRIEF_STEPS, STEPS = 100_000, 2_000_000
"""The most work for all thresholds together."""

MAX_STATES = 8
"""The most states that are looked at for one siphon, with formulas and again without."""

MAX_ABSENT = 40
"""The largest siphon that gets a threshold."""

_ATOMS = 8
"""The most functions that are not rational in one formula."""


def with_thresholds(found: LongRunAnalysis, effort: Effort) -> LongRunAnalysis:
    """Return the analysis with the thresholds that are found within the limits."""
    siphons = found.persistence.siphons
    if not siphons or not siphons.critical or found.states.negative_start:
        return found
    budget = effort.budget(BRIEF_STEPS if found.effort == "brief" else STEPS)
    search, thresholds = _Search(found.states), list[Threshold]()
    with suppress(LimitError):
        for siphon in siphons.critical:
            with suppress(OverflowError):  # A number that no float can hold is not shown.
                thresholds += search.thresholds(siphon.species, budget)
    is_cut_short = search.is_cut_short or budget.ran_out or not siphons.is_complete
    return replace(found, thresholds=Thresholds(tuple(thresholds), is_cut_short))


class _Search:
    def __init__(self, states: SteadyStateAnalysis) -> None:
        assert states.model.kinetics
        self._states, self._kinetics = states, states.model.kinetics
        own_class = compatibility_class(self._kinetics)
        self._laws = [law.weights for law in own_class.laws]
        self._start = {
            x: rounded(amount) if isinstance(amount, arb) else amount
            for x, amount in own_class.initial_amounts.items()
            if amount is not None
        }
        self.is_cut_short = False

    def thresholds(self, absent: tuple[str, ...], effort: Effort) -> Iterator[Threshold]:
        """Yield the thresholds at the states with formulas, and then at the others."""
        kinetics = self._kinetics
        effort.spend(10 * len(kinetics.terms or ()))
        if not self._has_gain(absent):
            return
        if len(absent) > MAX_ABSENT:
            self.is_cut_short = True
            return
        present = upstream(kinetics, absent, self._laws)
        spare = len(absent) + 2 * len(present) + MAX_STATES * (_ATOMS + 1)
        constants = Constants(kinetics, spare, share := _part_of(effort))
        # A missing initial amount is taken as 1, only to tell gains from losses.
        initial = _generators(
            {x: self._start.get(x, fmpq(1)) for x in (*present, *absent)}, constants
        )
        missing = {i for x, q in initial.items() if x not in self._start for i in q.generators}
        solved: list[AbsentState] = []
        with suppress(ArithmeticError, Fault, LimitError):
            for state in absent_states(kinetics, constants, absent, initial, self._laws):
                if not any(_is_same(state, _floats(other)) for other in solved):
                    solved.append(state)
        constants.field.effort, self.is_cut_short = effort, self.is_cut_short or share.ran_out
        solved.sort(key=lambda state: sum(not amount for amount in state.amounts.values()))
        seen = []
        for state in self._first(solved):
            if threshold := self._threshold(absent, state, constants, "initial", effort, missing):
                seen.append(state)
                yield threshold
        for amounts in self._first(self._proved(absent, present)):
            if not any(_is_same(state, amounts) for state in seen):
                constants = Constants(kinetics, len(present) + _ATOMS + 1, effort)
                exact = {x: fmpq(*n.as_integer_ratio()) for x, n in amounts.items()}
                known = _generators(exact, constants)
                state = AbsentState({x: q if exact[x] else q - q for x, q in known.items()})
                seen.append(state)
                if threshold := self._threshold(absent, state, constants, "steady", effort):
                    yield threshold

    def _first(self, states: Sequence[_State]) -> Sequence[_State]:
        self.is_cut_short |= len(states) > MAX_STATES
        return states[:MAX_STATES]

    def _has_gain(self, absent: Sequence[str]) -> bool:
        """Tell whether some rate may raise one of the variables. If none does, R is zero."""
        for rate in self._kinetics.rates:
            signs = {n > 0 for x, n in rate.change.items() if x in absent}
            terms = (n for c in (rate.expanded or {}).values() for n in c.values())
            if True in signs or (signs and any(n < 0 for n in terms)):
                return True
        return False

    def _proved(self, absent: Sequence[str], present: Sequence[str]) -> list[dict[str, float]]:
        return [
            {x: state.amounts[x] for x in present}
            for state in self._states.search.proved
            if all(state.box[x] == (0, 0) for x in absent) and min(state.amounts.values()) >= 0
        ]

    def _threshold(
        self,
        absent: tuple[str, ...],
        state: AbsentState,
        constants: Constants,
        variables_are: str,
        effort: Effort,
        missing: Set[int] = frozenset(),
    ) -> Threshold | None:
        """Return the verified threshold. `missing` has the generators whose value is not given."""
        kinetics, field = self._kinetics, constants.field
        try:
            face = NearFace(kinetics, constants, absent, state.amounts, _ATOMS)
            if (split := next_generation.split(kinetics, constants, face, absent)) is None:
                return None
            gains, transitions = map(next_generation.values, split[:2])
            amounts = {x: amount.value for x, amount in state.amounts.items()}
        except (ArithmeticError, Fault):
            return None
        effort.spend(100 + len(absent) ** 3)
        radius = next_generation.spectral_radius(gains, transitions)
        if not radius or not check_invasion(
            kinetics, Invasion(amounts, gains, transitions, radius)
        ):
            return None
        tree, field.effort = None, _part_of(effort)
        with suppress(LimitError):
            tree = next_generation.radius_formula(split, field)
        self.is_cut_short |= field.effort.ran_out
        field.effort = effort

        known = {name: s.value for name, s in kinetics.symbols.items() if not s.is_generic}
        known |= self._start if variables_are == "initial" else amounts
        ids = [] if tree is None else list(dict.fromkeys(ids_in(tree)))
        is_placed = not any(missing & amount.generators for amount in state.amounts.values())
        is_given = is_placed or (
            tree is not None and known.keys() >= {*ids} & {*kinetics.variables}
        )
        is_given &= not self._states.is_generic
        rows = (kinetics.terms or {}).values()
        read = (c for row in rows for x, c in row.items() if x in absent or x in amounts)
        off = [
            s for c in read for product in c for s, _ in product if not kinetics.symbols[s].value
        ]
        zeros: list[Formula] = [
            ("eq", kinetics.symbols[name].formula or name, fmpq(0))
            for name in dict.fromkeys([*off, *constants.zeros])
        ]
        return Threshold(
            absent,
            None if tree is None else show_formula(tree),
            float(radius) if is_given else None,
            split.new_infections,
            {x: float(n) for x, n in amounts.items()} if is_given and is_placed else {},
            variables_are,
            {id: float(known[id]) for id in ids if id in known},
            tuple(map(show_formula, (*kinetics.preconditions, *zeros, *state.conditions))),
            tree,
        )


def _part_of(effort: Effort) -> Effort:
    """Return a budget for the formulas, which leaves enough for the numbers."""
    return Effort(int(effort.steps_left) // 3, within=effort)


def _generators(values: Mapping[str, fmpq], constants: Constants) -> dict[str, Quotient]:
    field = constants.field
    return {x: field.of(field.ring.gen(field.generator(x, n))) for x, n in values.items()}


def _floats(state: AbsentState) -> dict[str, float]:
    return {x: float(amount.value) for x, amount in state.amounts.items()}


def _is_same(state: AbsentState, amounts: Mapping[str, float]) -> bool:
    return all(isclose(n, amounts[x]) for x, n in _floats(state).items())
