"""What to vary and what to show, where the user does not say."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ...algebra.effort import Effort
from ...crn.diagram import Axis, Branch
from ...crn.errors import LimitError
from ...crn.rationals import to_fmpqs
from ...crn.steady_states import SteadyStateAnalysis
from ...crn.time_limit import no_time_limit
from ..numerics.functions import quiet
from ..numerics.linear_systems import pseudoinverse
from ..numerics.vector_field import VectorField
from .control_parameter import acting_values, current_value

_SENSITIVE_INPUT, _MOST_INPUTS = 1 / 20, 3
"""So many species go first, if the states have this share of their most sensitivity to them."""
_SECTIONS = 24
"""The gaps between branches are measured at so many values of the parameter."""


@no_time_limit()
def candidates(analysis: SteadyStateAnalysis, effort: Effort) -> list[str]:
    """Return the ids that may show a switch, the most promising first.

    What an experiment can set goes before rate constants: constant species, and totals by their
    largest part. Otherwise a fold is nearest along the value to which a saddle is most sensitive.
    """
    model = analysis.model
    if model.kinetics is None or model.kinetics.graph is None:
        return []
    laws = [to_fmpqs(law.weights) for law in analysis.laws]
    acting = acting_values(model.kinetics.graph, laws)
    kinds = {id: model.quantities[id].kind for id in acting}
    values = {id: current_value(model, id) or 0.0 for id in acting if kinds[id] != "compartment"}
    mains = {max(law, key=lambda x: values.get(x, 0.0)) for law in laws}
    ids = [id for id in values if values[id] and (id in mains or id not in analysis.variables)]
    sensitivities = dict.fromkeys(ids, 0.0)
    with suppress(LimitError):
        sensitivities |= _sensitivities(analysis, ids, effort)
    ids.sort(key=lambda id: -sensitivities[id])
    least = _SENSITIVE_INPUT * max(sensitivities.values(), default=0.0)
    inputs = [id for id in ids if kinds[id] == "species" and sensitivities[id] >= least]
    return list(dict.fromkeys([*inputs[:_MOST_INPUTS], *ids]))


@quiet
def _sensitivities(
    analysis: SteadyStateAnalysis, ids: Sequence[str], effort: Effort
) -> dict[str, float]:
    """Return the size of d log x / d log p at a positive state, unstable if there is one."""
    states = sorted(analysis.positive_states, key=lambda s: (s.stable is not False, s.spirals_out))
    if not states or not ids or analysis.model.kinetics is None:
        return {}
    laws = [to_fmpqs(law.weights) for law in analysis.laws]
    field = VectorField(analysis.model.kinetics, ids, laws, effort)
    at = field.at(amounts := np.array([states[0].amounts[x] for x in field.variables]))
    matrix = np.vstack([at.jacobian[0], field.laws]) * amounts
    sides = np.vstack([-at.by_parameters[0], field.totals()[1][0]]) * field.values
    sizes = abs(matrix).max(axis=1, keepdims=True, initial=1e-300)
    if not np.isfinite(matrix).all():
        return {}
    slopes = np.linalg.norm(
        pseudoinverse(matrix / sizes, effort) @ np.nan_to_num(sides / sizes), axis=0
    )
    # With three digits, rounding errors do not decide between equals.
    return {id: float(f"{x:.3g}") for id, x in zip(ids, np.nan_to_num(slopes), strict=True)}


def clearest_variable(names: Sequence[str], branches: Sequence[Branch], axis: Axis) -> str:
    """Return the variable that best keeps the branches apart, and changes most along them."""
    curves = [
        (np.array([p.parameter for p in points]), np.nan_to_num([p.values for p in points]))
        for points, _ in branches
    ]
    sections = []
    for value in (axis.value_at((i + 0.5) / _SECTIONS) for i in range(_SECTIONS)):
        crossing = [values[:-1][np.diff(positions < value)] for positions, values in curves]
        sections.append(np.sort(np.vstack(crossing), axis=0))
    if not len(sampled := np.vstack(sections)):
        sampled = np.vstack([values for _, values in curves])
    heights = np.abs(sampled).max(axis=0) + 1e-300
    scores = sum(np.ptp(values.clip(-heights, heights), axis=0) for _, values in curves) / heights
    gaps = [np.sqrt(np.diff(s, axis=0) / heights).sum(axis=0) for s in sections if len(s) > 1]
    if gaps:
        scores = scores / len(curves) + 2 * np.mean(gaps, axis=0)
    # Of those that show nearly as well, take an abundant one. Outputs tend to be listed last.
    good = np.flatnonzero(scores >= 0.7 * scores.max())
    return names[int(good[heights[good] >= 0.5 * heights[good].max()][-1])]
