"""Everything that a realized file holds, put together from the source and the realization."""

from dataclasses import replace

from ....crn.model import Model
from ....crn.namespace import Namespace
from ....crn.results import Realization
from ....crn.sbml.contents import WrittenModel
from . import provenance
from .constraints import as_constraint, without_long_conditions
from .equivalence import is_factor_or_denominator, written_equivalence
from .kinetic_laws import MassActionLaws, is_rate_constant
from .notes import without_stale_parts
from .quantities import Quantities, carried_over, without_unread
from .rates_of_change import RatesOfChange
from .rdf import as_derived
from .repairs import repaired
from .rewriting import Rewriter
from .translated_laws import translated_classes
from .units import Units


def realized_model(model: Model, realization: Realization) -> WrittenModel:
    """Replace the model's reactions by the realization's, and keep all else that still holds."""
    model = repaired(model)
    system = realization.system_in(model)
    if realization.holds:
        realization = replace(realization, holds=without_long_conditions(realization.holds))
    source = _without_old_constants(model, realization)
    names = Namespace([*source, *[function.id for function in model.functions]])
    model_id = names.fresh(model.id or "realization")
    home = names.fresh("unit_compartment")
    quantities = carried_over(source, system, home, names)
    units = Units(model, quantities, system.variables)
    equivalence = written_equivalence(realization, quantities, system.symbols, names)
    laws = MassActionLaws(quantities, system.symbols, units, home)
    if realization.translation:
        classes = translated_classes(model, realization, quantities, home, names)
    else:
        classes = list(laws.reactions(realization, equivalence, names))
    reactions = [reaction for members in classes for reaction in members]
    quantities |= laws.constants
    quantities |= {parameter.id: parameter for parameter in equivalence.parameters}
    reacting = {id for complex in realization.network.complexes for id, _ in complex}
    changes = RatesOfChange(quantities, reactions, equivalence.factors)
    rate_rules = {x: changes.rate_rule(x) for x in equivalence.factors if x in reacting}
    quantities |= {x: replace(quantities[x], boundary=True) for x in rate_rules}

    rewriter = Rewriter(model.functions, changes.rate_of, names)
    if realization.translation:
        classes = [[r._replace(law=rewriter.number(r.law)) for r in own] for own in classes]
        reactions = [reaction for members in classes for reaction in members]
    conditions = realization.holds.conditions if realization.holds else ()
    constraints = [as_constraint(condition, units.declared) for condition in conditions]
    constraints = [c._replace(test=rewriter.truth(c.test)) for c in constraints]
    optional = {home}
    if realization.formulas is None and not realization.translation:
        # A parameter that nothing reads any more would only invite changes that have no effect.
        optional |= {
            id for id, q in source.items() if (q.kind, q.role) == ("parameter", "constant")
        }
    gone = {reaction.id for reaction in model.reactions or ()} - source.keys()
    kept = without_unread(quantities, optional, [])
    for id, q in kept.items():
        if isinstance(q.formula, tuple):
            q = kept[id] = replace(q, formula=rewriter.number(q.formula))
        if q.label.notes or q.label.annotation:
            kept[id] = replace(q, label=without_stale_parts(q.label, gone))

    idle = [id for id in system.variables if id not in reacting]
    note = provenance.note(model, realization, classes, equivalence)
    label = as_derived(without_stale_parts(model.label, gone, note))
    ours = provenance.annotation(model, realization, classes, equivalence, idle)
    return WrittenModel(
        kept,
        rate_rules,
        reactions,
        model_id,
        replace(label, annotation=label.annotation + ours),
        units.of_model,
        [replace(d, label=without_stale_parts(d.label, gone)) for d in units.definitions],
        [replace(f, label=without_stale_parts(f.label, gone)) for f in rewriter.functions.values()],
        constraints,
        laws.pure_numbers,
        classes,
        idle,
    )


def _without_old_constants(model: Model, realization: Realization) -> Quantities:
    """Return the quantities, less the parameters of an earlier realization that are not read."""
    old = {
        id
        for id, q in model.quantities.items()
        if is_rate_constant(q) or is_factor_or_denominator(q)
    }
    if not old or realization.translation:
        return model.quantities
    symbols = realization.system_in(model).symbols
    coefficients = list((realization.formulas or {}).values())
    if realization.scaling:
        coefficients += (realization.scaling.formulas or {}).values()
    read = {id for coefficient in coefficients for product in coefficient for id, _ in product}
    formulas = [symbols[id].formula or id for id in read]
    if realization.denominator:
        formulas.append(realization.denominator.formula(symbols))
    conditions = realization.holds.conditions if realization.holds else ()
    return without_unread(model.quantities, old, [*formulas, *conditions])
