"""Solutions of any system dz/dt = F(t, z), and of a model's equations, by SciPy's LSODA."""

import sys
import weakref
from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from math import inf, isnan
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from ...algebra.effort import Effort
from ...crn.refusals.equations import too_large_to_integrate
from .course import Course
from .functions import Array, Mask, quiet
from .linear_systems import dense_steps
from .straight_line import straight_line
from .vector_field import VectorField

_STEPS_PER_CALL = 12
"""The effort of LSODA's own work for each evaluation of F, and for each sample."""
_CALLS_PER_CHARGE = 8
"""Evaluations are charged in groups, as a charge takes as long as a small model's F."""
_MAX_STEPS_PER_SAMPLE = 100_000
"""LSODA gives up after so many steps, as it would creep along a jump of F for ever."""
_MAX_IDLE_STEPS = 2000
"""So many steps in one stretch may be too short to change the time, as in a very fast spike."""
_MAX_STIFF_SIZE = 3000
"""LSODA factorizes dense matrices, and a larger one would keep it from the time limit too long."""
_PULL = 1e-6
"""The rate at which rounding errors in a total decay, as a share of the fastest rate."""


class Trajectory:
    """The solution of dz/dt = F(t, z) from z(0) = start, which is computed as far as it is sampled.

    `change` gives F and `jacobian` its derivatives by z, each from t and z. The first takes `cost`
    steps of the effort, and the second charges its own work. The error of a step is within
    `relative`·|z| + `absolute`.

    Attributes
    ----------
    evaluations : int
        How often F has been evaluated.
    """

    def __init__(
        self,
        change: Callable[[float, Array], Array],
        jacobian: Callable[[float, Array], Array],
        start: Array,
        effort: Effort,
        *,
        relative: float,
        absolute: Array | float,
        first_step: float = 0.0,
        longest_step: float = inf,
        cost: int = 0,
        steps_per_sample: int = _MAX_STEPS_PER_SAMPLE,
    ) -> None:
        self.evaluations, self._effort, n = 0, effort, len(start)

        def charged_change(time: float, z: Array) -> Array:
            self.evaluations += 1
            if self.evaluations % _CALLS_PER_CHARGE == 1:
                # Once it has a Jacobian, LSODA solves a linear system for each evaluation.
                own = _STEPS_PER_CALL + n // 10 + self._is_stiff * n * n // 2000
                effort.spend(_CALLS_PER_CHARGE * (cost + own))
            return change(time, z)

        def charged_jacobian(time: float, z: Array) -> Array:
            if n > _MAX_STIFF_SIZE:
                raise too_large_to_integrate(n)
            self._is_stiff = True
            effort.spend(dense_steps(n))
            return jacobian(time, z)

        self._is_stiff = self._has_stopped = False
        self._solver = _ode_class()(charged_change, charged_jacobian)
        self._solver.set_integrator(
            "lsoda",
            rtol=relative,
            atol=absolute,
            first_step=min(first_step, longest_step),
            max_step=0.0 if longest_step == inf else longest_step,
            nsteps=steps_per_sample,
        )
        # SciPy's wrapper of LSODA can take single steps, but does not declare that.
        self._solver._integrator.supports_step = True
        self._solver.set_initial_value(start)
        # SciPy 1.17 leaks a reference to the work array in each call, so it would never be freed.
        weakref.finalize(self, self._solver._integrator.rwork.resize, 0, refcheck=False)

    @quiet
    def at(self, times: Sequence[float] | Array) -> Array:
        """Return a row z(t) for each of these rising times, which follow those asked for before.

        The rows are NaN from where the integration fails, as at a pole.
        """
        solver = self._solver
        self._effort.spend(_STEPS_PER_CALL * len(times))
        rows = np.full((len(times), len(solver.y)), np.nan)
        for row, time in zip(rows, times, strict=True):
            if solver.successful() and time > solver.t:
                solver.integrate(time)
            if solver.successful():
                row[:] = solver.y
        return rows

    @property
    def last(self) -> tuple[float, Array]:
        """The time and the point that the run has come to, also if it has failed there."""
        return self._solver.t, self._solver.y.copy()

    @property
    def has_failed(self) -> bool:
        """Whether LSODA has given up, the solution has no finite value, or time stands still."""
        return self._has_stopped or not self._solver.successful()

    @quiet
    def steps(self, until: float, most: int = _MAX_STEPS_PER_SAMPLE) -> Course:
        """Go on until a step passes this time, or for the most steps, or until a failure.

        The course begins where the last one ended.
        """
        solver, idle = self._solver, 0
        times, rows = [solver.t], [solver.y.copy()]
        while times[-1] < until and len(times) <= most and not self.has_failed:
            row = solver.integrate(until, step=True)
            if solver.t > times[-1]:
                times.append(solver.t)
                rows.append(row.copy())
            elif len(rows) > 1:
                rows[-1], idle = row.copy(), idle + 1
            else:
                idle += 1
            self._has_stopped = idle > _MAX_IDLE_STEPS
        self._effort.spend(_STEPS_PER_CALL // 3 * len(times))
        amounts = np.array(rows)
        if not (finite := np.isfinite(amounts).all(axis=1)).all():
            self._has_stopped, count = True, max(int(finite.argmin()), 1)
            times, amounts = times[:count], amounts[:count]
        return Course(np.array(times), amounts)

    def within_last_step(self, time: float) -> Array:
        """Return z at a time that the last step has passed. The run cannot go on after this."""
        return np.array(self._solver.integrate(time))


class Flow:
    """The runs of a vector field. Its code is generated once, for all of them.

    Where an error takes a `nonnegative` amount below zero and √x has no value, it counts as zero.
    The `absent` variables are known to stay zero, and no rounding error reaches them. A step is at
    most `longest_step`, so that it cannot pass over a short pulse of an input.
    """

    def __init__(
        self, field: VectorField, nonnegative: Mask, absent: Mask, longest_step: float = inf
    ) -> None:
        self.field, self.nonnegative, self.absent = field, nonnegative, absent
        self.longest_step = longest_step
        self._evaluate, self._cost = straight_line(field)

    @quiet
    def run(
        self,
        start: Array,
        effort: Effort,
        *,
        relative: float,
        absolute: Array,
        values: Array | None = None,
        backward: bool = False,
        steps_per_sample: int = _MAX_STEPS_PER_SAMPLE,
    ) -> Trajectory:
        """Return the run from these amounts, at the field's parameter values or at those given."""
        field, absent, evaluate = self.field, self.absent, self._evaluate
        parameters = (field.values if values is None else values).tolist()

        def with_rates(x: Array) -> tuple[Array, list[float]]:
            if isnan(sum(rates := evaluate(x.tolist() + parameters))):
                x = np.where(self.nonnegative & (x < 0), 0.0, x)
                rates = evaluate(x.tolist() + parameters)
            return x, rates

        slopes = abs(field.at(start, values, effort).sparse_derivatives()[0])
        own = (field.pattern.rows == field.pattern.columns) & ~absent[field.pattern.rows]
        fastest = slopes[own & np.isfinite(slopes)].max(initial=0.0)
        # Conservation laws make the Jacobian singular, so long steps would let the totals drift.
        # A pull toward them prevents that, and is zero on the true solution.
        solved = field.reduction(np.where(absent, 0.0, abs(start) + absolute))
        pull = _PULL * fastest * solved.laws

        def change(_: float, x: Array) -> Array:
            rates = np.array(with_rates(x)[1])
            if backward:
                rates *= -1
            if len(pull):
                rates[solved.dependent] += pull.dot(start - x)
            return rates

        def jacobian(_: float, x: Array) -> Array:
            matrix = field.at(with_rates(x)[0], values, effort).jacobian[0]
            matrix = -matrix if backward else matrix.copy()
            matrix[solved.dependent] -= pull
            matrix[absent] = matrix[:, absent] = matrix[~np.isfinite(matrix)] = 0.0
            return np.asarray(matrix)

        # LSODA's own first step ignores the Jacobian, and fails at a start that is nearly at rest.
        speed = (abs(change(0.0, start)) / (relative * abs(start) + absolute)).max()
        quickest = max(speed, 10 * fastest)
        return Trajectory(
            change,
            jacobian,
            start,
            effort,
            relative=relative,
            absolute=absolute,
            first_step=1 / quickest if 0 < quickest < inf else 0.0,
            longest_step=self.longest_step,
            cost=self._cost + pull.size // 2000,
            steps_per_sample=steps_per_sample,
        )


@cache
def _ode_class() -> Any:
    """Return `scipy.integrate.ode`, if possible without importing the rest of its package.

    That takes half a second, which is longer than the analysis of a small model. So the one module
    is loaded under a name of ours. That copy does not warn, since NaN tells of a failure.
    """
    scipy, package = find_spec("scipy"), ModuleType(f"{__name__}_scipy")
    assert scipy and scipy.origin
    package.__path__ = [str(Path(scipy.origin).with_name("integrate"))]
    sys.modules.setdefault(package.__name__, package)
    try:
        module: Any = import_module("._ode", package.__name__)
    except ImportError:
        return import_module("scipy.integrate").ode
    module.warnings = SimpleNamespace(warn=lambda *_, **__: None)
    return module.ode
