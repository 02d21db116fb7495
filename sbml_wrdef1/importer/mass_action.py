"""Mass action in place of the laws of a model, and what is lost by that."""

from collections.abc import Collection
from dataclasses import replace

from flint import fmpq

from ..algebra.faults import Fault
from ..crn.claims import reverses_by_flag, show_modifiers
from ..crn.formula import Formula
from ..crn.model import Quantity
from ..crn.namespace import Namespace
from ..crn.spelling import spelled
from .declarations import Declarations, Math, Side
from .dependencies import needed_ids
from .expansion.directions import law_directions


def assume_mass_action(model: Declarations) -> Declarations:
    """Return the model with mass-action laws in amounts, whose new constants have no values."""
    local = set(model.local_ids.values())
    quantities = {id: q for id, q in model.quantities.items() if id not in local}
    names = Namespace({*model.quantities, *model.reactions, *model.functions} - local)

    def flux(name: str, side: Side) -> Math:
        id = names.fresh(name)
        quantities[id] = Quantity(id, "parameter", "constant", constant=True)
        factors: list[Formula] = []
        for species, n in side:
            if isinstance(n, Fault):
                return n
            amount = ("amount", species)
            exponent = fmpq(n) if isinstance(n, int) else n
            factors.append(amount if exponent == fmpq(1) else ("power", amount, exponent))
        return ("times", id, *factors) if factors else id

    directions = law_directions(model)
    reactions = {}
    for id, reaction in model.reactions.items():
        direction = directions.get(id, "both" if reaction.reversible else "forward")
        fluxes = [flux(f"kf_{id}", reaction.reactants)] if direction != "backward" else []
        fluxes += [flux(f"kr_{id}", reaction.products)] if direction != "forward" else []
        law: Math = fluxes[0]
        if faults := [part for part in fluxes if isinstance(part, Fault)]:
            law = faults[0]
        elif direction != "forward":
            law = ("minus", *[part for part in fluxes if not isinstance(part, Fault)])
        reactions[id] = reaction._replace(law=law, reversible=direction == "both", fast=False)
    changed = replace(
        model,
        quantities=quantities,
        reactions=reactions,
        local_ids={},
        initial_assignments={x: m for x, m in model.initial_assignments.items() if x not in local},
        conversion_factors={},
    )
    notes = _notes(model, changed, directions)
    return replace(changed, assumptions=(*model.assumptions, *notes))


def has_modifiers(model: Declarations) -> bool:
    """Tell whether some law reads a variable that is on neither side of its reaction."""
    variables = set(model.variables)
    reactions = model.reactions.values()
    return any(needed_ids(model, [r.law]) & variables - r.species for r in reactions)


def lost_modifiers(model: Declarations, assumed: Declarations) -> dict[str, tuple[str, ...]]:
    """Return, by reaction, the variables that affect it in `model` but not in `assumed`."""
    order = {x: place for place, x in enumerate(model.variables)}
    lost = {}
    for id, reaction in model.reactions.items():
        read = needed_ids(model, [reaction.law, *reaction.modifiers]) & order.keys()
        if read and (names := read - needed_ids(assumed, [assumed.reactions[id].law])):
            lost[id] = tuple(sorted(names, key=order.__getitem__))
    return lost


def _notes(model: Declarations, assumed: Declarations, by_law: Collection[str]) -> list[str]:
    note = "Every law is replaced with mass action on its reaction, with generic rate constants"
    if model.conversion_factors:
        note += " and no conversion factors"
    by_option = spelled(" (`--assume-mass-action`).")
    notes: list[str] = [note + by_option]
    if lost := lost_modifiers(model, assumed):
        notes.append(f"That drops the effect of {show_modifiers(lost)}" + by_option)
    if flagged := [id for id, r in assumed.reactions.items() if r.reversible and id not in by_law]:
        notes.append(reverses_by_flag(flagged))
    return notes
