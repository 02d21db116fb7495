"""The steady states of a class as a curve in the amounts and the parameter, and Newton's method.

An amount x has the coordinate asinh(x/s) for a small s. That is its logarithm over many orders of
magnitude, and still passes through zero. The last coordinate runs along the parameter's axis.
"""

from dataclasses import dataclass
from math import inf, log

import numpy as np
from numpy.typing import NDArray

from ...algebra.effort import Effort
from ...crn.diagram import Axis
from ..numerics import Array, Equations
from .axis import value_at
from .control_parameter import Varied, acting_values

LENGTH = 10.0
"""The last coordinate runs from zero to this."""

_TOLERANCE = 1e-7  # Of the last Newton step. The error after it is about its square.
_ROUNDING = 1e-14


@dataclass(frozen=True)
class CurvePoint:
    place: Array
    tangent: Array
    """Of length one."""
    eigenvalues: Array
    """Complex, within the class, the rightmost first. NaN if a derivative is not finite."""
    noise: float
    """The size of a real part that rounding may explain."""


class Family:
    """The equations at all values of the parameter, in the coordinates of one diagram."""

    def __init__(self, varied: Varied, axis: Axis, states: Array) -> None:
        self.varied, self.axis = varied, axis
        self.equations = equations = Equations(varied.kinetics, [varied.id])
        variables = equations.variables
        weights = [[float(law.get(x, 0)) for x in variables] for law in varied.laws]
        self.laws = np.array(weights).reshape(-1, len(variables))
        self._conserved = self.laws.any(axis=0)
        totals_vary = varied.id in acting_values(varied.graph, varied.laws, rates=False)
        self._fixed_totals: tuple[Array, Array] | None = None
        if not totals_vary:
            self._fixed_totals = self.totals(0.0)
        sizes = np.abs(states)
        self.largest = np.where(sizes.any(axis=0), sizes.max(axis=0), sizes.max() or 1.0)
        self.may_be_negative = self._may_be_negative(states)
        least = np.where(sizes > 0, sizes, self.largest).min(axis=0)
        small = 1e-3 * np.maximum(least, 1e-30 * self.largest)
        usual = [np.median(x[x > 0]) if x.any() else self.largest[i] for i, x in enumerate(sizes.T)]
        self.scales = np.where(self.may_be_negative & (states <= 0).any(axis=0), usual, small)
        n = len(variables)
        self.steps = equations.steps() * (1 + totals_vary) + 120 + n * n // 30 + n**3 // 20_000

    def _may_be_negative(self, states: Array) -> NDArray[np.bool_]:
        """Reacting species may not, nor other variables whose rate is zero when they are."""
        equations, species = self.equations, self.varied.reacting_species
        is_species = np.array([x in species for x in equations.variables])
        initial = equations.initial_amounts(values=equations.values)
        found = np.asarray((np.vstack([states, initial]) < 0).any(axis=0))
        if not is_species.all():
            n = len(is_species)
            probes = self.largest * np.linspace(1.1, 1.3, n) * (1 - np.eye(n))
            found |= ~is_species & (np.abs(equations.at(probes).change.diagonal()) > 0)
        return found

    def parameter(self, position: float) -> tuple[float, float]:
        """The value at a position along the axis, and its derivative."""
        low, high, logarithmic = self.axis
        value = value_at(self.axis, position / LENGTH)
        return value, (value * (log(high) - log(low)) if logarithmic else high - low) / LENGTH

    def position(self, value: float) -> float:
        low, high, logarithmic = self.axis
        if not logarithmic:
            return LENGTH * ((value - low) / (high - low))
        return LENGTH * ((log(value) - log(low)) / (log(high) - log(low))) if value > 0 else -inf

    def place(self, amounts: Array, value: float) -> Array:
        return np.append(np.arcsinh(amounts / self.scales), self.position(value))

    def amounts(self, place: Array) -> Array:
        amounts: Array = self.scales * np.sinh(place[:-1])
        return amounts

    def totals(self, position: float) -> tuple[Array, Array]:
        """The totals, and their derivatives along the axis."""
        if self._fixed_totals:
            return self._fixed_totals
        value, slope = self.parameter(position)
        initial, attribute = self.equations.initial_amounts, [value * self.varied.unit]
        laws = self.laws[:, self._conserved]
        amounts = initial(values=attribute)[0, self._conserved]
        slopes = initial.derivatives(values=attribute)[0, self._conserved, 0]
        return laws @ amounts, laws @ slopes * slope * self.varied.unit


