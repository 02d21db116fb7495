"""What to vary and what to show, where the user does not say."""

from collections.abc import Sequence

import numpy as np

from ...algebra.effort import Effort
from ...crn.diagram import Axis, Branch
from ...crn.rationals import to_fmpqs
from ...crn.steady_states import SteadyStateAnalysis
from ..numerics import Equations
from .axis import value_at
from .control_parameter import acting_values, current_value


def candidates(analysis: SteadyStateAnalysis, effort: Effort) -> list[str]:
    """The ids that may show a switch, the most promising first.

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
    sensitivities = dict(zip(ids, _sensitivities(analysis, ids, effort), strict=True))
    ids.sort(key=lambda id: -sensitivities[id])
    most = max(sensitivities.values(), default=0.0)
    inputs = [id for id in ids if kinds[id] == "species" and sensitivities[id] >= most / 20]
    return list(dict.fromkeys([*inputs[:3], *ids]))


@np.errstate(all="ignore")
def _sensitivities(
    analysis: SteadyStateAnalysis, ids: Sequence[str], effort: Effort
) -> list[float]:
    """The size of d log x / d log p at a positive state, unstable if possible, to three digits."""
    states = sorted(analysis.positive_states, key=lambda s: (s.stable is not False, s.spirals_out))
    if not states or not ids or analysis.model.kinetics is None:
        return [0.0] * len(ids)
    equations = Equations(analysis.model.kinetics, ids)
    variables = equations.variables
    effort.spend(
        2_000 + 10 * equations.steps() + len(variables) ** 2 * (len(variables) + len(ids)) // 500
    )
    amounts = np.array([states[0].amounts[x] for x in variables])
    weights = [[float(law.weights.get(x, 0)) for x in variables] for law in analysis.laws]
    laws, at = np.array(weights).reshape(-1, len(variables)), equations.at(amounts)
    totals = laws @ np.nan_to_num(equations.initial_amounts.derivatives(values=equations.values)[0])
    matrix = np.vstack([at.jacobian[0], laws]) * amounts
    sides = np.vstack([-at.by_parameters[0], totals]) * equations.values
    sizes = np.abs(matrix).max(axis=1, keepdims=True) + 1e-300
    if not np.isfinite(matrix).all():
        return [0.0] * len(ids)
    slopes = np.linalg.pinv(matrix / sizes) @ np.nan_to_num(sides / sizes)
    return [float(f"{size:.3g}") for size in np.nan_to_num(np.linalg.norm(slopes, axis=0))]


def most_telling(names: Sequence[str], branches: Sequence[Branch], axis: Axis) -> str:
    """The variable that best keeps the branches apart, and changes most along them."""
    curves = [
        (np.array([p.parameter for p in points]), np.nan_to_num([p.values for p in points]))
        for points, _ in branches
    ]
    sections = []
    for value in (value_at(axis, (i + 0.5) / 24) for i in range(24)):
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
