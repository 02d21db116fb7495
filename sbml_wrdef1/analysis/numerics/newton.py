"""Newton's method for any system F(z) = 0, from a batch of starts at once.

With more equations than unknowns each step has the least squares, as in the Gauss–Newton method,
and with fewer it has the least norm. Scale F and z so that 1 is a large residual and a long step.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import inf
from typing import NamedTuple, TypeAlias

import numpy as np

from ...algebra.effort import Effort
from .functions import Array, Indices, Mask, quiet
from .linear_systems import least_squares
from .sparsity import Pattern

_ROUNDING = 1e-14
"""No step can improve on a residual this small."""
_PROGRESS = 0.9
"""A step makes progress if it brings the residual below this share of the least one so far."""
_FIRST_CAUTION, _LEAST_CAUTION, _MOST_CAUTION = 0.03, 1e-7, 0.3
"""The damping for each unit of residual. It falls after a good step, and rises after a bad one."""
_LEAST_DAMPING = 1e-12
"""This keeps a step finite where the Jacobian is singular."""


class Linearization(NamedTuple):
    """F and its derivatives at a batch of points. A residual of NaN says that F is undefined."""

    residuals: Array
    jacobians: Array
    """With shape (batch, equations, unknowns), or (batch, entries) if there is a `pattern`."""
    weights: Array | None = None
    """With shape (batch, unknowns): the unit of each unknown's step. 0 holds the unknown."""
    pattern: Pattern | None = None
    solve: Callable[[Array, Array], Array] | None = None
    """Solves undamped for `jacobians` and right sides, if those have a form of its own."""


System: TypeAlias = Callable[[Array, Indices], Linearization]
"""It is given the points that are still followed, and the row of the start that each came from."""


@dataclass(frozen=True)
class Settings:
    """When Newton's method has converged, when it gives up, and how far it steps."""

    tolerance: float = 1e-9
    """The Euclidean norm of F at a solution is below this."""
    step_tolerance: float = inf
    """The step that led to a solution is below this, unless rounding errors prevent it."""
    iterations: int = 10
    least_iterations: int = 0
    """With 1, a start is no solution yet: where F is flat, only a step shows how far off it is."""
    patience: int = 10**9
    """A start is given up after so many steps in a row without progress."""
    longest_step: float = inf
    lengthening: float = 0.0
    """What `longest_step` grows by with each iteration."""
    damped: bool = False
    """Whether to follow Levenberg and Marquardt, for starts that are far off or singular."""


class Solution(NamedTuple):
    point: Array
    row: int
    """That of its start."""
    iterations: int
    last_step: float
    residual_before: float
    """The norm of F before the last step. If that was small and the step long, F is flat here."""


@quiet
def newton(
    system: System,
    starts: Array,
    effort: Effort,
    settings: Settings,
    *,
    allowed: Callable[[Array, Indices], Mask] | None = None,
    retreats: Array | None = None,
) -> tuple[Array, Mask]:
    """Return for each start its solution, or else the start itself, and which have converged."""
    points, converged = starts.copy(), np.zeros(len(starts), bool)
    for found in solutions(system, starts, effort, settings, allowed=allowed, retreats=retreats):
        points[found.row], converged[found.row] = found.point, True
    return points, converged


@dataclass
class _Runs:
    """The starts that are still followed. Each array has a row for each."""

    rows: Indices
    points: Array
    bases: Array
    """The last points that were accepted, from which `steps` lead to `points`."""
    steps: Array
    lengths: Array
    base_norms: Array
    least_norms: Array
    idle: Array
    """The number of steps since the last progress."""
    cautions: Array

    def only(self, kept: Mask) -> "_Runs":
        return self if kept.all() else _Runs(*[array[kept] for array in vars(self).values()])


