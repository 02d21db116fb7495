"""The states found so far: each candidate is proved, recognized as known, or set aside."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import combinations, compress
from math import inf, nextafter

import numpy as np
from flint import arb, ctx, fmpq

from ....algebra.effort import Effort
from ....crn.conservation import CompatibilityClass
from ....crn.errors import LimitError
from ....crn.kinetics import Kinetics
from ....crn.states import StateSearch, SteadyState, UnprovedState
from ...numerics.functions import Array, Mask
from ...numerics.linear_systems import singular_directions
from ...structure.implied_species import ImpliedSpecies
from ...verifier.balls.eigenvalues import Stability
from ...verifier.balls.interval_newton import Box
from ...verifier.states.enclosure import SteadyStateEquations
from ...verifier.states.stability import stability
from .candidates import Candidate, in_amounts, linearized
from .readings import Readings
from .search_space import SearchSpace

_MAX_FAILURES = 6
"""After so many failed proofs, none is tried where the Jacobian is singular."""
_FLAT = 1e-9
"""A singular value or a residual of the scaled equations that is smaller counts as zero."""
_MAX_SVD_SIZE = 300
"""A larger Jacobian is taken for regular, since its singular values cost more than a proof."""
_MAX_COMPARED = 12
"""Among so many states, each pair is tested for a pole between them."""
_SAME = 1e-7
"""Points whose amounts agree to this share are one state."""


class Collection:
    """Proved and unproved states, each with its amounts as an array."""

    def __init__(
        self, kinetics: Kinetics, own_class: CompatibilityClass, space: SearchSpace, effort: Effort
    ) -> None:
        self._space, self._effort = space, effort
        self._exact = SteadyStateEquations(kinetics, own_class, effort.spend)
        self._kinetics, self._variables = kinetics, kinetics.variables
        self._refused: list[Array] = []
        self.states: list[SteadyState | UnprovedState] = []
        self.points: list[Array] = []
        self._beyond: set[int] = set()
        self._failures = 0

    @property
    def positive(self) -> int:
        return sum(isinstance(state, SteadyState) and state.positive for state in self.states)

    @property
    def proved(self) -> list[SteadyState]:
        return [state for state in self.states if isinstance(state, SteadyState)]

    @cached_property
    def readings(self) -> Readings:
        return Readings(self._space.field)

    @property
    def within_reach(self) -> list[SteadyState | UnprovedState]:
        """The states without a negative species that no pole separates from the initial amounts."""
        near = (state for place, state in enumerate(self.states) if place not in self._beyond)
        return [state for state in near if not _is_negative(state)]

    @property
    def continuum(self) -> UnprovedState | None:
        """One point that stands for the positive states that are not isolated.

        Beside a proved positive state it counts only if a run ends there, since far from that state
        slow processes drown in the rounding errors of fast ones.
        """
        lines = [s for s in self.within_reach if isinstance(s, UnprovedState) and _is_flat(s)]
        point = max(lines, key=lambda state: state.reached, default=None)
        return point if point and (point.reached or not self.positive) else None

    def add(self, candidate: Candidate, *, wanted: bool = False) -> int | None:
        """Return the place of the candidate's state, if it is kept.

        A state that is not isolated is kept only if it is `wanted`, or the first positive one.
        """
        x = candidate.amounts
        if not np.isfinite(x).all():
            return None
        if (known := _nearest(x, self.points)) is not None:
            return known
        if not wanted and _nearest(x, self._refused) is not None:
            return None
        is_regular = not len(self._flat_directions(x, x != 0))
        if not is_regular and not wanted and self._failures >= _MAX_FAILURES:
            return None
        box = self._exact.enclose(x.tolist(), set(np.flatnonzero(x == 0).tolist()))
        if not box and is_regular and not x.all():
            # An amount can also be zero by chance, where its gains and losses cancel.
            box = self._exact.enclose(x.tolist(), self._space.absent_at(x, self._effort))
        if box and any(isinstance(ball, arb) and ball.contains(0) for ball in box):
            box = self._with_certain_signs(box)
        if box:
            return self.add_proved(box, wanted)
        self._failures += 1
        self._refused.append(x)
        if not candidate.settled or not self._is_balanced(x, wanted or x.min() <= 0):
            return None
        isolated = is_regular and (bool(x.all()) or not self._has_neighbours(x))
        if wanted or (x.min() > 0 and (isolated or not self.continuum)):
            return self._append(UnprovedState(self._named(x), isolated), x)
        return None

    def mark_reached(self, place: int) -> None:
        self.states[place] = replace(self.states[place], reached=True)
        self._beyond.discard(place)

    def mark_if_undefined(self, place: int, fading: Mask) -> None:
        """Note the amounts that fade at an unproved point, if a rate has no value without them."""
        if isinstance(state := self.states[place], UnprovedState):
            at = self._space.field.at(self.points[place] * ~fading, effort=self._effort)
            if not np.isfinite(at.change).all():
                vanishing = tuple(compress(self._variables, fading))
                self.states[place] = replace(state, vanishing=vanishing)

    def result(self, *, any_side: bool) -> StateSearch:
        """Return the states. See `find_states` for `any_side`."""
        space, beyond, is_split = self._space, self._beyond, False
        is_missing = np.isnan(space.start)
        is_hiding = not any(min(state.amounts.values()) > 0 for state in self.within_reach)
        if any_side and is_hiding and is_missing.any():
            pairs = [(i, np.where(is_missing, self.points[i], space.start)) for i in beyond]
            beyond = {i for i, start in pairs if space.poles.separate(start, self.points[i])}
        near = [state for place, state in enumerate(self.states) if place not in beyond]
        proved = _in_order([state for state in near if not _is_negative(state)])
        if beyond != self._beyond:
            points = [np.array(list(state.amounts.values())) for state in proved[:_MAX_COMPARED]]
            is_split = any(space.poles.separate(*pair) for pair in combinations(points, 2))
        unproved = [state for state in near if isinstance(state, UnprovedState)]
        shown = self.continuum
        return StateSearch(
            proved,
            tuple(state for state in unproved if state is shown or not _is_flat(state)),
            _in_order([self.states[i] for i in sorted(beyond) if not _is_negative(self.states[i])]),
            _in_order([state for state in self.states if _is_negative(state)]),
            is_split,
        )

    def _with_certain_signs(self, box: Box) -> Box | None:
        """Return a box that decides which amounts are zero: on a face, exact, or finer."""
        zeros = {i for i, x in enumerate(box) if not (x > 0 or x < 0)}
        better = self._exact.enclose(box, zeros) or self._exact.exact_state(box)
        if better is None:
            better = self._exact.enclose(box, {i for i in zeros if isinstance(box[i], fmpq)}, 500)
        if better is None or _is_positive(better) is None:
            return None if _is_positive(box) is None else box
        return better

    def add_proved(self, box: Box, wanted: bool) -> int | None:
        """Return the place of the state that a box is proved to hold, if it is kept."""
        x = np.array([float(b) if b > 0 or b < 0 else 0.0 for b in box])
        bounds = dict(zip(self._variables, map(_bounds, box), strict=True))
        for place, state in enumerate(self.states):
            if isinstance(state, SteadyState) and all(
                low <= state.box[name][1] and state.box[name][0] <= high
                for name, (low, high) in bounds.items()
            ):
                return place
        positive = _is_positive(box)
        if positive is None or not np.isfinite(x).all():
            return None
        try:
            verdict = stability(self._exact, box)
        except LimitError:
            verdict = Stability()
        ends_a_line = verdict.stable is not True and not x.all() and self._has_neighbours(x)
        if ends_a_line and not wanted:
            self._refused.append(x)
            return None
        balls = dict(zip(self._variables, box, strict=True))
        state = SteadyState(
            self._named(x),
            self.readings.concentrations(x),
            positive,
            verdict.stable,
            reached=False,
            spirals_out=verdict.spirals_out,
            box=bounds,
            eigenvalues=self.readings.eigenvalues(x),
            fluxes=self.readings.fluxes(x),
            left_out=self._implied.left_out(balls),
            below_zero=self._implied.below_zero(balls),
        )
        known = _nearest(x, self.points)
        if known is not None and isinstance(self.states[known], UnprovedState):
            self.states[known] = replace(state, reached=self.states[known].reached)
            return known
        place = self._append(state, x)
        # The integrator's errors can carry a run along a line of states, so its end is uncertain.
        return self._append(UnprovedState(self._named(x), False), x) if ends_a_line else place

    def _append(self, state: SteadyState | UnprovedState, x: Array) -> int:
        if self._space.poles.separate(self._space.start, x):
            self._beyond.add(len(self.states))
        self.states.append(state)
        self.points.append(x)
        return len(self.states) - 1

    def _named(self, x: Array) -> dict[str, float]:
        return dict(zip(self._variables, (x + 0.0).tolist(), strict=True))

    @cached_property
    def _implied(self) -> ImpliedSpecies:
        return ImpliedSpecies(self._kinetics)

    def _is_balanced(self, x: Array, may_vanish: bool) -> bool:
        """Return whether a tiny change of the amounts accounts for what is left of each rate."""
        sizes = np.maximum(abs(x), 1e-6 * self._space.scales) if may_vanish else x
        # Floats cannot tell a steady state from a saturation, as in 1 − x/(1 + x) for a large x.
        with suppress(ArithmeticError), ctx.workprec(200):
            change, jacobian = self._exact.rates.at([arb(a) for a in x.tolist()], range(len(x)))
            for rate, row in zip(change, jacobian, strict=True):
                slack = sum((abs(arb(a)) * float(sizes[j]) for j, a in row.items()), arb(0))
                if abs(arb(rate)) > slack / 10**6:
                    return False
        residuals = linearized(self._space, x[None], sizes[None], self._effort).residuals
        return bool((abs(residuals) < _FLAT).all())

    def _flat_directions(self, x: Array, free: Mask) -> Array:
        """Return the changes of the free amounts that leave the rates and totals as they are."""
        space = self._space
        if not 0 < free.sum() <= _MAX_SVD_SIZE:
            return np.zeros((0, len(x)))
        sizes = np.where(x == 0, space.scales, abs(x)) * free
        entries = linearized(space, x[None], sizes[None], self._effort).jacobians[0]
        matrix = np.nan_to_num(space.pattern.dense(entries) * sizes, posinf=0, neginf=0)
        values, vectors = singular_directions(matrix[None, :, free], self._effort)
        flat = vectors[values < _FLAT]
        directions = np.zeros((len(flat), len(x)))
        directions[:, free] = flat * sizes[free]
        return directions

    def _has_neighbours(self, x: Array) -> bool:
        """Return whether steady states go on from this one, where the rates are flat."""
        space = self._space
        flat = self._flat_directions(x, np.ones(len(x), bool))
        if not len(flat):
            return False
        sizes = np.where(x == 0, space.scales, abs(x))
        along = (flat / sizes).T @ (flat / sizes)
        steps = 1e-2 * along[np.argsort(-along.diagonal(), kind="stable")[:8]]
        steps[abs(steps) < 1e-9] = 0.0
        starts = x + sizes * steps[steps.any(axis=1)]
        free = space.closure(starts != 0, self._effort)
        for near in in_amounts(space, starts, free, self._effort):
            if 1e-3 < (abs(near.amounts - x) / sizes).max() < 0.1:
                return True
        return False


def _is_flat(state: UnprovedState) -> bool:
    return not state.isolated and min(state.amounts.values()) > 0


def _is_negative(state: SteadyState | UnprovedState) -> bool:
    """Tell whether a state is set aside. That at which a run ends stays, if it looks negative."""
    if isinstance(state, UnprovedState) or not state.below_zero:
        return False
    return not state.reached or min(state.amounts.values()) >= 0


def _in_order(states: list[SteadyState | UnprovedState]) -> tuple[SteadyState, ...]:
    """Return the proved states, the positive first and those with a negative amount last."""
    proved = [state for state in states if isinstance(state, SteadyState)]
    proved.sort(key=lambda s: (not s.positive, min(s.amounts.values()) < 0, *s.amounts.values()))
    return tuple(proved)


def _nearest(x: Array, points: list[Array]) -> int | None:
    for place, point in enumerate(points):
        if (abs(x - point) <= _SAME * abs(point)).all():
            return place
    return None


def _is_positive(box: Box) -> bool | None:
    return True if all(x > 0 for x in box) else False if any(x <= 0 for x in box) else None


def _bounds(x: fmpq | arb) -> tuple[float, float]:
    """Return floats below and above a number, or the number twice if it is exactly a float."""
    ball = arb(x)
    low, high = float(ball.lower()), float(ball.upper())
    return (low, high) if ball == low else (nextafter(low, -inf), nextafter(high, inf))
