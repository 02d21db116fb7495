"""`--freeze-time`: the model with time held at one value. Initial assignments still see time 0."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from flint import fmpq

from ..algebra.faults import Fault
from ..crn.formula import Formula, reachable, with_readers
from ..crn.model import Function, Quantity
from ..crn.namespace import Namespace
from ..crn.notation import show_number, show_some
from ..crn.spelling import spelled
from .declarations import Declarations, Math, Side
from .final_values import TIME, FinalValues, names_in


def freeze_time(model: Declarations, time: fmpq | float) -> Declarations:
    """Return the model with this time, which may be infinite, in its rules and rates."""
    if not any(TIME in names_in(math) for math in model.formulas()):
        return model
    model = _with_own_start(model)
    if isinstance(time, float):
        return _at_final_values(model)
    held: dict[str, Formula] = {TIME: time}
    note = f"Time is held at {show_number(time)}" + spelled(
        " in all rates and rules (`--freeze-time`)."
    )
    return replace(
        _with_formulas(model, lambda _, math: _replaced(math, held)),
        functions={id: _with_body(f, id, held) for id, f in model.functions.items()},
        assumptions=(*model.assumptions, note),
    )


def _at_final_values(model: Declarations) -> Declarations:
    final = FinalValues(model, _timed(model))
    model = _with_formulas(
        model, lambda id, math: final.of_definition(id, math) if id else final.of(math)
    )
    timed = _timed(model)
    left = [id for id in model.reactions if id in timed]
    left += [x for x, math in model.rate_rules.items() if not timed.isdisjoint(names_in(math))]
    note = spelled("Inputs that change with time are at their final values (`--freeze-time inf`).")
    if left:
        note += f" None was found for the rates of {show_some(left)}."
    return replace(model, assumptions=(*model.assumptions, note))


def _with_formulas(model: Declarations, new: Callable[[str, Math], Math]) -> Declarations:
    """Return the model with other rules, laws and stoichiometries.

    `new` gets the id whose value a formula gives, if there is one, and the formula.
    """

    def side(pairs: Side) -> Side:
        return [(x, n if isinstance(n, int) else new("", n)) for x, n in pairs]

    reactions = {
        id: reaction._replace(
            reactants=side(reaction.reactants),
            products=side(reaction.products),
            law=None if reaction.law is None else new(id, reaction.law),
        )
        for id, reaction in model.reactions.items()
    }
    return replace(
        model,
        reactions=reactions,
        assignment_rules={x: new(x, math) for x, math in model.assignment_rules.items()},
        rate_rules={x: new("", math) for x, math in model.rate_rules.items()},
    )


def _definitions(model: Declarations) -> dict[str, Math]:
    return {
        **{id: r.law for id, r in model.reactions.items() if r.law is not None},
        **{id: f.body for id, f in model.functions.items() if isinstance(f, Function)},
        **model.assignment_rules,
    }


def _timed(model: Declarations) -> set[str]:
    """Return time, and the rules, laws and functions that read it, directly or not."""
    definitions = _definitions(model).items()
    return with_readers([TIME], [(id, x) for id, math in definitions for x in names_in(math)])


def _with_own_start(model: Declarations) -> Declarations:
    """Give initial assignments copies, at time 0, of the rules and functions that read time."""
    definitions = _definitions(model)
    at_start = {name for math in model.initial_assignments.values() for name in names_in(math)}
    read = reachable(at_start, lambda id: names_in(definitions.get(id)))
    copied = sorted(_timed(model).intersection(read) - {TIME})
    namespace = Namespace([*model.quantities, *model.reactions, *model.functions])
    start: dict[str, Formula] = {TIME: fmpq(0)}
    start |= {id: namespace.fresh(f"{id}_at_start") for id in copied}
    quantities, functions = dict(model.quantities), dict(model.functions)
    initial = {x: _replaced(math, start) for x, math in model.initial_assignments.items()}
    for id in copied:
        copy = str(start[id])
        if id in model.functions:
            functions[copy] = _with_body(model.functions[id], copy, start)
        else:
            quantities[copy] = Quantity(copy, "parameter", "constant", constant=True)
            initial[copy] = _replaced(definitions[id], start)
    return replace(model, quantities=quantities, functions=functions, initial_assignments=initial)


def _with_body(function: Function | Fault, id: str, new: Mapping[str, Formula]) -> Function | Fault:
    if isinstance(function, Fault):
        return function
    free = {x: new[x] for x in names_in(function.body) if x in new and x not in function.arguments}
    return replace(function, id=id, body=_substituted(function.body, free))


def _replaced(math: Math, new: Mapping[str, Formula]) -> Math:
    return math if isinstance(math, Fault) else _substituted(math, new)


def _substituted(formula: Formula, new: Mapping[str, Formula]) -> Formula:
    if isinstance(formula, str):
        return new.get(formula, formula)
    if not isinstance(formula, tuple) or formula[0] in ("amount", "rateOf"):
        return formula
    if formula[0] == "time":
        return new[TIME]
    return (formula[0], *[_substituted(argument, new) for argument in formula[1:]])
