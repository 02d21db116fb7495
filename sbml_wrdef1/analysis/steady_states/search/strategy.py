"""Where to look for steady states, and when to stop."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, count
from math import inf

import numpy as np
from flint import arb

from ....algebra.effort import Effort
from ....crn.conservation import CompatibilityClass
from ....crn.errors import LimitError
from ....crn.kinetics import Kinetics
from ....crn.states import Boundary, RestlessRun, StateSearch, SteadyState
from ...numerics.functions import Array
from ...numerics.linear_systems import SPARSE_FROM
from ..boundary.face_counts import listed_faces, with_located
from .candidates import Candidate, in_amounts, in_logarithms
from .collection import Collection
from .open_faces import faces_to_search
from .restless import restless_run
from .search_space import SearchSpace, median
from .simulation import End, escape, simulate

MAX_STATES = 200
"""A periodic law can have infinitely many, so the search stops here."""
_FIRST_TRY, _SIMULATION, _SIDE_SEARCH = (0.8, 3_000_000), (0.4, 1_600_000), (0.3, 300_000)
_LISTING = (0.1, 50_000)
"""For each part of the search, its share of the steps that are left, and its most steps."""
_WIDTHS = (0.3, 1.0, 2.0, 4.0, 6.0, 9.0, 13.0, 20.0)
"""The standard deviations of the natural logarithms of starts."""
_MAX_WEIGHT = 10**300
"""The largest weight in a conservation law that floats can hold."""
_BATCH_ENTRIES, _BATCH_SIZES = 30_000, (2, 64)
"""A batch has as many starts as have so many entries in their Jacobians, within these bounds."""
_STARTS_PER_FACE = (2, 8)
_THOROUGH_STEPS = 1_000_000
_PATIENCE, _THOROUGH_PATIENCE, _IF_ONE_IS_LACKING = 2, 6, 3
"""The rounds without a new state that end the search, and a factor on them."""
_MAX_ESCAPES = 4
"""A simulation is pushed off so many unstable states, at which its long steps came to rest."""
_NEAR_END, _NEAR_ZERO = 0.05, 1e-3
"""A state is a run's end if each amount is within these shares of its own size and of its peak."""
_UNDAMPED = 1e-9
"""An eigenvalue whose real part is less than this share of it keeps a run circling."""
_TYPICAL = 1e12
"""A run's amount that is this factor from its start is no guide to the sizes of steady states."""
_STAND_IN, _NEGLIGIBLE = 1e-3, 1e-13
"""As shares of a variable's scale: a start near a zero, and what is taken for a zero."""
_ALONG = (-0.7, 1.2)
"""Where starts lie on the line through one known point, at 0, and another, at 1."""
_EVERY_NTH_BEYOND, _SIGNED_EVERY, _NEGATED = 8, 3, 0.4
"""Which starts may lie beyond a pole; which rounds try negative amounts, and for what share."""


def find_states(
    kinetics: Kinetics,
    own_class: CompatibilityClass,
    effort: Effort,
    *,
    at_most: int | None = None,
    guesses: Iterable[Mapping[str, float]] = (),
    boxes: Iterable[Mapping[str, arb]] = (),
    simulate: bool = True,
    only_guesses: bool = False,
    boundary: Boundary | None = None,
    any_side: bool = False,
) -> StateSearch:
    """Return the steady states in a class that can be found and proved within the effort.

    Parameters
    ----------
    at_most : int, optional
        The search for positive states stops at this many.
    guesses : iterable of mappings
        Amounts near steady states, which are tried first.
    boxes : iterable of mappings
        Balls around states whose existence is proved already, as that of a multiple root must be.
    simulate : bool
        Whether to look for the end of a simulation, and for states with zeros.
    only_guesses : bool
        Prove the guesses, and do nothing else.
    boundary : Boundary, optional
        The faces, if they are known already. One that has all its states is not searched.
    any_side : bool
        A missing initial value is taken to be just above zero. With this, it may lie on any side
        of a pole if that side has no positive state.
    """
    if not kinetics.graph or not kinetics.variables or any(c.total is None for c in own_class.laws):
        return StateSearch()
    if any(abs(n) > _MAX_WEIGHT for law in own_class.laws for n in law.weights.values()):
        return StateSearch()
    search = None
    with suppress(LimitError), np.errstate(all="ignore"):
        space = SearchSpace(kinetics, own_class, effort)
        found = Collection(kinetics, own_class, space, effort)
        search = _Search(space, found, effort, boundary)
        for guess in guesses:
            search.add_guess(np.array([guess.get(x, np.nan) for x in kinetics.variables], float))
        for box in boxes:
            found.add_proved([box[x] for x in kinetics.variables], wanted=True)
        if not only_guesses:
            if simulate and boundary is None:
                search.boundary = listed_faces(kinetics, own_class, search.share(_LISTING))
            most = 0 if own_class.has_positive_point is False else at_most
            search.run(inf if most is None else most, simulate)
    if search is None:
        return StateSearch()
    with np.errstate(all="ignore"):
        result = found.result(any_side=any_side)
        return replace(result, restless=search.restless(result.proved))


