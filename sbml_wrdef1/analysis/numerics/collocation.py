"""A periodic solution of du/dτ = G(u, q) on 0 ≤ τ ≤ 1, by collocation on a mesh.

On each interval u is a polynomial that meets the equation at the Radau points. These damp fast
modes as the true flow does, so stiff systems get the right multipliers. A solution is given by its
values at those nodes, with shape (intervals, `DEGREE`, dimension). The mesh is an array of the
intervals' ends. Unlike shooting, this follows very unstable cycles, and canards.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre, polynomial

from ...algebra.effort import Effort
from .functions import Array
from .linear_systems import dense_steps, solved

DEGREE = 4
LEAST_INTERVALS, MOST_INTERVALS = 12, 400
_USUAL_LOAD, MOST_LOAD = 0.55, 0.95
"""An interval's load is its length times the fifth root of the fifth derivative. At a load of 1
the polynomial errs by about 3e-5 within the interval, and far less at its ends."""

_NODES = np.append(0, (1 + legendre.legroots([0] * (DEGREE - 1) + [-1, 1])) / 2)
_POWERS = np.linalg.inv(polynomial.polyvander(_NODES, DEGREE))
"""Takes the values at an interval's left end and nodes to the coefficients of the polynomial."""
_SLOPES = polynomial.polyvander(_NODES[1:], DEGREE - 1) @ polynomial.polyder(_POWERS)
_WEIGHTS = np.linalg.inv(_SLOPES[:, 1:])[-1]


def mean(mesh: Array, values: Array) -> float:
    """Return the mean over a period of a number that is given at the nodes."""
    return float(np.diff(mesh) @ values @ _WEIGHTS)


def node_times(mesh: Array) -> Array:
    return np.asarray(mesh[:-1, None] + np.diff(mesh)[:, None] * _NODES[1:])


def _with_left_ends(u: Array) -> Array:
    return np.concatenate([np.concatenate([u[-1:, -1:], u[:-1, -1:]]), u], axis=1)


def values_at(mesh: Array, u: Array, times: Array) -> Array:
    """Return the solution at an array of times, with one more axis for its dimension."""
    intervals = (mesh.searchsorted(times) - 1).clip(0, len(u) - 1)
    shares = (times - mesh[intervals]) / np.diff(mesh)[intervals]
    weights = polynomial.polyvander(shares, DEGREE) @ _POWERS
    return np.asarray(np.einsum("...k,...kd->...d", weights, _with_left_ends(u)[intervals]))


def loads(mesh: Array, u: Array) -> Array:
    """Return the load of each interval, from the jumps of the highest derivative (de Boor)."""
    lengths = np.diff(mesh)
    highest = 24 * (_POWERS[-1] @ _with_left_ends(u)) / lengths[:, None] ** DEGREE
    jumps = (
        abs(np.roll(highest, -1, 0) - highest).max(axis=1) * 2 / (lengths + np.roll(lengths, -1))
    )
    densities = jumps ** (1 / (DEGREE + 1))
    return np.asarray(lengths * (densities + np.roll(densities, 1)) / 2)


def adapted(mesh: Array, own_loads: Array) -> Array:
    """Return a mesh whose intervals share these loads evenly, and none of which is very long."""
    sums = np.append(0, np.cumsum(own_loads + 0.15 * own_loads.sum() * np.diff(mesh)))
    count = int(np.clip(np.ceil(sums[-1] / _USUAL_LOAD), LEAST_INTERVALS, MOST_INTERVALS))
    return np.interp(np.linspace(0, sums[-1], count + 1), sums, mesh)


