"""Where to look for steady states, and when to stop."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import chain
from math import inf

import numpy as np

from ....algebra.effort import Effort
from ....crn.conservation import CompatibilityClass
from ....crn.errors import LimitError
from ....crn.kinetics import Kinetics
from ....crn.states import StateSearch, SteadyState
from ...numerics.functions import Array
from ...numerics.linear_systems import SPARSE_FROM
from .candidates import Candidate, in_amounts, in_logarithms
from .collection import Collection
from .faces import invariant_faces
from .search_space import SearchSpace, median
from .simulation import End, escape, simulate

MAX_STATES = 200
"""A periodic law can have infinitely many, so the search stops here."""
_FIRST_TRY, _SIMULATION, _SIDE_SEARCH = (0.8, 3_000_000), (0.4, 1_600_000), (0.3, 300_000)
"""For each part of the search, its share of the steps that are left, and its most steps."""
_WIDTHS = (0.3, 1.0, 2.0, 4.0, 6.0, 9.0, 13.0, 20.0)
"""The standard deviations of the natural logarithms of starts."""
_MAX_WEIGHT = 10**300
"""The largest weight in a conservation law that floats can hold."""


def find_states(
    kinetics: Kinetics,
    own_class: CompatibilityClass,
    effort: Effort,
    *,
    at_most: int | None = None,
    guesses: Iterable[Mapping[str, float]] = (),
    simulate: bool = True,
    only_guesses: bool = False,
) -> StateSearch:
    """Return the steady states in a class that can be found and proved within the effort.

    Parameters
    ----------
    at_most : int, optional
        The search for positive states stops at this many.
    guesses : iterable of mappings
        Amounts near steady states, which are tried first.
    simulate : bool
        Whether to look for the end of a simulation, and for states with zeros.
    only_guesses : bool
        Prove the guesses, and do nothing else.
    """
    if not kinetics.graph or not kinetics.variables or any(c.total is None for c in own_class.laws):
        return StateSearch()
    if any(abs(n) > _MAX_WEIGHT for law in own_class.laws for n in law.weights.values()):
        return StateSearch()
    found = None
    with suppress(LimitError), np.errstate(all="ignore"):
        space = SearchSpace(kinetics, own_class, effort)
        found = Collection(kinetics, own_class, space, effort)
        search = _Search(space, found, effort)
        for guess in guesses:
            search.add_guess(np.array([guess.get(x, np.nan) for x in kinetics.variables], float))
        if not only_guesses:
            most = 0 if own_class.has_positive_point is False else at_most
            search.run(inf if most is None else most, simulate)
    return found.result() if found else StateSearch()


class _Search:
    def __init__(self, space: SearchSpace, found: Collection, effort: Effort) -> None:
        self._space, self._found, self._effort = space, found, effort
        self._visited: list[Array] = []
        self._batch = int(np.clip(30_000 // space.size**2, 2, 64))
        self._is_thorough = effort.steps_left > 1_000_000

    def run(self, most: float, simulate: bool) -> None:
        found, space = self._found, self._space
        if space.size >= SPARSE_FROM > max(len(block.columns) for block in space.pattern.blocks):
            # Newton's method takes small blocks one by one, at far less cost than a simulation.
            with suppress(LimitError):
                self._take(in_logarithms(space, space.scales[None], self._share(_FIRST_TRY)), most)
        if simulated := simulate and bool(np.isfinite(space.start).all()):
            with suppress(LimitError):
                self._simulate(self._share(_SIMULATION))
            if self._visited and not found.states and most:
                # A run that does not end may go round a steady state.
                self.add_guess(self._late_amounts())
        fruitless, patience = 0, 6 if self._is_thorough else 2
        for round_ in range(10**6):
            count = len(found.within_reach)
            ends_on_line = found.continuum is not None and found.continuum.reached
            if found.positive < most and not ends_on_line:
                self._take(in_logarithms(space, self._starts(round_), self._effort), most)
            if simulate and not round_:
                with suppress(LimitError):
                    self._on_faces(self._share(_SIDE_SEARCH))
            if simulate or found.positive < most:
                with suppress(LimitError):
                    self._with_signs(round_, self._share(_SIDE_SEARCH))
            if not round_ and most and not simulated and not found.within_reach:
                with suppress(LimitError):
                    self._fall_back_on_integration(self._share(_SIMULATION))
            fruitless = 0 if len(found.within_reach) > count else fruitless + 1
            if found.positive >= most or ends_on_line or len(found.states) >= MAX_STATES:
                return
            if fruitless >= patience * (3 if self._lacks_a_state(most) else 1):
                return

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

    def _share(self, limits: tuple[float, int]) -> Effort:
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
        for _ in range(4):
            if start is None or (end := simulate(space, start, self._visited, effort)) is None:
                return
            place = self._end_state(end)
            if place is None:
                return
            state = found.states[place]
            if isinstance(state, SteadyState) and state.stable:
                start = None
            else:
                start = escape(space, found.points[place], end.peaks, effort)
            if start is None:
                found.mark_reached(place)

    def _fall_back_on_integration(self, effort: Effort) -> None:
        """Follow the flow from typical amounts, since Newton's method has found nothing."""
        space = self._space
        start = np.where(np.isfinite(space.start), space.start, space.scales)
        if end := simulate(space, start, self._visited, effort):
            self.add_guess(end.amounts)

    def _end_state(self, end: End) -> int | None:
        x, scale = end.amounts, np.maximum(end.peaks, self._space.scales.min())
        present = self._space.closure(~end.fading[None], self._effort, x[None])[0]
        points = [x * present, x] if (x * present != x).any() else [x]
        # Where states are not isolated, polishing may slide away, and the end itself has to do.
        for candidate in chain(*map(self._polished, points), map(Candidate, points)):
            is_near = (abs(candidate.amounts - x) <= 0.05 * abs(x) + 1e-3 * scale).all()
            if is_near and (place := self._found.add(candidate, wanted=True)) is not None:
                return place
        return None

    def _late_amounts(self) -> Array:
        return median(np.array(self._visited[len(self._visited) // 2 :]))

    def _centre(self) -> Array:
        """Return typical positive amounts: those that the simulation passed last, if any."""
        centre = self._space.scales
        if self._visited:
            late = abs(self._late_amounts())
            centre = np.where((late > 1e-12 * centre) & (late < 1e12 * centre), late, centre)
        return centre

    def _starts(self, round_: int, count: int | None = None) -> Array:
        space, random, count = self._space, self._space.random, count or self._batch
        points = [np.array(list(state.amounts.values())) for state in self._found.within_reach]
        known = [np.where(x > 0, x, space.scales * 1e-3) for x in points]
        anchors = np.log([self._centre(), space.scales, *known])
        first, second = anchors[random.integers(len(anchors), size=(2, count))]
        # Between two stable states there is often a saddle, and beyond a saddle a stable state.
        centres = first + random.uniform(-0.7, 1.2, (count, 1)) * (second - first)
        widths = random.choice(_WIDTHS, (count, 1))
        logs = centres + widths * (
            random.normal(size=centres.shape) + random.normal(size=(count, 1)) / 2
        )
        if not round_:
            logs[:2] = anchors[:2][:count]
        starts = np.minimum(np.exp(logs), space.ceilings)
        # A few starts stay where a divisor has changed its sign, since that need not be a pole.
        for share in (1.0, 0.3):
            beyond = space.poles.flipped(space.start, starts).sum(axis=1) > 0
            beyond[::8] = False
            lower = np.exp(anchors[0]) * random.uniform(0, 1 + share, starts.shape)
            starts[beyond] = np.minimum(starts, lower)[beyond]
        return np.asarray(starts)

    def _lacks_a_state(self, most: float) -> bool:
        """Return whether the states found suggest one more, as two stable ones do a saddle."""
        proved = [s for s in self._found.within_reach if isinstance(s, SteadyState)]
        stable = sum(s.stable is True for s in proved)
        saddles = sum(s.positive and s.stable is False and not s.spirals_out for s in proved)
        is_empty = not proved and not self._found.continuum
        return 1 < most < inf or stable > saddles + 1 or 0 < saddles >= stable or is_empty

    def _on_faces(self, effort: Effort) -> None:
        if len(faces := invariant_faces(self._space, effort)):
            starts = self._starts(0, int(np.clip(2 * self._batch // len(faces), 2, 8)))
            self._take(
                in_logarithms(
                    self._space, (starts[:, None] * faces).reshape(-1, faces.shape[1]), effort
                )
            )

    def _with_signs(self, round_: int, effort: Effort) -> None:
        """Look without logarithms where a variable can be negative, or a term can change sign."""
        space = self._space
        starts = self._starts(round_)
        at = space.field.at(starts, effort=effort)
        gains, loses = at.gain > 0, at.loss > 0
        turns = (gains & ~loses).any(axis=0) & (loses & ~gains).any(axis=0)
        if turns.any() or (round_ % 3 == 0 and space.signed.any()):
            starts = starts if turns.any() else starts[: max(2, len(starts) // 2)]
            starts[(space.random.random(starts.shape) < 0.4) & space.signed] *= -1
            starts[0] = np.nan_to_num(space.start)
            free = np.ones(starts.shape, bool)
            for candidate in in_amounts(space, starts, free, effort):
                x = candidate.amounts
                x = np.where(abs(x) < 1e-13 * space.scales, 0.0, x)
                # No run that starts without a negative amount has one of a variable that cannot.
                if x.min() >= 0 or (x[space.signed] < 0).any():
                    self._found.add(candidate._replace(amounts=x))