class _Search:
    def __init__(
        self, space: SearchSpace, found: Collection, effort: Effort, boundary: Boundary | None
    ) -> None:
        self._space, self._found, self._effort = space, found, effort
        self.boundary = boundary or Boundary()
        self._visited: list[Array] = []
        self._has_rested = False
        self._batch = int(np.clip(_BATCH_ENTRIES // space.size**2, *_BATCH_SIZES))
        self._patience = _THOROUGH_PATIENCE if effort.steps_left > _THOROUGH_STEPS else _PATIENCE

    def restless(self, states: Sequence[SteadyState]) -> RestlessRun | None:
        """Return what the simulation did, if it came to no rest."""
        if self._has_rested or not self._visited:
            return None
        return restless_run(self._space, np.array(self._visited), self._found.readings, states)

    def run(self, most: float, simulate: bool) -> None:
        found, space = self._found, self._space
        if space.size >= SPARSE_FROM > max(len(block.columns) for block in space.pattern.blocks):
            # Newton's method takes small blocks one by one, at far less cost than a simulation.
            with suppress(LimitError):
                self._take(in_logarithms(space, space.scales[None], self.share(_FIRST_TRY)), most)
        if simulated := simulate and bool(np.isfinite(space.start).all()):
            with suppress(LimitError):
                self._simulate(self.share(_SIMULATION))
            if self._visited and not found.states and most:
                # A run that does not end may go round a steady state.
                self.add_guess(self._late_amounts())
        fruitless = 0
        for round_ in count():
            known = len(found.within_reach)
            ends_on_line = found.continuum is not None and found.continuum.reached
            if found.positive < most and not ends_on_line:
                self._take(in_logarithms(space, self._starts(round_), self._effort), most)
            if simulate and not round_:
                with suppress(LimitError):
                    self._on_faces(self.share(_SIDE_SEARCH))
            if simulate or found.positive < most:
                with suppress(LimitError):
                    self._with_signs(round_, self.share(_SIDE_SEARCH))
            if not round_ and (most or simulate) and not simulated and not found.within_reach:
                with suppress(LimitError):
                    self._fall_back_on_integration(self.share(_SIMULATION))
            fruitless = 0 if len(found.within_reach) > known else fruitless + 1
            if found.positive >= most or ends_on_line or len(found.states) >= MAX_STATES:
                break
            if fruitless >= self._patience * (_IF_ONE_IS_LACKING if self._lacks(most) else 1):
                break
        if simulate and self._patience == _THOROUGH_PATIENCE:
            self._on_faces(self.share(_SIDE_SEARCH), round_ + 1)

    def add_guess(self, x: Array) -> None:
        for candidate in self._polished(x) if np.isfinite(x).all() else ():
            if self._found.add(candidate) is not None:
                return

    def _polished(self, x: Array) -> Iterator[Candidate]:
        """Yield states next to this point that have its zeros, or else fewer of them."""
        space, effort = self._space, self._effort
        free = space.closure((x != 0)[None], effort, x[None])
        if x.min() >= 0 and (free[0] == (x != 0)).all():
            yield from in_logarithms(space, x[None], effort)
        yield from in_amounts(space, x[None], free, effort)

    def share(self, limits: tuple[float, int]) -> Effort:
        part, most = limits[0] * self._effort.steps_left, self._effort.budget(limits[1]).steps_left
        return Effort(int(min(part, most)), within=self._effort)

    def _take(self, candidates: Iterable[Candidate], most: float = inf) -> None:
        for candidate in candidates:
            self._found.add(candidate)
            if self._found.positive >= most or len(self._found.states) >= MAX_STATES:
                return

    def _simulate(self, effort: Effort) -> None:
        space, found = self._space, self._found
        start: Array | None = space.start
        for _ in range(_MAX_ESCAPES):
            if start is None or (end := simulate(space, start, self._visited, effort)) is None:
                return
            self._has_rested = True
            if (place := self._end_state(end)) is None:
                return
            state = found.states[place]
            if isinstance(state, SteadyState) and state.stable:
                start = None
            else:
                start = escape(space, found.points[place], end.peaks, effort)
            self._has_rested = start is None
            if start is None and not self._is_circled(place):
                found.mark_reached(place)
                found.mark_if_undefined(place, end.fading)

    def _is_circled(self, place: int) -> bool:
        """Return whether the run only stays near this state, going round it without damping."""
        state, x = self._found.states[place], self._found.points[place]
        if not isinstance(state, SteadyState) or state.stable:
            return False
        is_neutral = any(abs(z.real) < _UNDAMPED * abs(z.imag) for z in state.eigenvalues)
        return is_neutral and bool((abs(self._space.start - x) > _UNDAMPED * abs(x)).any())

    def _fall_back_on_integration(self, effort: Effort) -> None:
        """Follow the flow from typical amounts, since Newton's method has found nothing."""
        space = self._space
        start = np.where(np.isfinite(space.start), space.start, space.scales)
        if end := simulate(space, start, self._visited, effort):
            self._has_rested = True
            self.add_guess(end.amounts)

    def _end_state(self, end: End) -> int | None:
        x, scale = end.amounts, np.maximum(end.peaks, self._space.scales.min())
        present = self._space.closure(~end.fading[None], self._effort, x[None])[0]
        points = [x * present, x] if (x * present != x).any() else [x]
        # Where states are not isolated, polishing may slide away, and the end itself has to do.
        for candidate in chain(*map(self._polished, points), map(Candidate, points)):
            is_near = (abs(candidate.amounts - x) <= _NEAR_END * abs(x) + _NEAR_ZERO * scale).all()
            if is_near and (place := self._found.add(candidate, wanted=True)) is not None:
                state = self._found.states[place]
                repels = isinstance(state, SteadyState) and state.stable is False
                traces = self._state_with_traces(end) if repels and points[1:] else None
                return place if traces is None else traces
        return None

    def _state_with_traces(self, end: End) -> int | None:
        """Return a stable state at the end of a run, at which amounts that seem to fade stay."""
        at = self._space.field.at(end.amounts, effort=self._effort)
        stays = ~end.fading | (abs(at.change) < _NEAR_END * (at.gain + at.loss))[0]
        for candidate in self._polished(x := end.amounts * stays):
            is_near = (abs(candidate.amounts - x) <= _NEAR_END * abs(x)).all()
            if is_near and (place := self._found.add(candidate)) is not None:
                state = self._found.states[place]
                return place if isinstance(state, SteadyState) and state.stable else None
        return None

    def _late_amounts(self) -> Array:
        return median(np.array(self._visited[len(self._visited) // 2 :]))

    def _centre(self) -> Array:
        """Return typical positive amounts: those that the simulation passed last, if any."""
        centre = self._space.scales
        if self._visited:
            late = abs(self._late_amounts())
            centre = np.where((late > centre / _TYPICAL) & (late < _TYPICAL * centre), late, centre)
        return centre

    def _starts(self, round_: int, size: int | None = None) -> Array:
        space, random, size = self._space, self._space.random, size or self._batch
        points = [np.array(list(state.amounts.values())) for state in self._found.within_reach]
        known = [np.where(x > 0, x, space.scales * _STAND_IN) for x in points]
        anchors = np.log([self._centre(), space.scales, *known])
        first, second = anchors[random.integers(len(anchors), size=(2, size))]
        # Between two stable states there is often a saddle, and beyond a saddle a stable state.
        centres = first + random.uniform(*_ALONG, (size, 1)) * (second - first)
        widths = random.choice(_WIDTHS, (size, 1))
        logs = centres + widths * (
            random.normal(size=centres.shape) + random.normal(size=(size, 1)) / 2
        )
        if not round_:
            logs[:2] = anchors[:2][:size]
        starts = np.minimum(np.exp(logs), space.ceilings)
        # A few starts stay where a divisor has changed its sign, since that need not be a pole.
        for share in (1.0, 0.3):
            beyond = space.poles.flipped(space.start, starts).sum(axis=1) > 0
            beyond[::_EVERY_NTH_BEYOND] = False
            lower = np.exp(anchors[0]) * random.uniform(0, 1 + share, starts.shape)
            starts[beyond] = np.minimum(starts, lower)[beyond]
        return np.asarray(starts)

    def _lacks(self, most: float) -> bool:
        """Return whether the states found suggest one more, as two stable ones do a saddle."""
        proved = [s for s in self._found.within_reach if isinstance(s, SteadyState)]
        stable = sum(s.stable is True for s in proved)
        saddles = sum(s.positive and s.stable is False and not s.spirals_out for s in proved)
        is_empty = not proved and not self._found.continuum
        return 1 < most < inf or stable > saddles + 1 or 0 < saddles >= stable or is_empty

    def _on_faces(self, effort: Effort, round_: int = 0) -> None:
        """Prove the roots that the exact counts gave, and search the faces that may hold more."""
        space, found = self._space, self._found
        for face in with_located(self.boundary, found.proved).faces if not round_ else ():
            for guess in () if face.is_settled else face.guesses:
                found.add(Candidate(np.array([guess[x] for x in space.field.variables])))
        faces = faces_to_search(space, with_located(self.boundary, found.proved), effort)
        if len(faces):
            each = int(np.clip(2 * self._batch // len(faces), *_STARTS_PER_FACE))
            starts = (self._starts(round_, each)[:, None] * faces).reshape(-1, space.size)
            for first in range(0, len(starts), most := _BATCH_SIZES[1]):
                self._take(in_logarithms(space, starts[first : first + most], effort))
            # A term such as x·ln(K/x) is a gain and a loss in one, which logarithms cannot balance.
            at = space.field.at(starts, effort=effort)
            starts = starts[((at.gain > 0) != (at.loss > 0)).any(axis=1)][:most]
            for candidate in in_amounts(space, starts, starts > 0, effort) if len(starts) else ():
                is_present = candidate.amounts > _NEGLIGIBLE * space.scales
                if (is_present == (starts[candidate.row] > 0)).all():
                    found.add(candidate)

    def _with_signs(self, round_: int, effort: Effort) -> None:
        """Look without logarithms where a variable can be negative, or a term can change sign."""
        space = self._space
        starts = self._starts(round_)
        at = space.field.at(starts, effort=effort)
        gains, loses = at.gain > 0, at.loss > 0
        turns = (gains & ~loses).any(axis=0) & (loses & ~gains).any(axis=0)
        if turns.any() or (round_ % _SIGNED_EVERY == 0 and space.signed.any()):
            starts = starts if turns.any() else starts[: max(2, len(starts) // 2)]
            starts[(space.random.random(starts.shape) < _NEGATED) & space.signed] *= -1
            starts[0] = np.nan_to_num(space.start)
            free = np.ones(starts.shape, bool)
            for candidate in in_amounts(space, starts, free, effort):
                x = candidate.amounts
                x = np.where(abs(x) < _NEGLIGIBLE * space.scales, 0.0, x)
                # No run that starts without a negative amount has one of a variable that cannot.
                if x.min() >= 0 or (x[space.signed] < 0).any():
                    self._found.add(candidate._replace(amounts=x))