def solutions(
    system: System,
    starts: Array,
    effort: Effort,
    settings: Settings,
    *,
    allowed: Callable[[Array, Indices], Mask] | None = None,
    retreats: Array | None = None,
) -> Iterator[Solution]:
    """Yield each solution as soon as it is found. The system was last evaluated there.

    A step to where F is undefined is shortened. A start where it is undefined moves toward its row
    of `retreats`, or else is given up. So is a run that steps to a point that is not `allowed`.
    """
    bases, zeros = starts if retreats is None else retreats, np.zeros(len(starts))
    steps = np.zeros(starts.shape) if retreats is None else starts - retreats
    unknown, cautions = zeros + inf, zeros + _FIRST_CAUTION
    runs = _Runs(
        np.arange(len(starts)), starts, bases, steps, zeros, unknown, unknown, zeros, cautions
    )
    for iteration in range(settings.iterations + 1):
        if not len(runs.rows):
            return
        effort.spend((200 if settings.damped else 70) + runs.points.size // 10)
        at = system(runs.points, runs.rows)
        norms = np.sqrt(np.einsum("ij,ij->i", at.residuals, at.residuals))
        if (done := (norms < settings.tolerance) & (iteration >= settings.least_iterations)).any():
            done &= (runs.lengths < settings.step_tolerance) | (norms < _ROUNDING) | (runs.idle > 2)
            for i in done.nonzero()[0]:
                row, length, before = int(runs.rows[i]), runs.lengths[i], runs.base_norms[i]
                yield Solution(runs.points[i], row, iteration, length, before)
        runs.idle = (runs.idle + 1) * ~(norms < _PROGRESS * runs.least_norms)
        runs.least_norms = np.fmin(runs.least_norms, norms)
        going = ~done & (runs.idle < settings.patience)
        if retreats is None and not iteration:
            going &= norms < inf
        if iteration == settings.iterations or not going.any():
            return
        longest = settings.longest_step + settings.lengthening * iteration
        _advance(runs, at, norms, going, longest, settings.damped, effort)
        going &= runs.lengths < inf
        runs = runs.only(going & allowed(runs.points, runs.rows) if allowed else going)


@quiet
def _advance(
    runs: _Runs,
    at: Linearization,
    norms: Array,
    going: Mask,
    longest: float,
    damped: bool,
    effort: Effort,
) -> None:
    """Step on from each point that is accepted, and shorten the step that led to each other one."""
    accepted, damping = going & (norms < inf), None
    if damped:
        # To accept any step that does no great harm crosses ridges that a descent would not.
        accepted &= norms < 2 * runs.base_norms + 1
        cautions = runs.cautions * np.where(norms < runs.base_norms, 0.3, 4.0)
        runs.cautions = cautions.clip(_LEAST_CAUTION, _MOST_CAUTION)
        damping = np.maximum(runs.cautions * np.minimum(norms, 1.0), _LEAST_DAMPING)[accepted]
    else:
        accepted &= np.isfinite(at.jacobians.reshape(len(norms), -1).sum(axis=1))
    shortening = 4 if damped else 2
    runs.steps, runs.lengths = runs.steps / shortening, runs.lengths / shortening
    chosen = slice(None) if accepted.all() else accepted
    if len(matrices := at.jacobians[chosen]):
        weights = None if at.weights is None else at.weights[chosen]
        if weights is not None:
            matrices = matrices * (
                weights[:, at.pattern.columns] if at.pattern else weights[:, None]
            )
        if at.solve:
            steps = at.solve(matrices, -at.residuals[chosen])
        else:
            steps = least_squares(matrices, -at.residuals[chosen], effort, damping, at.pattern)
        if weights is not None:
            steps *= weights > 0
        lengths = abs(steps).max(axis=1)
        steps /= np.maximum(1.0, lengths / longest)[:, None]
        runs.steps[chosen] = steps if weights is None else steps * weights
        runs.lengths[chosen] = np.minimum(lengths, longest)
        runs.bases = np.where(accepted[:, None], runs.points, runs.bases)
        runs.base_norms = np.where(accepted, norms, runs.base_norms)
    runs.points = runs.bases + runs.steps
