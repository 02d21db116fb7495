"""Values at which a positive steady state spirals out, as a system F(z) = 0 and a climb toward it.

The measure is the growth Re λ/|λ| of the least damped pair of eigenvalues. It has no unit, and is
zero at a Hopf point.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

import numpy as np
from numpy.random import Generator

from ...numerics.functions import Array, Mask
from ...numerics.hopf import Pairs, Spectra, eigenvalue_pairs, growth, least_damped
from ...numerics.linear_systems import least_squares
from ...numerics.newton import Settings
from ...steady_states.witness.candidates import Candidates, candidates, joined
from ...steady_states.witness.log_equations import LogEquations
from ...steady_states.witness.pairs import batch_size, random_states
from ...steady_states.witness.several_states import COST_OF_FRAGILITY, fragilities, solve

MARGIN = 0.1
"""With this growth, a small disturbance nearly doubles in each period."""

_SPREADS = (2.0, 1.0, 3.0, 1.5, 4.5)
"""The standard deviations of the random logarithms, from round to round."""
_CLIMBERS, _MOST_STEPS = 12, 40
_FIRST_STRIDE, _LONGEST_STRIDE, _SHORTEST_STRIDE = 1.0, 2.5, 0.02
_LEAST_GAIN, _PATIENCE = 0.02, 4
"""A climber stops after so many steps that each gain less than this share of what it lacks."""
_SLOWEST = 30.0
"""A candidate is fragile if another mode takes more radians of the rotation than this to decay."""
_AT_REST = 1e-13
"""A real eigenvalue is taken for zero below this share of the largest."""
_RANDOM_STATE = Settings(iterations=15, longest_step=4.0)
_BACK_TO_STEADY = Settings(tolerance=1e-7, iterations=6, longest_step=2.0)
_CORRECTION = Settings(tolerance=1e-7, iterations=12, longest_step=1.5, patience=3)


def _pairs(equations: LogEquations, logs: Array, shifts: Array) -> tuple[Pairs, Array]:
    amounts, values = np.exp(logs[:, 0]), equations.origin * np.exp(shifts)
    field, reduction = equations.field, equations.reduction
    pairs = eigenvalue_pairs(field, reduction, amounts, values, least_damped, equations.effort)
    return pairs, np.hstack([amounts, values])


def _growth_and_slopes(pairs: Pairs, inputs: Array) -> tuple[Array, Array]:
    """Return (λ + μ)/(2√(λμ)), which carries the growth on to real pairs, and its derivatives."""
    size = 2 * np.sqrt(pairs.products)[:, None]
    rates = pairs.sums[:, None] / size
    return rates, (pairs.sum_slopes / size - 2 * rates * pairs.product_slopes / size**2) * inputs


def _is_focus(spectra: Spectra) -> Mask:
    """Return where no real eigenvalue is zero or more, so that only a rotation can lead away."""
    largest = abs(spectra).max(axis=1, keepdims=True)
    return np.asarray(((spectra.imag != 0) | (spectra.real < -_AT_REST * largest)).all(axis=1))


def corrected(
    equations: LogEquations,
    start: Candidates,
    mobility: Array,
    pull: Array | None = None,
    *,
    exact_margins: bool = False,
) -> tuple[Candidates, Mask]:
    """Be the `Corrector` for states whose growth is at least, or exactly, their margin."""

    def gauge(logs: Array, shifts: Array) -> tuple[Array, Array]:
        rates, slopes = _growth_and_slopes(*_pairs(equations, logs, shifts))
        return rates, slopes[:, None]

    settings = _CORRECTION if pull is None else replace(_CORRECTION, iterations=5)
    found, is_valid = solve(
        equations, start, mobility, settings, pull=pull, exact_margins=exact_margins, gauge=gauge
    )
    penalties = np.zeros(found.size)
    if (steady := found.take(is_valid)).size:
        slopes, spectra = equations.with_eigenvalues(steady.logs[:, 0], steady.shifts)
        fragility, rates = fragilities(equations, slopes), growth(spectra)
        frequencies = np.take_along_axis(spectra.imag, rates.argmax(axis=1)[:, None], axis=1)[:, 0]
        slowest = np.where(spectra.imag == 0, abs(spectra), np.inf).min(axis=1)
        fragility *= np.maximum(1, frequencies / slowest / _SLOWEST)
        penalties[is_valid] = COST_OF_FRAGILITY * np.log(fragility)
        is_valid[is_valid] = _is_focus(spectra) & np.isfinite(fragility * rates.max(axis=1))
    return found._replace(penalties=penalties), is_valid


def spirals(
    equations: LogEquations, random: Generator
) -> Iterator[tuple[LogEquations, Candidates]]:
    """Yield the states that each round climbs to, without end, with equations to suit them.

    Each margin is the state's growth. The first round starts at the model's own values.
    """
    batch, unchanged = 2 * batch_size(equations), 0 * equations.origin
    around = candidates(equations.center[None, None], unchanged[None])
    for round in count():
        spreads = _SPREADS[round % len(_SPREADS)] * np.linspace(0.5 if round else 0, 1, batch)
        states = random_states(equations, around, spreads[:, None], _RANDOM_STATE, random)
        if states.size:
            around = states.cheapest() if 4 * states.size < batch else around
            equations = equations.arranged(states.logs[0, 0], states.shifts[0])
            states = _climbed(equations, _most_promising(equations, states))
        else:
            equations = equations.arranged(equations.center, unchanged, by_flux=bool(round % 2))
        yield equations, states


def _most_promising(equations: LogEquations, states: Candidates) -> Candidates:
    """Return the states of the largest growth, and the one nearest to the model's values."""
    spectra = equations.with_eigenvalues(states.logs[:, 0], states.shifts)[1]
    rates = np.where(_is_focus(spectra), np.maximum(growth(spectra).max(axis=1), -1), -np.inf)
    rates[0] = np.inf
    return states.take(np.argsort(-rates, kind="stable")[:_CLIMBERS])


