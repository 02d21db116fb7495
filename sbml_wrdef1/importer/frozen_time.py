"""`--freeze-time`: the model with time held at one value. Initial assignments still see time 0."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from flint import fmpq

from ..algebra.faults import Fault
from ..crn.formula import Formula, reachable, with_readers
from ..crn.model import Function, Quantity
from ..crn.namespace import Namespace
from ..crn.notation import show_number
from ..crn.spelling import spelled
from .declarations import Declarations, Math, Side

_TIME = "(time)"
"""Stands for time among ids, none of which has brackets."""


def freeze_time(model: Declarations, time: fmpq) -> Declarations:
    """Return the model with this number for time in its rules, laws and stoichiometries."""
    if not any(_TIME in _names_in(math) for math in model.formulas()):
        return model
    model = _with_own_start(model)
    held: dict[str, Formula] = {_TIME: time}

    def side(pairs: Side) -> Side:
        return [(x, n if isinstance(n, int) else _replaced(n, held)) for x, n in pairs]

    reactions = {
        id: reaction._replace(
            reactants=side(reaction.reactants),
            products=side(reaction.products),
            law=None if reaction.law is None else _replaced(reaction.law, held),
        )
        for id, reaction in model.reactions.items()
    }
    note = f"Time is held at {show_number(time)}" + spelled(
        " in all rates and rules (`--freeze-time`)."
    )
    return replace(
        model,
        reactions=reactions,
        functions={id: _with_body(f, id, held) for id, f in model.functions.items()},
        assignment_rules={x: _replaced(m, held) for x, m in model.assignment_rules.items()},
        rate_rules={x: _replaced(m, held) for x, m in model.rate_rules.items()},
        assumptions=(*model.assumptions, note),
    )


def _with_own_start(model: Declarations) -> Declarations:
    """Give initial assignments copies, at time 0, of the rules and functions that read time."""
    definitions: dict[str, Math] = {
        **{id: r.law for id, r in model.reactions.items() if r.law is not None},
        **{id: f.body for id, f in model.functions.items() if isinstance(f, Function)},
        **model.assignment_rules,
    }
    reads = {id: set(_names_in(math)) for id, math in definitions.items()}
    at_start = {name for math in model.initial_assignments.values() for name in _names_in(math)}
    timed = with_readers([_TIME], [(id, name) for id, names in reads.items() for name in names])
    copied = sorted(timed.intersection(reachable(at_start, lambda id: reads.get(id, ()))) - {_TIME})
    namespace = Namespace([*model.quantities, *model.reactions, *model.functions])
    start: dict[str, Formula] = {_TIME: fmpq(0)}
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


def _names_in(math: "Math | int | None") -> Iterator[str]:
    """Yield the quantities and functions that a formula reads, and time."""
    pending = [math]
    while pending:
        node = pending.pop()
        if isinstance(node, str):
            yield node
        elif isinstance(node, tuple):
            pending += [_TIME] if node[0] == "time" else node[1:]


def _with_body(function: Function | Fault, id: str, new: Mapping[str, Formula]) -> Function | Fault:
    if isinstance(function, Fault):
        return function
    free = {x: new[x] for x in _names_in(function.body) if x in new and x not in function.arguments}
    return replace(function, id=id, body=_substituted(function.body, free))


def _replaced(math: Math, new: Mapping[str, Formula]) -> Math:
    return math if isinstance(math, Fault) else _substituted(math, new)


def _substituted(formula: Formula, new: Mapping[str, Formula]) -> Formula:
    if isinstance(formula, str):
        return new.get(formula, formula)
    if not isinstance(formula, tuple) or formula[0] in ("amount", "rateOf"):
        return formula
    if formula[0] == "time":
        return new[_TIME]
    return (formula[0], *[_substituted(argument, new) for argument in formula[1:]])
