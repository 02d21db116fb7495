"""The options that change what a model declares, before its equations are derived."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import replace

from flint import fmpq

from ..crn.errors import InputError
from ..crn.notation import counted, show_number, show_some
from ..crn.spelling import option, spelled
from .declarations import Declarations, Side, ids_read
from .frozen_time import freeze_time
from .mass_action import assume_mass_action
from .names import known_id, matching_ids
from .options import Options, Value, ValueTable, frozen_time, given_value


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
        model = _with_table(model, table, {known_id(model, x, "set") for x in options.values})
    if options.values:
        model = _with_values(model, options.values)
    if options.clamp:
        model = _clamped(model, clamped_ids(model, options.clamp))
    if options.freeze_time is not None:
        model = freeze_time(model, frozen_time(options.freeze_time))
    return _with_sizes(model, options.assume_mass_action)


def _noted(model: Declarations, sentence: str, why: str) -> tuple[str, ...]:
    return (*model.assumptions, f"{sentence} (" + why + ").")


def _with_table(model: Declarations, table: ValueTable, later: Set[str]) -> Declarations:
    """Return the model with the table's values, except for the `later` ids, which `--set` gives."""
    if table.heading and matching_ids(model, table.heading[1]):
        where, name, cell = table.heading
        given_value(cell, f"{table.name or 'The table'}, {where}: the value for {name}")
    matches = {name: ids for name in table.values if (ids := matching_ids(model, name))}
    used = {name: ids[0] for name, ids in matches.items() if not ids[1:] and ids[0] not in later}
    note = table.account(used, matches)
    if ambiguous := [name for name, ids in matches.items() if ids[1:]]:
        note += f"; names that several quantities have are left out: {show_some(ambiguous)}"
    formulas = {*model.initial_assignments, *model.assignment_rules}
    if defined := [id for id in used.values() if id in formulas]:
        note += f"; it replaces the formulas for {show_some(defined)}"
    values: dict[str, fmpq | float] = {}
    for name, id in used.items():
        value = given_value(table.values[name], name)
        if str(values.setdefault(id, value)) != str(value):
            raise InputError(f"The table gives {id} two values, by its id and its name. Keep one.")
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


def clamped_ids(model: Declarations, names: Sequence[str]) -> tuple[str, ...]:
    """Return the ids for the names given with `--clamp`, in the order of the file."""
    ids = {known_id(model, name, "clamp") for name in names}
    return tuple(id for id in model.quantities if id in ids) if ids else ()


def _clamped(model: Declarations, ids: Sequence[str]) -> Declarations:
    """Return the model in which these stay at their initial values, as boundary species do."""
    quantities, rules = dict(model.quantities), model.assignment_rules
    for id in ids:
        if id not in model.variables and id not in rules and quantities[id].kind != "species":
            raise InputError(
                f"{id} is a constant already, so there is nothing to clamp. "
                + spelled("To give it another value, use `--set`.")
            )
        quantities[id] = replace(quantities[id], boundary=quantities[id].kind == "species")

    def side(pairs: Side) -> Side:
        return [(x, n) for x, n in pairs if x not in ids]

    held = "are held at their initial values" if ids[1:] else "is held at its initial value"
    return replace(
        model,
        quantities=quantities,
        reactions={
            id: r._replace(reactants=side(r.reactants), products=side(r.products))
            for id, r in model.reactions.items()
        },
        initial_assignments={
            **model.initial_assignments,
            **{x: rules[x] for x in ids if x in rules},
        },
        assignment_rules={x: math for x, math in rules.items() if x not in ids},
        rate_rules={x: math for x, math in model.rate_rules.items() if x not in ids},
        assumptions=_noted(model, f"{show_some(ids, 12)} {held}", option("--clamp")),
    )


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