def _climbed(equations: LogEquations, states: Candidates) -> Candidates:
    """Follow the gradient of the growth along the steady states, until it passes the margin."""
    n, ended = equations.field.size, []
    states, slopes = _measured(equations, states)
    strides, idle = np.full(states.size, _FIRST_STRIDE), np.zeros(states.size)
    for _ in range(_MOST_STEPS):
        is_done = states.margins > MARGIN
        idle += is_done.any()  # The others get only a few more steps.
        going = ~is_done & (states.margins > -np.inf) & (strides > _SHORTEST_STRIDE)
        going &= idle < _PATIENCE
        ended.append(states.take(~going))
        states, slopes, strides, idle = (
            states.take(going),
            slopes[going],
            strides[going],
            idle[going],
        )
        if not states.size or sum((e.margins > MARGIN).sum() for e in ended) >= 3:
            break
        mobility = equations.mobility(states.shifts, slopes[:, n:])
        weights = np.hstack([np.ones((states.size, n)), mobility])
        normals = equations.at(states.logs[:, 0], states.shifts).jacobians * weights[:, None]
        uphill = slopes * weights
        uphill -= least_squares(normals, (normals @ uphill[..., None])[..., 0], equations.effort)
        uphill *= strides[:, None] / abs(uphill).max(axis=1, keepdims=True)
        ahead = candidates(states.logs + uphill[:, None, :n], states.shifts + uphill[:, n:])
        ahead, is_steady = solve(equations, ahead, equations.movable, _BACK_TO_STEADY)
        ahead, new_slopes = _measured(equations, states.updated(ahead, is_steady))
        gains = np.where(is_steady, ahead.margins - states.margins, -np.inf)
        is_better = gains > 0
        is_slow = gains < _LEAST_GAIN * abs(np.maximum(states.margins, -1))
        idle = np.where(is_better, (idle + 1) * is_slow, idle + 0.5)
        strides = np.where(is_better, np.minimum(1.5 * strides, _LONGEST_STRIDE), strides / 3)
        states = states.updated(ahead, is_better)
        slopes = np.where(is_better[:, None], new_slopes, slopes)
    return joined([*ended, states])


def _measured(equations: LogEquations, states: Candidates) -> tuple[Candidates, Array]:
    """Return the states with their growth as the margin, or −∞ if unfit, and its derivatives."""
    pairs, inputs = _pairs(equations, states.logs, states.shifts)
    rates, slopes = _growth_and_slopes(pairs, inputs)
    is_fit = _is_focus(pairs.spectra) & np.isfinite(rates[:, 0] + slopes.sum(axis=1))
    return states._replace(margins=np.where(is_fit, rates[:, 0], -np.inf)), slopes