class Curve:
    """The steady states near a first one. Its zeros stay zeros, so the curve keeps to a face."""

    def __init__(self, family: Family, start: Array, effort: Effort) -> None:
        self.family, self.effort = family, effort
        amounts = family.amounts(start)
        moving = (amounts != 0) | family.may_be_negative
        self._columns = np.append(np.flatnonzero(moving), len(amounts))
        # Each law takes the place of the equation of its largest member.
        echelon, dependent = family.laws.copy(), list[int]()
        mixing = np.eye(len(echelon))
        priority = np.where(moving, np.abs(amounts) + family.scales, 0.0)
        for i, law in enumerate(echelon):
            members = np.abs(law) > 1e-12 * np.abs(law).max()
            j = int(np.argmax(np.where(members, priority * np.abs(law), -1.0)))
            ratios = echelon[:, j] / law[j]
            ratios[i] = 0
            mixing -= np.outer(ratios, mixing[i])
            echelon -= np.outer(ratios, law)
            dependent.append(j)
        self._dependent = np.array(dependent, dtype=int)
        self._free = np.setdiff1d(np.arange(len(amounts)), dependent)
        self._link = -echelon[:, self._free] / echelon[range(len(echelon)), dependent][:, None]
        laws = len(amounts) + np.flatnonzero(moving[self._dependent])
        self._mixing, self._laws = mixing, echelon
        self._rows = np.append(self._free[moving[self._free]], laws)
        # The equations that are left out must hold too, and those of the zeros hold exactly.
        self._allowed = np.where(np.append(moving, moving[self._dependent]), 1e-3, 1e-9)

    def first_point(self, place: Array) -> CurvePoint | None:
        """None if the steady states are no simple curve here."""
        _, matrix, _ = self._linearized(place)
        if not np.isfinite(matrix).all():
            return None
        tangent = np.zeros(len(place))
        tangent[self._columns] = 1
        if len(self._rows):
            _, singular_values, directions = np.linalg.svd(matrix[self._rows])
            if singular_values[-1] <= _ROUNDING * singular_values[0]:
                return None
            tangent[self._columns] = directions[-1]
        return self.corrected(place, tangent if tangent[-1] >= 0 else -tangent)

    def corrected(
        self, guess: Array, normal: Array, reach: float = 0.5, *, precise: bool = False
    ) -> CurvePoint | None:
        """The point in the plane through the guess, with a tangent on the side of the normal."""
        place, columns, last = guess.copy(), self._columns, inf
        sides = np.zeros((len(columns), 2))
        sides[-1, 1] = 1
        for _ in range(10):
            residual, matrix, jacobian = self._linearized(place)
            sides[:-1, 0] = -residual[self._rows]
            try:
                step, direction = np.linalg.solve(
                    np.vstack([matrix[self._rows], normal[columns]]), sides
                ).T
            except np.linalg.LinAlgError:
                return None
            place[columns] += step
            size = float(np.abs(step).max())
            if not np.linalg.norm(place - guess) <= reach:
                return None
            is_stuck = size > last / 2
            if size < _TOLERANCE or (is_stuck and size < 100 * _TOLERANCE):
                if not (np.abs(residual) < self._allowed).all():
                    return None
                eigenvalues, noise = self._spectrum(jacobian)
                # They date from before this step. If it could change a sign, take one more.
                is_near = (np.abs(eigenvalues.real) * _ROUNDING < 100 * size * noise).any()
                if is_stuck or size < 100 * _ROUNDING or not (is_near or precise):
                    tangent = np.zeros(len(place))
                    tangent[columns] = direction / np.linalg.norm(direction)
                    return CurvePoint(place, tangent, eigenvalues, noise)
            elif size > last:
                return None
            last = size
        return None

    def _linearized(self, place: Array) -> tuple[Array, Array, Array]:
        """All equations and laws with their derivatives, each row scaled; and the Jacobian."""
        family, n = self.family, len(place) - 1
        self.effort.spend(family.steps)
        amounts = family.amounts(place)
        value, slope = family.parameter(float(place[-1]))
        at = family.equations.at(amounts, [value * family.varied.unit])
        totals, total_slopes = family.totals(float(place[-1]))
        matrix = np.empty((n + len(totals), n + 1))
        matrix[:n] = at.derivatives[0]
        matrix[:n, n] *= slope * family.varied.unit
        matrix[n:, :n], matrix[n:, n] = self._laws, -self._mixing @ total_slopes
        matrix[:, :n] *= np.hypot(amounts, family.scales)
        matrix = matrix[:, self._columns]
        residual = np.concatenate([at.change[0], self._laws @ amounts - self._mixing @ totals])
        sizes = np.abs(matrix).max(axis=1)
        sizes[n:] += 1e-3 * np.abs(self._mixing) @ np.abs(totals)
        sizes[sizes == 0] = np.finfo(float).tiny
        return residual / sizes, matrix / sizes[:, None], at.jacobian[0]

    def _spectrum(self, jacobian: Array) -> tuple[Array, float]:
        free = self._free
        self.effort.spend(80 + len(free) ** 2 // 3 + len(free) ** 3 // 500)
        rows = jacobian[free]
        within = rows[:, free] + rows[:, self._dependent] @ self._link
        if not np.isfinite(within).all():
            return np.full(len(free), np.nan), inf
        eigenvalues = np.linalg.eigvals(within)
        is_centre = np.abs(eigenvalues.real) < 1e-11 * np.abs(eigenvalues.imag)
        eigenvalues = np.where(is_centre, 1j * eigenvalues.imag, eigenvalues)
        size = max(np.abs(eigenvalues).max(initial=0), np.abs(jacobian.diagonal()).max())
        return eigenvalues[np.argsort(-eigenvalues.real, kind="stable")], _ROUNDING * float(size)
