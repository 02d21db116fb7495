"""How far each claim reaches: under which assumptions, and for which parameter values."""

from collections.abc import Iterator, Sequence

from ....crn.claims import ClaimScope, Classes, show_modifiers
from ....crn.complexes import Vector
from ....crn.formula import Formula, show_formula
from ....crn.model import Model
from ....crn.notation import counted, show_some, show_sum
from ....crn.parameters import Symbols
from ....crn.results import Analysis, Validity, Verdict
from ..causes.wording import reason_text
from ..json_values import Json
from ..text import Line
from ..wording import for_display
from .section import Section


def validity(holds: Validity | None, symbols: Symbols | None = None) -> str:
    """Return the sentence on the parameter values for which a realization is valid."""
    if holds is None:
        return "The rates are numeric: they are valid for the current parameter values."
    conditions = _show_conditions([for_display(c, symbols or {}) for c in holds.conditions])
    if holds.scope == "always":
        return "Valid for all positive parameter values."
    if holds.scope == "region":
        return f"Valid while {conditions}."
    if holds.scope == "special":
        return f"A special case, valid only while {conditions}."
    return "Valid for the current parameter values; for which others is not known."


def why(verdict: Verdict, model: Model) -> str:
    """Return why a verdict is no or not decided, and for which values. A yes gives ""."""
    return reason_text(verdict.reason) + reach(verdict, model) if verdict.reason else ""


def reach(verdict: Verdict, model: Model) -> str:
    """Return a further sentence if a no holds at other parameter values too, and else ""."""
    if verdict.reason and verdict.reason.for_all_values and model.system and model.system.symbols:
        # At other values than those made up, the reason may be another.
        lead = "It is a no" if model.generic_constants else "This holds"
        return f" {lead} for all positive parameter values."
    if verdict.exists is False and model.generic_constants:
        return f" It is a no for all positive values of {show_some(model.generic_constants)}."
    return ""


def claim_limits(scope: ClaimScope) -> Iterator[str]:
    """Yield a sentence for each way in which a claim is not about the model's own equations."""
    if scope.rates_assumed:
        yield "That is for the assumed mass action, not for the model's own laws."
    if scope.lost_modifiers:
        yield (
            f"Mass action drops the effect of {show_modifiers(scope.lost_modifiers)}, so the "
            "model itself may behave quite differently."
        )
    if scope.ignored_events:
        events = counted(len(scope.ignored_events), "event")
        yield f"That is without the model's {events}: {show_some(scope.ignored_events)}."
    if scope.time_frozen:
        yield f"That is {_frozen(scope)}."
    if scope.clamped:
        yield f"That is with {show_some(scope.clamped)} clamped."
    if scope.fixed:
        values = "their initial values" if scope.fixed[1:] else "its initial value"
        yield f"That is with {show_some(scope.fixed)} fixed at {values}."
    if scope.totals:
        totals = show_some(map(show_formula, scope.totals))
        yield f"That is with the laws dividing by the initial value of {totals}, for any totals."
    if scope.dropped:
        dropped = show_some(scope.dropped)
        yield f"That is for the reduced system, without {dropped}, which may never settle."


def _frozen(scope: ClaimScope) -> str:
    return (
        "with inputs at their final values" if scope.final_inputs else "with time held at one value"
    )


def premises(model: Model) -> list[str]:
    """Return a clause to follow "That is" for each assumption, other than the reduction."""
    scope, clauses = model.scope, []
    if scope.rates_assumed:
        lost = scope.lost_modifiers
        drops = f", which drops the effect of {show_modifiers(lost)}" if lost else ""
        clauses.append(f"for mass action in place of the model's laws{drops}")
    if scope.ignored_events:
        clauses.append("with the events left out")
    if scope.time_frozen:
        clauses.append(_frozen(scope))
    if scope.clamped:
        clauses.append(f"with {show_some(scope.clamped)} clamped")
    return clauses


def for_which_values(conditions: Sequence[Formula] | None, scope: ClaimScope) -> Iterator[str]:
    """Yield the values for which a yes holds, if it was found at generic ones."""
    if not scope.generic_constants:
        return
    names = show_some(scope.generic_constants)
    if conditions is None:
        yield f"That is at made-up values of {names}; for which others is not known."
    elif conditions:
        yield f"That depends on the values: it holds while {_show_conditions(conditions)}."
    else:
        yield f"That holds for all positive values of {names}."


def for_which_totals(classes: Classes | None) -> str:
    """Return the start of a sentence that holds in each positive compatibility class."""
    if classes is None or classes.laws is None:
        return "For any conserved totals that positive amounts can have, there is"
    if not classes.laws:
        return "Nothing is conserved, and there is"
    totals = "totals" if classes.laws[1:] else "total"
    laws = show_some(map(show_law, classes.laws))
    return f"For any {totals} {laws} that positive amounts can have, there is"


def class_limits(classes: Classes) -> Iterator[str]:
    """Yield a warning if the model starts outside all the classes that a theorem speaks of."""
    if classes.empty_pool:
        yield (
            f"The model's own totals allow no positive state, as {show_law(classes.empty_pool)} "
            "starts at zero or less. So nothing is claimed about runs from its initial values."
        )


def negative_start(variables: Sequence[str]) -> Iterator[str]:
    """Yield a warning if a variable starts below zero, where no claim applies."""
    if variables:
        verb = "start" if variables[1:] else "starts"
        yield f"Only positive states are covered, and {show_some(variables)} {verb} negative."


def show_law(weights: Vector) -> str:
    """Return a conserved sum as text, such as `A + 2*B`."""
    text = show_sum((n, x) for x, n in weights.items())
    return text if len(text) <= 200 else f"a weighted sum of {show_some(weights)}"


def scope_json(scope: ClaimScope) -> Json:
    return {
        "rates_assumed": scope.rates_assumed,
        "lost_modifiers": {id: list(names) for id, names in scope.lost_modifiers.items()},
        "fixed": list(scope.fixed),
        "dropped": list(scope.dropped),
        "ignored_events": list(scope.ignored_events),
        "time_frozen": scope.time_frozen,
        "made_up": list(scope.generic_constants),
        **({"clamped": list(scope.clamped)} if scope.clamped else {}),
        **({"totals": list(map(show_formula, scope.totals))} if scope.totals else {}),
    }


def _show_conditions(conditions: Sequence[Formula]) -> str:
    return show_some([show_formula(c) for c in conditions], most=12)


def assumed(assumption: str) -> Line:
    return Line(assumption, "Assumed  ", "yellow")


def _header(analysis: Analysis) -> Iterator[Line]:
    for assumption in analysis.model.assumptions:
        yield assumed(assumption)


SECTION = Section(
    header=_header,
    json=lambda analysis: {"scope": scope_json(analysis.model.scope)},
    note=lambda analysis: analysis.model.assumptions,
    cells=lambda analysis: {"assumptions": " ".join(analysis.model.assumptions)},
)
