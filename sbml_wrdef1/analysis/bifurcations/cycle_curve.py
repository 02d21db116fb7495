"""The periodic orbits of a class as a curve F(z) = 0.

A place holds the coordinates of the free amounts at the nodes of a mesh, then the logarithm of the
period, and last the parameter's coordinate.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..numerics.collocation import DEGREE, Collocation, adapted, loads, node_times, values_at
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
_LEAST_STEP = 2e-5
_LEAST_AMPLITUDE = 1e-6
"""A smaller orbit is a steady state, which solves the equations with any period."""
_TRUSTED = 0.02
"""The multipliers count only if the one that belongs to the phase is so close to 1."""
_SAMPLES = np.linspace(0, 1, 16, endpoint=False)
"""The extremes are taken from these shares of each interval."""


class Cycle(NamedTuple):
    """A periodic orbit, with its Floquet multipliers other than the 1 of the phase."""

    mesh: Array
    nodes: Array
    multipliers: NDArray[np.complex128]
    """The largest comes first. They are NaN if the mesh does not resolve them."""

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
        self._scales = self.family.coordinates.scales[self.free]

    def place(self, nodes: Array, rest: Array) -> Array:
        """Return the place of these nodes and the last two coordinates, or likewise a direction."""
        return np.append(nodes * (_WEIGHT / nodes.size**0.5), rest)

    def nodes(self, place: Array) -> Array:
        nodes = place[:-2].reshape(-1, DEGREE, len(self.free))
        return np.asarray(nodes * (nodes.size**0.5 / _WEIGHT))

    def amounts(self, coordinates: Array, place: Array) -> Array:
        """Return all amounts for rows of the free ones' coordinates, at the value of a place."""
        family, reduction = self.family, self.states.reduction
        amounts = np.zeros((len(coordinates), family.field.size))
        amounts[:, self.free] = self._scales * np.sinh(coordinates)
        totals, _ = family.totals(family.units * family.coordinates.values(place[None]))
        others = totals @ reduction.mixing.T + amounts[:, reduction.independent] @ reduction.link.T
        amounts[:, reduction.dependent] = others * self.states.moving[reduction.dependent]
        return amounts

    def course(self, point: CurvePoint[Cycle]) -> Array:
        """Return rows of amounts that lie closely along an orbit."""
        mesh, nodes, _ = point.measures
        times = mesh[:-1, None] + np.diff(mesh)[:, None] * _SAMPLES
        return self.amounts(values_at(mesh, nodes, times.ravel()), point.place)

    def _rates(self, coordinates: Array, place: Array) -> tuple[Array, Array, Array]:
        """Return the rates of rows of coordinates, and their derivatives by them and the last."""
        family, reduction, free = self.family, self.states.reduction, self.free
        amounts, value = self.amounts(coordinates, place), family.coordinates.values(place[None])
        at = family.field.at(amounts, family.units * value, self.states.effort)
        stretches = np.hypot(amounts[:, free], self._scales)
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

    def curve(self, mesh: Array) -> Curve[Cycle]:
        """Return the curve of the cycles on one mesh. Nothing but the range ends it."""
        d, count = len(self.free), len(mesh) - 1
        collocation = Collocation(mesh, d, 2, self.states.effort)
        shape, weight = (count, DEGREE, d), _WEIGHT / (count * DEGREE * d) ** 0.5

        def one(place: Array, guess: Array) -> tuple[Array, Array, Array]:
            period = np.exp(place[-2])
            rates, slopes, by_value = self._rates(self.nodes(place).reshape(-1, d), place)
            further = weight * np.stack([rates, by_value], axis=2)
            derivatives = period * np.concatenate([slopes, further], axis=2).reshape(*shape, -1)
            u, guessed, rates = (x.reshape(shape) for x in (place[:-2], guess[:-2], rates))
            return *collocation.linearized(u, guessed, weight * period * rates, derivatives), rates

        def linearize(
            places: Array, guesses: Array
        ) -> tuple[Linearization, Callable[[int], Cycle | None]]:
            residuals, entries, rates = map(np.array, zip(*map(one, places, guesses), strict=True))

            def measure(i: int) -> Cycle | None:
                if np.ptp(nodes := self.nodes(places[i]), axis=(0, 1)).max() < _LEAST_AMPLITUDE:
                    return None
                transfers = collocation.transfers(entries[i])
                return Cycle(mesh, nodes, self._multipliers(transfers, rates[i, :, -1]))

            return Linearization(residuals, entries, solve=collocation.solve), measure

        free = np.full(count * DEGREE * d + 1, np.inf)
        low, high, changes = np.r_[-free, 0], np.r_[free, LENGTH], np.r_[free[1:], _LONGEST_CHANGES]
        return Curve(linearize, low, high, changes, self.states.effort, lambda _: None, _LEAST_STEP)

    def _multipliers(self, transfers: Array, velocities: Array) -> NDArray[np.complex128]:
        """Return the eigenvalues of what a period does across the velocity, which it keeps."""
        arriving = velocities / np.linalg.norm(velocities, axis=1, keepdims=True)
        along = arriving[:, None] @ transfers
        gains = (along[:, 0] * np.roll(arriving, 1, axis=0)).sum(axis=1)
        if not abs(np.log(gains).sum()) < _TRUSTED:
            return np.full(len(self.free) - 1, np.nan, complex)
        across = in_turn(transfers - arriving[:, :, None] * along)
        [found] = eigenvalues(across[None], self.states.effort)
        return found[np.argsort(-abs(found), kind="stable")[:-1]]

    def near_hopf_point(self, place: Array, period: float, mesh: Array) -> tuple[Array, Array]:
        """Return a Hopf point as a cycle, and the direction in which an amplitude grows by 1."""
        _, [slopes], _ = self._rates(place[None, self.free], place)
        values, vectors = eigenvectors(slopes, self.states.effort)
        mode = vectors[:, abs(values - 2j * np.pi / period).argmin()]
        waves = (np.exp(2j * np.pi * node_times(mesh))[..., None] * mode / abs(mode).max()).real
        rest = np.array([np.log(period), place[-1]])
        return self.place(place[self.free] + 0 * waves, rest), self.place(waves, 0 * rest)

    def remeshed(self, point: CurvePoint[Cycle], reach: float = 0.1) -> CurvePoint[Cycle] | None:
        """Return the same point of the curve on a mesh that suits it."""
        old, nodes, _ = point.measures
        times = node_times(mesh := adapted(old, loads(old, nodes)))
        guess, normal = (
            self.place(values_at(old, self.nodes(z), times), z[-2:])
            for z in (point.place, point.tangent)
        )
        normal /= np.linalg.norm(normal)
        return correct(self.curve(mesh), guess[None], normal[None], reach)[0]
