"""A first pass over a wide range, which finds a range and a parameter worth a diagram."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ...algebra.effort import Effort
from ...crn.diagram import Axis
from ...crn.errors import InputError, LimitError, UnsupportedError
from ...crn.steady_states import SteadyStateAnalysis
from .axis import fitted_axis, wide_axis
from .branches import ROUGH, trace_branches
from .control_parameter import ControlParameter, control_parameter
from .labels import total_of
from .seeds import Seed, sample_values, seeds_at, seeds_of

_MAX_CANDIDATES, _WIDE_SAMPLES, _NEAR_SAMPLES = 8, 4, 16
"""So many ids and values are tried. Each costs about as much as a short branch."""


class Survey(NamedTuple):
    """The values at which bifurcations were found, and an axis that shows them."""

    control: ControlParameter
    axis: Axis
    folds: list[float]
    others: list[float]
    """The Hopf points and branch points."""
    seeds: list[Seed]
    """Some states of each branch that comes into the range of the axis."""


def typical_value(control: ControlParameter) -> float:
    """Return a scale for a value that is zero in the model."""
    total = total_of(control)
    return abs(total.offset / total.slope) if total and total.offset else 1.0


def wide_seeds(control: ControlParameter, effort: Effort) -> list[Seed]:
    """Return states across the wide range. If it has none, look nearer."""
    typical = typical_value(control)
    wide, near = wide_axis(control.current, typical), fitted_axis(control.current, typical, [])
    seeds = seeds_at(control, sample_values(wide, _WIDE_SAMPLES), effort)
    return seeds or seeds_at(control, sample_values(near, _NEAR_SAMPLES), effort)


def survey(control: ControlParameter, seeds: list[Seed], effort: Effort, *, whole: bool) -> Survey:
    """Follow the branches through the seeds, over some orders of magnitude of the parameter."""
    typical = typical_value(control)
    wide = wide_axis(control.current, typical)
    branches, _ = trace_branches(control, wide, seeds, effort, whole=whole, boldness=ROUGH)
    folds, hopf_points, crossings = (
        [value for branch in branches for value in branch.values(kind)]
        for kind in ("fold", "hopf", "branch-point")
    )
    crossings += [b.family.coordinates.values(z).item() for b in branches for z in b.ends_at_zero()]
    axis, starts = fitted_axis(control.current, typical, folds + hopf_points or crossings), []
    for branch in branches:
        states = map(Seed, branch.values(), branch.amounts())
        inside = [
            seed
            for seed, marked in zip(states, branch.marked, strict=True)
            if axis.low < seed.value < axis.high and not marked.bifurcation
        ]
        starts += inside[len(inside) // 8 :: len(inside) // 4 + 1]
    return Survey(control, axis, folds, hopf_points + crossings, starts)


def best_survey(analysis: SteadyStateAnalysis, ids: Sequence[str], effort: Effort) -> Survey | None:
    """Survey these ids until one has folds on both sides of its value, and return the best."""
    best, best_score = None, (-1, False, False)
    with suppress(LimitError):
        for id in ids[:_MAX_CANDIDATES]:
            try:
                control = control_parameter(analysis.model, id, None, effort)
            except (InputError, UnsupportedError):
                continue
            seeds = seeds_of(control, control.current, analysis.search)
            # Unstable states with zeros are many, and take no part in a switch.
            seeds = [seed for seed in seeds if seed.stable or seed.amounts.all()] or seeds
            found = survey(control, seeds, effort, whole=False)
            sides = {fold > (control.current or 0) for fold in found.folds}
            if (score := (len(sides), bool(found.others), bool(found.seeds))) > best_score:
                best, best_score = found, score
            if len(sides) == 2 or ((sides or found.others) and len(analysis.search.proved) < 2):
                break
    return best
