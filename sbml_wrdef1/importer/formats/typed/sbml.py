"""A typed model as SBML Level 3 Version 2, with amounts in one compartment of size 1."""

from dataclasses import replace
from math import inf

from flint import fmpq

from ....crn.formula import Formula, ids_in
from ....crn.model import Quantity
from ....crn.namespace import Namespace
from ....crn.notation import as_decimal
from ....crn.sbml.contents import WrittenModel
from ....crn.sbml.writer import sbml_document
from .meaning import TypedModel


def as_sbml(model: TypedModel) -> bytes:
    """Return the model as a file. Each name that is no species and no label is a parameter."""
    laws = [reaction.law for reaction in model.reactions]
    formulas = [*model.rate_rules.values(), *model.rules.values(), *laws, *model.values.values()]
    read = [id for formula in formulas for id in ids_in(formula)]
    labels = {reaction.id for reaction in model.reactions}
    ids = dict.fromkeys([*model.species, *model.rate_rules, *model.rules, *read, *model.values])
    names = Namespace([*ids, *labels])
    home = names.fresh("compartment_1")
    quantities = {home: Quantity(home, "compartment", "constant", fmpq(1), dimensions=fmpq(3))}
    quantities |= {id: _quantity(id, model, home) for id in ids if id not in labels}
    reactions = [
        r._replace(id=r.id or names.fresh(f"R{n}")) for n, r in enumerate(model.reactions, 1)
    ]
    written = WrittenModel(
        quantities,
        model.rate_rules,
        reactions,
        events=model.events,
        algebraic_rules=model.algebraic_rules,
        solved=model.solved,
    )
    return sbml_document(written, 3, 2, verbatim=True, stoichiometry_id="{species}_in_{reaction}")


def _quantity(id: str, model: TypedModel, home: str) -> Quantity:
    value = _literal(model.values.get(id))
    formula = model.rules.get(id, model.values.get(id)) if value is None else None
    found = Quantity(id, "parameter", "rule" if id in model.rules else "constant", value, formula)
    if id not in model.species:
        return found
    found = replace(found, kind="species", compartment=home, boundary=model.species[id])
    return replace(found, value_is_amount=True, symbol_is_amount=True)


def _literal(formula: "Formula | None") -> fmpq | float | None:
    """Return the formula's value if it is a number that an attribute can hold, and else None."""
    match formula:
        case fmpq() if as_decimal(formula) is not None:
            return formula
        case ("minus", fmpq() as number):
            return _literal(-number)
    return inf if formula == ("infinity",) else None
