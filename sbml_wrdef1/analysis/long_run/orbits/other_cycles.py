"""Cycles that the run from the initial values does not reach. The search may miss some."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....algebra.effort import Effort
from ....crn.states import SteadyState
from ...numerics.functions import Array
from ...numerics.linear_systems import eigenvectors
from ...numerics.periodic_orbits import Orbit
from .dynamics import Dynamics
from .ending import follow
from .returns import last_return, polished
from .run import Run

_MOST_STATES = 6
_BESIDE, _FAR = 0.1, 10.0
"""How far a start is from an unstable and from a stable state, in the sizes of the amounts."""
_INSIDE = 0.95
"""A start goes at most this share of the way to where an amount is zero."""
_TURNING = 0.05
"""A state is a focus if an eigenvalue's imaginary part has this share of its size."""
_SHARE_BY_FOCUS, _SHARE_BY_NODE = 0.3, 0.03
"""The share of the steps left that a run may take. A cycle round a node is rare."""
_ARRIVED = 0.02
"""A run has arrived at a stable state within this share of the amounts and of its distance."""
_BISECTIONS = 24
_SAME = 1e-3
"""Two cycles are the same if their periods and ranges agree to this share."""


class _State(NamedTuple):
    amounts: Array
    sizes: Array
    is_stable: bool
    is_focus: bool
    directions: list[Array]
    """Within the class: those of the leading modes, with a largest change of one size."""


def other_cycles(
    dynamics: Dynamics, states: Sequence[SteadyState], known: list[Orbit], effort: Effort
) -> None:
    """Add to the known cycles those that are found within the effort, from the steady states."""
    field = dynamics.field
    if dynamics.forcing or (rank := field.size - len(field.laws)) < 2:
        return
    points = [_examined(dynamics, state, effort) for state in states[:_MOST_STATES]]
    stable = [point for point in points if point.is_stable]

    def try_from(start: Array, share: float, backward: bool = False) -> None:
        run = Run(dynamics, start, Effort(int(share * effort.steps_left), within=effort), backward)
        _add(known, follow(run, lambda: _has_arrived(run, stable, known)).orbit)
        effort.check()

    for point in sorted(points, key=lambda point: (not point.is_focus, point.is_stable)):
        if point.is_stable or not any(_goes_round(orbit, point) for orbit in known):
            for start in _starts(dynamics, point):
                try_from(start, _SHARE_BY_FOCUS if point.is_focus else _SHARE_BY_NODE)
    for point in stable:
        around = [orbit for orbit in known if orbit.stable and _goes_round(orbit, point)]
        if rank == 2 and (point.is_focus or around):
            start = _moved(dynamics, point, _BESIDE / 5 * point.directions[0])
            try_from(start, _SHARE_BY_FOCUS, backward=True)
        elif around:
            _add(known, _on_the_edge(dynamics, point, around[0], effort))


def _examined(dynamics: Dynamics, state: SteadyState, effort: Effort) -> _State:
    field = dynamics.field
    x = np.array([state.amounts[id] for id in field.variables])
    sizes = np.where(x != 0, abs(x), dynamics.space.scales / 100)
    solved = field.reduction(sizes)
    own = sizes[solved.independent]
    jacobian = np.nan_to_num(
        solved.within_class(field.at(x, effort=effort).jacobian[0]), False, 0, 0, 0
    )
    values, vectors = eigenvectors(jacobian * own / own[:, None], effort)
    turns = abs(values.imag) > _TURNING * abs(values)
    damping = np.where(turns, values.real / abs(values), -np.inf)
    is_stable = bool(values.real.max() < 0)
    leading = vectors[:, (damping if turns.any() and is_stable else values.real).argmax()]
    leading = (leading / leading[abs(leading).argmax()]).real * own
    direction = np.zeros(len(x))
    direction[solved.independent], direction[solved.dependent] = leading, solved.link @ leading
    direction /= abs(direction / sizes).max()
    return _State(x, sizes, is_stable, bool(turns.any()), [direction, -direction])


def _starts(dynamics: Dynamics, state: _State) -> Iterator[Array]:
    """Yield starts beside an unstable state, or far from a stable one."""
    for direction in state.directions:
        start = _moved(dynamics, state, (_FAR if state.is_stable else _BESIDE) * direction)
        if abs((start - state.amounts) / state.sizes).max() > _ARRIVED:
            yield start


def _moved(dynamics: Dynamics, state: _State, change: Array) -> Array:
    """Return the state moved by this change, or by as much of it as keeps the amounts positive."""
    x = state.amounts
    change = np.where((x == 0) & (abs(change) < 1e-9 * state.sizes), 0.0, change)
    falls = (change < 0) & ~dynamics.space.signed
    return np.asarray(x + change * (_INSIDE * x[falls] / -change[falls]).min(initial=1.0))


def _has_arrived(run: Run, stable: Sequence[_State], known: Sequence[Orbit] = ()) -> bool:
    """Return whether a run forward has come close to a stable state, or repeats a known cycle."""
    if run.backward:
        return False
    if any((abs(run.stretch.amounts[-5:] - s.amounts) < _ARRIVED * s.sizes).all() for s in stable):
        return True
    last = last_return(run, run.later_half()) if known else None
    return last is not None and any(
        orbit.stable and abs(last.period / orbit.period - 1) < _SAME for orbit in known
    )


def _goes_round(orbit: Orbit, state: _State) -> bool:
    """Return whether most variables swing to both sides of the state."""
    lows, highs = orbit.course.amounts.min(axis=0), orbit.course.amounts.max(axis=0)
    swinging = highs - lows > _SAME * state.sizes
    return bool(((lows < state.amounts) & (state.amounts < highs))[swinging].mean() > 0.6)


def _on_the_edge(dynamics: Dynamics, state: _State, outer: Orbit, effort: Effort) -> Orbit | None:
    """Return the unstable cycle that parts a stable state from a stable cycle, by bisection.

    A run from near the edge of the two basins follows that cycle for a while.
    """
    inside, outside = state.amounts, outer.course.amounts[0]
    for _ in range(_BISECTIONS):
        run = Run(dynamics, middle := (inside + outside) / 2, effort)
        while not (is_inside := _has_arrived(run, [state])) and not _has_arrived(run, [], [outer]):
            run.advance()
            if run.has_failed:
                return None
            if (last := last_return(run, run.course)) and run.time < 4 * last.period:
                found = polished(run, run.course.since(run.time - last.period), last.period)
                if found and found.orbit.stable is False:
                    return found.orbit
        inside, outside = (middle, outside) if is_inside else (inside, middle)
    return None


def _add(known: list[Orbit], orbit: Orbit | None) -> None:
    """Add a cycle if it is new. A neutral one is one of a whole family, and so tells nothing."""
    if orbit and orbit.stable is not None and not any(_is_same(orbit, other) for other in known):
        known.append(orbit)


def _is_same(one: Orbit, other: Orbit) -> bool:
    first, second = np.array(one.course.extremes()), np.array(other.course.extremes())
    sizes = abs(first).max(axis=0)
    allowed = 10 * _SAME * (first[1] - first[0]) + _SAME * sizes + 1e-9 * sizes.max()
    return abs(one.period / other.period - 1) < _SAME and (abs(first - second) <= allowed).all()
