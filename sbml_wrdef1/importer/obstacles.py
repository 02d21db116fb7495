"""The obstacles of a model, each with its element, its formula and the way out."""

from collections.abc import Iterator

from ..algebra.faults import Fault
from ..algebra.stand_ins import Cause
from ..crn import spelling
from ..crn.formula import show_formula, substitute
from ..crn.model import Obstacle, Quantity
from ..crn.notation import show_some
from ..crn.spelling import joined, spelled
from .declarations import Declarations, Math
from .expansion.directions import is_placeholder
from .expansion.dynamics import Dynamics, RateSource
from .expansion.reduction import Reduction, droppable
from .mass_action import has_modifiers

_MASS_ACTION = "--assume-mass-action"
_FREEZE_TIME = "--freeze-time T"
_OPTIONS = {
    _MASS_ACTION: spelled("To study the network alone, add `--assume-mass-action`."),
    _FREEZE_TIME: spelled(
        "To hold time at one value, add `--freeze-time T`; inf gives inputs their final values."
    ),
    "--reduce": spelled("No rate reads what it changes, so `--reduce` leaves it out."),
}
_CONSEQUENCES = {
    "non-polynomial": ", so the model is not polynomial",
    "undefined-value": "",
    "time": ", so the equations depend on time",
    "delay": ", so the equations depend on the past",
    "variable-volume": ", whose size changes",
}
_CHANGE_A_VALUE = spelled("Change a value with `--set`.")
_REMEDIES = {
    **dict.fromkeys(["undefined-symbol", "cycle", "invalid-math"], "Correct the model."),
    **dict.fromkeys(["division-by-zero", "undefined-value"], _CHANGE_A_VALUE),
    "missing-value": "Give it one.",
    "too-large": "Simplify the formula.",
    "variable-volume": "Give the compartment a constant size.",
}


def structural_obstacles(model: Declarations) -> Iterator[Obstacle]:
    """Yield the obstacles that do not depend on the rates: events, algebraic rules and the like."""
    yield from model.obstacles
    for event in model.events:
        effect = f"sets {show_some(event.targets)}" if event.targets else "fires"
        yield Obstacle(
            "events",
            event.id,
            f"Event {event.id.removeprefix('event ')} {effect} during a run, which differential "
            + spelled("equations do not describe. To leave the events out, add `--ignore-events`."),
            _shown(event.trigger),
            "--ignore-events",
        )
    for name, math in model.algebraic_rules.items():
        yield Obstacle(
            "algebraic-rule",
            name,
            f"Algebraic rule {name.removeprefix('algebraic rule ')} constrains the model by an "
            "equation that is not solved for any quantity. Write it as an assignment rule.",
            None if isinstance(math, Fault) else f"0 = {_shown(math)}",
        )
    for reaction in model.reactions.values():
        if reaction.fast:
            yield Obstacle(
                "fast",
                reaction.id,
                f"Reaction {reaction.id} is marked as fast, so its law gives an equilibrium, not a "
                "rate. " + _OPTIONS[_MASS_ACTION],
                _shown(reaction.law),
                _MASS_ACTION,
            )


