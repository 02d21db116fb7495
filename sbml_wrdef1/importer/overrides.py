"""The options that change what a model declares, before its equations are derived."""

from collections.abc import Mapping, Set
from dataclasses import replace

from flint import fmpq

from ..crn.errors import InputError
from ..crn.notation import counted, show_number, show_some
from ..crn.spelling import option, spelled
from .declarations import Declarations, ids_read
from .frozen_time import freeze_time
from .mass_action import assume_mass_action
from .options import Options, Value, ValueTable, exact_value, given_value


def apply_options(model: Declarations, options: Options) -> Declarations:
    """Return the model as changed by all options but `--reduce`."""
    if options.ignore_events and model.events:
        events = show_some([event.id for event in model.events])
        note = f"The model is read without its {counted(len(model.events), 'event')}: {events}"
        assumptions = _noted(model, note, option("--ignore-events"))
        model = replace(model, events=(), assumptions=assumptions)
    if options.assume_mass_action:
        model = assume_mass_action(model)
    for table in options.tables:
        model = _with_table(model, table, {model.local_ids.get(x, x) for x in options.values})
    if options.values:
        model = _with_values(model, options.values)
    if options.freeze_time is not None:
        time = exact_value(options.freeze_time, "The time for " + option("--freeze-time"))
        model = freeze_time(model, time)
    return _with_sizes(model, options.assume_mass_action)


def _noted(model: Declarations, sentence: str, why: str) -> tuple[str, ...]:
    return (*model.assumptions, f"{sentence} (" + why + ").")


def _with_table(model: Declarations, table: ValueTable, later: Set[str]) -> Declarations:
    """Return the model with the table's values, except for the `later` ids, which `--set` gives."""
    ids = {name: model.local_ids.get(name, name) for name in table.values}
    overridden = {name for name, id in ids.items() if id in later and id in model.quantities}
    used = {name: id for name, id in ids.items() if id in model.quantities and id not in later}
    note = table.account(used, overridden)
    formulas = {*model.initial_assignments, *model.assignment_rules}
    if defined := [id for id in used.values() if id in formulas]:
        note += f"; it replaces the formulas for {show_some(defined)}"
    values = {id: given_value(table.values[name], name) for name, id in used.items()}
    return replace(model.with_values(values), assumptions=_noted(model, note, option("--values")))


def _with_values(model: Declarations, given: Mapping[str, Value]) -> Declarations:
    values, notes = {}, {}
    for name in given:
        id = known_id(model, str(name), "set")
        if id in values:
            raise InputError(option("--set") + f" gives {id} two values. Give one.")
        values[id] = value = given_value(given[name], f"The value for {name}")
        quantity, subject, replaced = model.quantities[id], id, ""
        if quantity.kind == "species":
            measure = "amount" if quantity.symbol_is_amount else "concentration"
            subject = f"The initial {measure} of {id}"
        if id in model.initial_assignments:
            replaced = ", in place of its initial assignment"
        if id in model.assignment_rules:
            replaced = ", in place of its assignment rule"
        shown = str(value).upper() if isinstance(value, float) else show_number(value)
        notes[id] = f"{subject} is set to {shown}{replaced}" + spelled(" (`--set`).")
    assumptions = (*model.assumptions, *[notes[id] for id in sorted(notes)])
    return replace(model.with_values(values), assumptions=assumptions)


def known_id(model: Declarations, name: str, purpose: str) -> str:
    """Return the id for a name, which may be `reaction.parameter`, or raise with the nearest."""
    if (id := model.local_ids.get(name, name)) in model.quantities:
        return id
    import difflib

    spellings: dict[str, list[str]] = {}
    for local, id in model.local_ids.items():
        spellings.setdefault(local.partition(".")[2].lower(), []).append(id)
        spellings.setdefault(local.lower(), []).append(id)
    for quantity in model.quantities.values():
        for spelling in {quantity.id.lower(), quantity.label.name.lower()} - {""}:
            spellings.setdefault(spelling, []).append(quantity.id)
    close = difflib.get_close_matches(name.lower()[:200], spellings, n=4, cutoff=0.5)
    nearest = dict.fromkeys(id for spelling in close for id in spellings[spelling])
    problem = f"The model has no parameter, species or compartment {name!r:.80} to {purpose}."
    if nearest:
        raise InputError(f"{problem} The nearest names are: {show_some(nearest)}.")
    raise InputError(f"{problem} It has: {show_some(model.quantities, 12) or 'none'}.")


def _with_sizes(model: Declarations, is_only_network: bool) -> Declarations:
    """Give size 1 to the compartments that have none, as RoadRunner and COPASI do."""
    sizeless = [
        id
        for id, quantity in model.quantities.items()
        if quantity.kind == "compartment"
        and not isinstance(quantity.value, fmpq)
        and quantity.dimensions != fmpq(0)
        and id not in model.initial_assignments
        and id not in model.assignment_rules
    ]
    reason: str = option("--assume-mass-action")
    if sizeless and not is_only_network:
        harmless = _only_in_concentrations(model)
        solved = {id for math in model.algebraic_rules.values() for id in ids_read(math)}
        sizeless = sorted(
            id
            for id in sizeless
            if id in harmless or (model.quantities[id].value is None and id not in solved)
        )
        reason = "no concentration depends on it"
        if not harmless.issuperset(sizeless):
            reason = spelled("as in RoadRunner; `--set` gives another")
    if not sizeless:
        return model
    sized = model.with_values(dict.fromkeys(sizeless, fmpq(1)))
    note = f"Compartments without a size are given size 1: {show_some(sizeless)}"
    return replace(sized, assumptions=_noted(model, note, reason))


def _only_in_concentrations(model: Declarations) -> set[str]:
    """Return the compartments whose size only turns rate rules into amounts."""
    species = [q for q in model.quantities.values() if q.kind == "species"]
    found = {q.compartment for q in species if q.id in model.rate_rules and not q.symbol_is_amount}
    for q in species:
        if q.id in model.reacting or (q.value and q.value_is_amount != q.symbol_is_amount):
            found.discard(q.compartment)
    return found.difference(model.rate_rules, *map(ids_read, model.formulas()))
