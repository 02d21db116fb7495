"""Which quantities a formula needs, by way of rules, laws and initial assignments."""

from collections.abc import Iterable

from ..crn.formula import reachable, with_readers
from .declarations import Declarations, Math, ids_read


def needed_ids(model: Declarations, formulas: Iterable["Math | int | None"]) -> set[str]:
    """Return the ids that these formulas read, directly or not. Initial values are not followed
    for variables, since the rates do not depend on them."""
    found = reachable(
        (id for math in formulas for id in ids_read(math)),
        lambda id: _defined_by(model, id, id in model.reacting or id in model.rate_rules),
    )
    return set(found)


def readers(model: Declarations, ids: Iterable[str]) -> set[str]:
    """Return these ids, and those whose values are computed from one of them."""
    every = (*model.quantities, *model.reactions)
    return with_readers(ids, [(id, x) for id in every for x in _defined_by(model, id, False)])


def _defined_by(model: Declarations, id: str, is_variable: bool) -> Iterable[str]:
    if id not in model.quantities:
        return ids_read(model.reactions[id].law) if id in model.reactions else ()
    math = model.assignment_rules.get(
        id, None if is_variable else model.initial_assignments.get(id)
    )
    return filter(None, [*ids_read(math), model.quantities[id].compartment])