class Collocation(NamedTuple):
    """The equations on one mesh, in the nodes' values and then in the further unknowns q.

    The last equation fixes the phase. Their Jacobian is given as a flat row of entries.
    """

    mesh: Array
    dimension: int
    further: int
    """The number of the unknowns q."""
    effort: Effort

    def linearized(
        self, u: Array, guess: Array, rates: Array, derivatives: Array
    ) -> tuple[Array, Array]:
        """Return the residuals and the entries, given G and its derivatives by (u, q) at the nodes.

        The phase condition lets u move from the guess only across the guessed orbit.
        """
        lengths = np.diff(self.mesh)[:, None, None]
        derivatives = lengths[..., None] * derivatives
        scales = 1 / (DEGREE + abs(derivatives[..., : self.dimension]).max(axis=3))
        residuals = scales * (_SLOPES @ _with_left_ends(u) - lengths * rates)
        velocity = (_SLOPES @ _with_left_ends(guess)).ravel()
        velocity /= np.linalg.norm(velocity)
        entries = [derivatives.ravel(), scales.ravel(), velocity, np.zeros(self.further)]
        return np.append(residuals, velocity @ (u - guess).ravel()), np.concatenate(entries)

    def transfers(self, entries: Array) -> Array:
        """Return for each interval the derivative of u at its right end by u at its left."""
        return self._condensed(entries, np.zeros(self._size))[
            :, -self.dimension :, : self.dimension
        ]

    def solve(self, entries: Array, rights: Array) -> Array:
        """Solve a batch of systems whose entries end in whole rows that make them square."""
        return np.array([self._solve(*one) for one in zip(entries, rights, strict=True)])

    @property
    def _size(self) -> int:
        return (len(self.mesh) - 1) * DEGREE * self.dimension

    def _condensed(self, entries: Array, right: Array) -> Array:
        """Return each interval's nodes as a linear function of its left end, of q, and of 1."""
        d, size, count = self.dimension, self._size, len(self.mesh) - 1
        self.effort.spend(100 + count * (2 + dense_steps(DEGREE * d)))
        end = size * (d + self.further)
        derivatives = entries[:end].reshape(count, DEGREE, d, -1)
        scales, nodes = entries[end : end + size].reshape(count, -1, 1), np.arange(DEGREE)
        slopes = (_SLOPES[:, None, :, None] * np.eye(d)[:, None])[None]
        own = slopes[:, :, :, 1:].repeat(count, axis=0)
        own[:, nodes, :, nodes] -= derivatives[..., :d].transpose(1, 0, 2, 3)
        sides = np.concatenate([-slopes[:, :, :, 0].repeat(count, axis=0), derivatives[..., d:]], 3)
        sides = np.concatenate(
            [scales * sides.reshape(count, DEGREE * d, -1), right.reshape(count, -1, 1)], 2
        )
        try:
            return np.asarray(np.linalg.solve(scales * own.reshape(count, DEGREE * d, -1), sides))
        except np.linalg.LinAlgError:
            return np.asarray(sides * np.nan)

    def _solve(self, entries: Array, right: Array) -> Array:
        d, size, k = self.dimension, self._size, self.further
        nodes = self._condensed(entries, right[:size])
        self.effort.spend(600 + len(nodes) * (3 + dense_steps(3 * d)))
        try:
            ends, closing = _around(nodes[:, -d:])
        except np.linalg.LinAlgError:
            return right * np.nan
        # Everything is now a linear function of the first end, of q, and of 1.
        unknowns = nodes[..., :d] @ ends
        unknowns[..., d:] += nodes[..., d:]
        unknowns = np.vstack([unknowns.reshape(size, -1), np.eye(k, d + k + 1, d)])
        last = entries[-k * (size + k) :].reshape(k, -1) @ unknowns
        last[:, -1] -= right[size:]
        system = np.vstack([closing, last])
        return np.asarray(
            unknowns @ np.append(solved(system[None, :, :-1], -system[None, :, -1]), 1)
        )


def _around(steps: Array) -> tuple[Array, Array]:
    """Solve xⱼ₊₁ = stepⱼ · (xⱼ, y) around a cycle, in terms of (x₀, y).

    Return each xⱼ, and the equations that close the cycle. Multiplying the steps would lose all but
    the most unstable mode, so every other x is eliminated in turn by an orthogonal transformation.
    """
    count, d, width = steps.shape
    padding = np.eye(d, width)[None].repeat(2 ** (count - 1).bit_length() - count, axis=0)
    steps = np.concatenate([steps, padding])
    # Each row of equations has columns for its right end, its left end, and y.
    rows = np.concatenate([-np.eye(d)[None].repeat(len(steps), axis=0), steps], axis=2)
    middles = []
    while len(rows) > 1:
        stacked = np.zeros((len(rows) // 2, 2 * d, 2 * d + width))
        stacked[:, :d, :d], stacked[:, :d, 2 * d :] = rows[::2, :, :d], rows[::2, :, d:]
        stacked[:, d:, :d], stacked[:, d:, d : 2 * d] = rows[1::2, :, d : 2 * d], rows[1::2, :, :d]
        stacked[:, d:, 3 * d :] = rows[1::2, :, 2 * d :]
        triangle = np.asarray(np.linalg.qr(stacked, mode="r"))
        middles.append(np.linalg.solve(triangle[:, :d, :d], -triangle[:, :d, d:]))
        rows = triangle[:, d:, d:]
    ends = np.tile(np.eye(d, width), (len(steps) + 1, 1, 1))
    for level, middle in reversed(list(enumerate(middles))):
        known = ends[:: 2 << level]
        found = middle[..., :d] @ known[1:] + middle[..., d : 2 * d] @ known[:-1]
        found[..., d:] += middle[..., 2 * d :]
        ends[1 << level :: 2 << level] = found
    closing = rows[0, :, d:].copy()
    closing[:, :d] += rows[0, :, :d]
    return ends[:count], closing
