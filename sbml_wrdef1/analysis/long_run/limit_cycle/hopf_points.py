"""From a steady state to a proved Hopf point, by moving one value."""

from collections.abc import Mapping

import numpy as np
from flint import fmpq

from ....crn.formula import with_readers
from ....crn.limit_cycle import HopfPoint
from ....crn.rationals import to_fractions
from ...numerics.hopf import criticality
from ...numerics.operations import as_float
from ...steady_states.witness.candidates import Candidates
from ...steady_states.witness.free_values import FreeValues, kinetics_at
from ...steady_states.witness.log_equations import LogEquations
from ...steady_states.witness.rounding import decimal_near
from ...verifier.hopf_point import Family, proved_crossing
from .spirals import corrected

_DIGITS = 12
_MOST_TRIED, _MOST_PROOFS = 40, 3
"""How many values are moved in turn, and for how many of the nearest points a proof is tried."""


def hopf_point_near(
    equations: LogEquations, free: FreeValues, values: Mapping[str, fmpq], near: Candidates
) -> HopfPoint | None:
    """Return a Hopf point that differs from these values in one, if possible in a changed one."""
    ids, origin = list(free.origin), np.array([*map(as_float, free.origin.values())])
    is_set = np.array([bool(values[id]) for id in ids])
    shifts = np.where(is_set, np.log([as_float(values[id]) for id in ids] / origin), near.shifts[0])
    start = near._replace(shifts=shifts[None], margins=np.zeros(1))
    is_changed = np.array([values[id] != free.origin[id] for id in ids])
    degenerate = None
    for group in is_changed, ~is_changed:
        moved = np.flatnonzero(group & is_set & equations.movable)[:_MOST_TRIED]
        if not len(moved):
            continue
        copies, mobility = start.take([0] * len(moved)), np.eye(len(ids))[moved]
        found, is_valid = corrected(equations, copies, mobility, exact_margins=True)
        distances = abs(found.shifts - shifts).max(axis=1) + found.penalties
        for row in [i for i in np.argsort(distances, kind="stable") if is_valid[i]][:_MOST_PROOFS]:
            j = moved[row]
            value = decimal_near(origin[j] * np.exp(found.shifts[row, j]), _DIGITS)
            point = _proved(equations, free, {**values, ids[j]: value}, ids[j], found.take([row]))
            if point and point.criticality:
                return point
            degenerate = degenerate or point
    return degenerate


def _proved(
    equations: LogEquations, free: FreeValues, values: Mapping[str, fmpq], id: str, near: Candidates
) -> HopfPoint | None:
    changes = free.changes(values) | {id: values[id]}
    kinetics = kinetics_at(free, changes, equations.effort)
    if not kinetics or not kinetics.graph or id not in kinetics.graph.parameters:
        return None
    formulas = [(x, q.formula) for x, q in free.model.quantities.items() if q.formula is not None]
    family = Family(kinetics, free.laws, id, with_readers([id], formulas), equations.effort.spend)
    if (crossing := proved_crossing(family, np.exp(near.logs[0, 0]).tolist())) is None:
        return None
    changes[id] = decimal_near(float(crossing.value / free.attribute(id, fmpq(1))), _DIGITS)
    amounts = np.array([float(x) for x in crossing.state])
    inputs = [as_float(free.attribute(x, n)) for x, n in {**values, id: changes[id]}.items()]
    field = equations.field
    return HopfPoint(
        to_fractions({x: changes[x] for x in free.model.quantities if x in changes}),
        id,
        crossing.unstable_above,
        dict(zip(kinetics.variables, amounts.tolist(), strict=True)),
        2 * np.pi / float(crossing.frequency),
        criticality(field, field.reduction(amounts), amounts, np.array(inputs)),
    )
