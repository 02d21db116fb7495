"""The periodic orbits of a class as a curve F(z) = 0.

A place holds the coordinates of the free amounts at the nodes of a mesh, then the logarithm of the
period, and last the parameter's coordinate.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..numerics.collocation import DEGREE, Collocation, adapted, loads, mean, node_times, values_at
from ..numerics.continuation import Curve, CurvePoint, correct
from ..numerics.functions import Array
from ..numerics.linear_systems import eigenvalues, eigenvectors
from ..numerics.newton import Linearization
from ..numerics.variational import in_turn
from .coordinates import LENGTH
from .steady_state_curve import SteadyStateEquations

_WEIGHT = 2.0
"""An orbit that moves by 1 in the mean moves this far in its place."""
_LONGEST_CHANGES = (0.35, LENGTH / 30)
"""The most that the logarithm of the period and the parameter's coordinate change in a step."""
_LEAST_STEP, _REACH = 2e-5, 0.1
"""The shortest step, and how far a new grid may move a cycle."""
_BOLDNESS = 1.6
_LEAST_AMPLITUDE = 1e-6
"""A smaller orbit is a steady state, which solves the equations with any period."""
_OVERLOAD = 1.4
"""A cycle with a higher load is too inexact, so a shorter step is taken."""
_TRUSTED = 0.02
"""The multipliers count only if the one that belongs to the phase is so close to 1."""
_DOMINANT = 1e8
"""Beside a larger multiplier, the others are lost in its errors and are taken for zero."""
_SAMPLES = np.linspace(0, 1, 16, endpoint=False)
"""The extremes are taken from these shares of each interval."""


class Grid(NamedTuple):
    """The mesh, and the factor by which each free amount's scale is widened.

    An amount that passes through zero needs a scale as large as its swing, to stay smooth.
    """

    mesh: Array
    widths: Array


class Cycle(NamedTuple):
    """A periodic orbit, with its Floquet multipliers other than the 1 of the phase."""

    grid: Grid
    nodes: Array
    multipliers: NDArray[np.complex128]
    """The largest comes first. They are NaN if the mesh does not resolve them."""

    @property
    def coordinates(self) -> Array:
        """The nodes in the scales that are not widened, which all grids share."""
        return np.asarray(np.arcsinh(self.grid.widths * np.sinh(self.nodes)))

    @property
    def swings(self) -> Array:
        """How far each coordinate is from its mean, at each node."""
        return np.asarray(self.nodes - self.nodes.mean(axis=(0, 1)))


