"""How a model at the values of a witness, and under the options, differs from its file."""

from collections.abc import Mapping
from dataclasses import replace

from flint import fmpq

from ..algebra.faults import Fault
from ..crn.formula import Formula
from ..crn.limit_cycle import CycleWitness
from ..crn.model import Function, Model, Quantity
from ..crn.rationals import to_fmpqs
from ..crn.sbml.contents import WrittenModel
from ..crn.sbml.numbers import GIVEN_DIGITS, SAVED_DIGITS, is_short
from ..crn.sbml.writer import sbml_document
from ..crn.witness import Witness, start_near
from ..exporter.models.realized.quantities import with_short_value
from ..exporter.models.witness.changes import Changes
from ..importer import options as reading
from ..importer.declarations import Declarations, Math
from ..importer.names import matching_ids
from ..importer.overrides import apply_options
from .inputs import Options, reading_options


def at_witness(
    declared: Declarations, model: Model, witness: Witness | CycleWitness, options: Options
) -> Declarations:
    """Return the declarations of `model` with the witness's values and all that a run needs."""
    given = reading_options(options)
    if not declared.reactions:  # Matrices pass over the values that they have no use for.
        known = {id: value for id, value in given.values.items() if matching_ids(declared, id)}
        given = replace(given, values=known)
    assumed = apply_options(declared, given)
    generic = {id: model.quantities[id].value for id in model.generic_constants}
    states = witness.states if isinstance(witness, Witness) else ()
    starts = {
        x: start_near(states, assumed.quantities[x])
        for x in assumed.variables
        if assumed.quantities[x].value is None and x not in assumed.initial_assignments
    }
    values = {**starts, **generic, **to_fmpqs(witness.values)}
    changed = apply_options(assumed, reading.Options(values={k: str(n) for k, n in values.items()}))
    quantities = {
        id: _as_declared(quantity, declared.quantities.get(id), changed)
        for id, quantity in changed.quantities.items()
    }
    return replace(changed, quantities=quantities, assumptions=assumed.assumptions)


def _as_declared(new: Quantity, old: Quantity | None, model: Declarations) -> Quantity:
    """Return the new value as an amount or a concentration like the old one, if that is short."""
    if old is None or old.value is None or new.value_is_amount == old.value_is_amount:
        return new
    size = model.quantities[new.compartment].value
    if new.compartment in model.initial_assignments or new.compartment in model.assignment_rules:
        return new
    if not isinstance(size, fmpq) or not size or not isinstance(new.value, fmpq):
        return new
    value = new.value * size if old.value_is_amount else new.value / size
    if not is_short(value, SAVED_DIGITS):
        return new
    return replace(new, value=value, value_is_amount=old.value_is_amount)


def changes_between(old: Declarations, new: Declarations, new_laws: bool) -> Changes:
    places = {id: name.partition(".")[::2] for name, id in new.local_ids.items()}
    kept = old.quantities.keys() - (set(old.local_ids.values()) - places.keys())
    before, after = _formulas(old), _formulas(new)
    names = {id: name for id, (_, name) in places.items()}
    formulas: dict[tuple[str, str], Formula | Function | None] = {}
    for key in before | after:
        math = after.get(key)
        is_same = math == before.get(key) and not (new_laws and key[0] == "kineticLaw")
        if not is_same and not isinstance(math, Fault):
            formulas[key] = (
                math if isinstance(math, Function | None) else _as_written(math, new, names)
            )
    return Changes(
        values=tuple(
            q for id, q in new.quantities.items() if id in kept and _differs(q, old.quantities[id])
        ),
        local=places,
        added=tuple(q for id, q in new.quantities.items() if id not in kept),
        formulas=formulas,
        new_laws=new_laws,
        without_events=bool(old.events) and not new.events,
        boundary=tuple(
            id for id, q in new.quantities.items() if q.boundary and not old.quantities[id].boundary
        ),
    )


def _differs(new: Quantity, old: Quantity) -> bool:
    is_same = new.value is old.value or (
        type(new.value) is type(old.value) and new.value == old.value
    )
    return not is_same or new.value_is_amount != old.value_is_amount


def _formulas(model: Declarations) -> dict[tuple[str, str], "Math | Function"]:
    by_element: dict[str, Mapping[str, Math | Function]] = {
        "functionDefinition": model.functions,
        "initialAssignment": model.initial_assignments,
        "assignmentRule": model.assignment_rules,
        "rateRule": model.rate_rules,
        "kineticLaw": {id: r.law for id, r in model.reactions.items() if r.law is not None},
    }
    return {(name, id): math for name, by_id in by_element.items() for id, math in by_id.items()}


def _as_written(formula: Formula, model: Declarations, local: Mapping[str, str]) -> Formula:
    """Return the formula with local parameters under their own ids, and amounts spelled out."""
    if isinstance(formula, str):
        return local.get(formula, formula)
    if not isinstance(formula, tuple):
        return formula
    if formula[0] == "amount":
        species = model.quantities[str(formula[1])]
        return (
            species.id if species.symbol_is_amount else ("times", species.id, species.compartment)
        )
    return (formula[0], *[_as_written(part, model, local) for part in formula[1:]])


def sbml_of_equations(model: Declarations) -> bytes:
    """Return the SBML of a model given as SymPy equations or matrices: it has only rate rules."""
    rules = {x: rule for x, rule in model.rate_rules.items() if not isinstance(rule, Fault)}
    quantities = {x: with_short_value(q, GIVEN_DIGITS) for x, q in model.quantities.items()}
    return sbml_document(WrittenModel(quantities, rules))
