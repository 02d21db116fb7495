"""Tie a theorem's claim to a model: to its classes, its initial values and its assumptions."""

from dataclasses import replace

from ...algebra.graph_values import Constant, constant_values
from ...crn.claims import ClaimScope, Classes, SteadyStateClaim
from ...crn.complexes import difference
from ...crn.conservation import CompatibilityClass
from ...crn.formula import Formula
from ...crn.kinetics import Kinetics
from ...crn.model import Model
from ...crn.results import Realization
from ...crn.system import Terms
from ..structure.conservation import compatibility_class

MAX_VARIABLES = 300
"""The most variables for which the conservation laws are worked out."""


def in_scope(
    claim: SteadyStateClaim, model: Model, realization: Realization | None = None
) -> SteadyStateClaim:
    """Add the model's assumptions to a claim, and with a realization its classes too."""
    claim = replace(claim, scope=model.scope, negative_start=negative_start(model))
    if realization is None:
        return claim
    conditions = _conditions(claim, realization, model.scope)
    return replace(claim, classes=_classes(model, realization), conditions=conditions)


def negative_start(model: Model) -> tuple[str, ...]:
    """Return the variables whose initial value is below zero."""
    variables = [q for q in model.quantities.values() if q.role == "variable"]
    starts: dict[str, Constant | float] = {q.id: q.value for q in variables if q.formula is None}
    if len(starts) < len(variables) and model.kinetics and (graph := model.kinetics.graph):
        values = constant_values(graph, graph.initial_amounts.values())
        starts = {x: values[place] for x, place in graph.initial_amounts.items()}
    return tuple(x for x, start in starts.items() if start is not None and start < 0)


def _classes(model: Model, realization: Realization) -> Classes:
    """Return the realization's compatibility classes. The written network may conserve less."""
    variables = sum(quantity.role == "variable" for quantity in model.quantities.values())
    if realization.network.rank == variables:
        return Classes(())
    if variables > MAX_VARIABLES or model.kinetics is None:
        return Classes(None)
    own = kinetic_class(model.kinetics, realization)
    return Classes(tuple(law.weights for law in own.laws), own.empty_pool)


def kinetic_class(kinetics: Kinetics, realization: Realization) -> CompatibilityClass:
    """Return the compatibility class of the initial state, under the realization's reactions."""
    scaling = realization.scaling.factors if realization.scaling else {}
    directions: Terms = {
        y: {x: {(): n * scaling.get(x, 1)} for x, n in difference(y, first).items()}
        for first, *others in realization.network.linkage_classes
        for y in others
    }
    return compatibility_class(replace(kinetics, terms=directions))


def _conditions(
    claim: SteadyStateClaim, realization: Realization, scope: ClaimScope
) -> tuple[Formula, ...] | None:
    """Return for which generic values a claim holds. None if unknown, as for complex balance."""
    holds = realization.holds
    if not scope.generic_constants:
        return ()
    if holds is None or holds.scope == "unknown" or claim.theorem == "horn-jackson":
        return None
    return holds.conditions