class CycleEquations:
    """The cycles that lack the same species as some steady states, and have their totals."""

    def __init__(self, states: SteadyStateEquations) -> None:
        self.states, self.family = states, states.family
        self._is_free = states.moving[states.reduction.independent]
        self.free = states.reduction.independent[self._is_free]
        coordinates = self.family.coordinates
        self._is_signed = coordinates.may_be_negative[self.free]
        self.scales = np.where(
            coordinates.may_be_negative, coordinates.largest, coordinates.scales
        )[self.free]

    def place(self, nodes: Array, rest: Array) -> Array:
        """Return the place of these nodes and the last two coordinates, or likewise a direction."""
        return np.append(nodes * (_WEIGHT / nodes.size**0.5), rest)

    def nodes(self, place: Array) -> Array:
        nodes = place[:-2].reshape(-1, DEGREE, len(self.free))
        return np.asarray(nodes * (nodes.size**0.5 / _WEIGHT))

    def _amounts(self, free: Array, place: Array) -> Array:
        """Return all amounts for rows of the free ones, at the value of a place."""
        family, reduction = self.family, self.states.reduction
        amounts = np.zeros((len(free), family.field.size))
        amounts[:, self.free] = free
        totals, _ = family.totals(family.units * family.coordinates.values(place[None]))
        others = totals @ reduction.mixing.T + amounts[:, reduction.independent] @ reduction.link.T
        amounts[:, reduction.dependent] = others * self.states.moving[reduction.dependent]
        return amounts

    def course(self, point: CurvePoint[Cycle]) -> Array:
        """Return rows of amounts that lie closely along an orbit."""
        (mesh, widths), nodes, _ = point.measures
        times = mesh[:-1, None] + np.diff(mesh)[:, None] * _SAMPLES
        free = self.scales * widths * np.sinh(values_at(mesh, nodes, times.ravel()))
        return self._amounts(free, point.place)

    def _rates(self, coordinates: Array, scales: Array, place: Array) -> tuple[Array, Array, Array]:
        """Return the rates of rows of coordinates, and their derivatives by them and the last."""
        family, reduction, free = self.family, self.states.reduction, self.free
        amounts, value = (
            self._amounts(scales * np.sinh(coordinates), place),
            family.coordinates.values(place[None]),
        )
        at = family.field.at(amounts, family.units * value, self.states.effort)
        stretches = np.hypot(amounts[:, free], scales)
        rates = at.change[:, free] / stretches
        slopes = reduction.within_class(at.jacobian)[:, self._is_free][:, :, self._is_free]
        slopes *= stretches[:, None] / stretches[:, :, None]
        own = np.arange(len(free))
        slopes[:, own, own] -= rates * amounts[:, free] / stretches
        shifts = reduction.mixing @ family.totals(family.units * value)[1][0, :, 0]
        by_value = (
            at.by_parameters[:, free, 0] + at.jacobian[:, free][..., reduction.dependent] @ shifts
        )
        return (
            rates,
            slopes,
            by_value * (family.units * family.coordinates.slopes(value)) / stretches,
        )

    def curve(self, grid: Grid) -> Curve[Cycle]:
        """Return the curve of the cycles on one mesh. Nothing but the range ends it."""
        mesh, scales = grid.mesh, self.scales * grid.widths
        d, count = len(self.free), len(mesh) - 1
        collocation = Collocation(mesh, d, 2, self.states.effort)
        shape, weight = (count, DEGREE, d), _WEIGHT / (count * DEGREE * d) ** 0.5

        def one(place: Array, guess: Array) -> tuple[Array, ...]:
            period = np.exp(place[-2])
            rates, slopes, by_value = self._rates(self.nodes(place).reshape(-1, d), scales, place)
            further = weight * np.stack([rates, by_value], axis=2)
            derivatives = period * np.concatenate([slopes, further], axis=2).reshape(*shape, -1)
            traces = derivatives[..., :d].trace(axis1=2, axis2=3)
            u, guessed, rates = (x.reshape(shape) for x in (place[:-2], guess[:-2], rates))
            return (
                *collocation.linearized(u, guessed, weight * period * rates, derivatives),
                rates,
                traces,
            )

        def linearize(
            places: Array, guesses: Array
        ) -> tuple[Linearization, Callable[[int], Cycle | None]]:
            residuals, entries, rates, traces = map(
                np.array, zip(*map(one, places, guesses), strict=True)
            )

            def measure(i: int) -> Cycle | None:
                if np.ptp(nodes := self.nodes(places[i]), axis=(0, 1)).max() < _LEAST_AMPLITUDE:
                    return None
                if loads(mesh, nodes).max() > _OVERLOAD:
                    return None
                if d == 2:  # Liouville's formula holds however unstable parts of the orbit are.
                    return Cycle(grid, nodes, np.exp([mean(mesh, traces[i]) + 0j]))
                transfers = collocation.transfers(entries[i])
                return Cycle(grid, nodes, self._multipliers(transfers, rates[i, :, -1]))

            return Linearization(residuals, entries, solve=collocation.solve), measure

        free = np.full(count * DEGREE * d + 1, np.inf)
        low, high, changes = np.r_[-free, 0], np.r_[free, LENGTH], np.r_[free[1:], _LONGEST_CHANGES]
        return Curve(
            linearize,
            low,
            high,
            changes,
            self.states.effort,
            lambda _: None,
            _LEAST_STEP,
            _BOLDNESS,
        )

    def _multipliers(self, transfers: Array, velocities: Array) -> NDArray[np.complex128]:
        """Return the eigenvalues of what a period does across the velocity, which it keeps."""
        arriving = velocities / np.linalg.norm(velocities, axis=1, keepdims=True)
        along = arriving[:, None] @ transfers
        gains = (along[:, 0] * np.roll(arriving, 1, axis=0)).sum(axis=1)
        if not abs(np.log(gains).sum()) < _TRUSTED:
            return np.full(len(self.free) - 1, np.nan, complex)
        across = in_turn(transfers - arriving[:, :, None] * along)
        [found] = eigenvalues(across[None], self.states.effort)
        found = found[np.argsort(-abs(found), kind="stable")[:-1]]
        found[1:] *= abs(found[:1]) < _DOMINANT
        return np.asarray(found)

    def near_hopf_point(self, place: Array, period: float, mesh: Array) -> tuple[Array, Array]:
        """Return a Hopf point as a cycle, and the direction in which an amplitude grows by 1."""
        centre = np.arcsinh(self.family.coordinates.amounts(place)[self.free] / self.scales)
        _, [slopes], _ = self._rates(centre[None], self.scales, place)
        values, vectors = eigenvectors(slopes, self.states.effort)
        mode = vectors[:, abs(values - 2j * np.pi / period).argmin()]
        waves = (np.exp(2j * np.pi * node_times(mesh))[..., None] * mode / abs(mode).max()).real
        rest = np.array([np.log(period), place[-1]])
        return self.place(centre + 0 * waves, rest), self.place(waves, 0 * rest)

    def remeshed(self, point: CurvePoint[Cycle]) -> CurvePoint[Cycle] | None:
        """Return the same point of the curve on a grid that suits it."""
        (old, old_widths), nodes, _ = point.measures
        relative = old_widths * np.sinh(nodes)
        widths = np.where(self._is_signed, abs(relative).max(axis=(0, 1)).clip(1), 1)
        nodes = np.arcsinh(relative / widths)
        slopes = (
            self.nodes(point.tangent) * np.hypot(relative, old_widths) / np.hypot(relative, widths)
        )
        times = node_times(mesh := adapted(old, loads(old, nodes)))
        guess = self.place(values_at(old, nodes, times), point.place[-2:])
        normal = self.place(values_at(old, slopes, times), point.tangent[-2:])
        normal /= np.linalg.norm(normal)
        return correct(self.curve(Grid(mesh, widths)), guess[None], normal[None], _REACH)[0]