def rate_obstacles(model: Declarations, dynamics: Dynamics) -> Iterator[Obstacle]:
    """Yield what keeps the rates from being polynomial, in the order of the file."""
    parts = dynamics.algebra.parts
    has_rules = any(not source.is_reaction for source in dynamics.not_polynomial)
    unread = droppable(model, dynamics) if has_rules else set()

    failing = [source for source in dynamics.not_polynomial if source.is_reaction]
    # Without its modifiers a model is another one: an oscillator may come out stable.
    has_laws = bool(failing) and all(r.law is not None for r in model.reactions.values())
    loses_modifiers = has_laws and has_modifiers(model)

    def option(source: RateSource) -> str | None:
        if source.is_reaction:
            return _MASS_ACTION if dynamics.reactions is not None and not loses_modifiers else None
        return "--reduce" if source.id in unread else None

    seen: set[str] = set()
    clauses: dict[int, str] = {}
    for source, trouble in dynamics.not_polynomial.items():
        if isinstance(trouble, Fault):
            clause = trouble.clause + (f" (in {trouble.place})" if trouble.place else "")
            yield _obstacle(model, source, trouble.kind, clause, option(source))
            continue
        names = [name for y in trouble if y in dynamics.terms for name, _ in y]
        causes = parts.causes(names)
        lacks_value = causes.pop("missing-value", None)
        for kind, cause in causes.items():
            if id(cause) not in clauses:
                clauses[id(cause)] = _clause(cause)
            advice = option(source)
            if kind == "time" and advice != "--reduce":
                advice = _FREEZE_TIME
            yield _obstacle(model, source, kind, clauses[id(cause)], advice)
        for name in parts.within(names, seen) if lacks_value else ():
            missing = parts[name].causes.get("missing-value")
            if missing and not parts[name].inner and missing.formula not in model.solved_for:
                yield _missing(model, model.quantities[str(missing.formula)], source)


def no_dynamics(model: Declarations, reduction: Reduction) -> Obstacle:
    """Return the obstacle of a model in which nothing changes."""
    if not model.variables:
        message = (
            "The model has no differential equations: no reaction changes a species, and there is "
            "no rate rule. Check which species are marked as boundary or constant."
        )
    elif model.reactions and all(map(is_placeholder, model.reactions.values())):
        message = (
            "The laws are the placeholders of a flux balance model, and give no rates. "
            + _OPTIONS[_MASS_ACTION]
        )
        return Obstacle("no-dynamics", "model", message, option=_MASS_ACTION)
    elif reduction.dropped:
        message = spelled("No variable is left once the model is reduced. Leave out `--reduce`.")
    else:
        message = spelled(
            "Nothing in the model ever changes: each rate is zero, or cancels against others. "
            "If a value that is zero switches the rates off, change it with `--set`."
        )
    return Obstacle("no-dynamics", "model", message)


def oversized(fault: Fault) -> Obstacle:
    """Return the obstacle for a limit that only all the rates together pass."""
    return Obstacle(fault.kind, "model", f"The model {fault.clause}. Simplify its formulas.")


def _obstacle(
    model: Declarations, source: RateSource, kind: str, clause: str, option: str | None
) -> Obstacle:
    remedies = [_REMEDIES.get(kind), _OPTIONS.get(option or "")]
    message = joined(" ", [f"{_subject(source)} {clause}.", *remedies])
    return Obstacle(kind, source.id, message, _formula(model, source), option)


def _missing(model: Declarations, quantity: Quantity, source: RateSource) -> Obstacle:
    what = {"compartment": "size", "species": "initial value", "parameter": "value"}[quantity.kind]
    finite = "" if quantity.value is None else "finite "
    way_out = spelling.option("--set", f"{quantity.id}=VALUE")
    return Obstacle(
        "missing-value",
        quantity.id,
        f"{_subject(source)} needs {quantity.kind} {quantity.id}, which has no {finite}{what}. "
        "To give it one, add " + way_out + ".",
        _formula(model, source),
        way_out,
    )


def _subject(source: RateSource) -> str:
    return f"Reaction {source.id}" if source.is_reaction else f"The rate rule for {source.id}"


def _formula(model: Declarations, source: RateSource) -> str | None:
    id = source.id
    return _shown(model.reactions[id].law if source.is_reaction else model.rate_rules[id])


def _clause(cause: Cause) -> str:
    # A part of a function's body is shown in the ids that the function was called with.
    called = {name: id for name, id in (cause.scope or {}).items() if isinstance(id, str)}
    formula = substitute(cause.formula, called) if called else cause.formula
    return f"{cause.verb} {_shown(formula, 120)}{_CONSEQUENCES[cause.kind]}"


def _shown(math: "Math | None", most: int = 2_000) -> str | None:
    if math is None or isinstance(math, Fault):
        return None
    text = show_formula(math)
    return text if len(text) <= most else text[: most - 4] + " ..."
