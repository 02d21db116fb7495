"""The formulas for the steady states, as text, JSON and LaTeX."""

from collections.abc import Iterator

from ....crn.formula import Formula, show_formula
from ....crn.limits import MAX_FORMULA_SIZE, MAX_FORMULA_TERMS
from ....crn.model import Model
from ....crn.notation import counted, show_number
from ....crn.parametrization import Parametrization, SteadyStateFormulas
from ....crn.spelling import spelled
from ..answer import Part
from ..json_values import Json
from ..text import more_in_json
from ..wording import for_display
from .phrases import agreeing, decimal, label, listed, statements

MAX_SHOWN, MAX_LETTERS = 120, 1_000
"""The most formulas in a report, and the most letters of one. The JSON has them all."""

_MORE_STEPS = spelled("Raise it with `--effort 10`.")
_NO_FORMULAS = {
    "laws": "There are no formulas: they need laws that can be multiplied out, have a value, and "
    "have exact exponents and stoichiometries.",
    "size": f"The formulas are not given, as they have more than {MAX_FORMULA_SIZE:,} symbols.",
    "steps": "The limit on steps stopped the search for formulas. " + _MORE_STEPS,
    "time": spelled("The time limit stopped the formulas. Allow more with `--time-limit`."),
}
_NOT_FURTHER = {
    "size": f"An equation that may multiply out to over {MAX_FORMULA_TERMS} terms is not solved.",
    "steps": "The limit on steps kept more from being solved. " + _MORE_STEPS,
}
_EMPTY = "No positive amounts solve the equations, at any parameter values with the same signs"


def formula_parts(model: Model, found: SteadyStateFormulas) -> list[Part]:
    """Return the parts of a report that give the formulas, and the equations that remain."""
    heading, result = "Formulas for the positive steady states, in amounts", found.parametrization
    if result is None:
        return [Part(heading, paragraphs=[why_no_formulas(found)])]
    opening = " ".join(sentences(model, found))
    if result.is_empty:
        return [Part(heading, paragraphs=[opening])]
    formulas = [*result.constants.items(), *result.formulas]
    remaining: list[tuple[str, Formula]] = [("0", side) for side in result.conditions.values()]
    every = (
        Part(heading, paragraphs=[opening, *[""] * bool(formulas), *_equations(model, formulas)]),
        Part("Equations that remain", paragraphs=_equations(model, remaining)),
    )
    return [part for part in every if part.paragraphs]


def why_no_formulas(found: SteadyStateFormulas) -> str:
    return _NO_FORMULAS[found.limit or "laws"]


def sentences(model: Model, found: SteadyStateFormulas) -> Iterator[str]:
    """Yield what the formulas describe, and what follows from them."""
    result = found.parametrization
    assert result is not None
    needed = [for_display(statement, model.quantities) for statement in result.assumptions]
    if result.is_empty:
        yield _EMPTY + (f", as long as {statements(needed, 12)}." if needed else ".")
        return
    yield _description(result)
    if result.always_has_state:
        number = "at least one, though perhaps not for all totals" if result.free else "exactly one"
        yield f"No formula subtracts, so all parameter values of the same signs give {number}."
    if needed:
        yield f"This holds as long as {statements(needed, 12)}."
    if found.robust:
        amounts = (f"{label(model, x)} = {decimal(n)}" for x, n in found.robust.items())
        yield f"At the current values, each of them has {listed(amounts)}, whatever the totals."
    if found.limit:
        yield _NOT_FURTHER[found.limit]


def _description(found: Parametrization) -> str:
    needs = []
    if remaining := list(found.conditions):
        verb = agreeing(remaining, "holds", "hold")
        needs.append(f"the {counted(len(remaining), 'remaining equation')} {verb}")
    if found.positive:
        needs.append(f"{listed(found.positive)} {agreeing(found.positive, 'is', 'are')} positive")
    if not found.is_defined:
        needs.append("the laws have a value")
    where = f" {'at which' if found.free else 'if'} {listed(needs)}" if needs else ""
    if not found.free:
        return f"The formulas give a positive steady state{where}. There is no other."
    lead = "" if found.formulas else "No variable could be solved for. "
    free = listed(found.free, 12)
    return f"{lead}The positive steady states are given by all positive values of {free}{where}."


def _equations(model: Model, sides: list[tuple[str, Formula]]) -> list[str]:
    lines = []
    for name, formula in sides[:MAX_SHOWN]:
        shown = show_formula(for_display(formula, model.quantities))
        if len(shown) > MAX_LETTERS:
            shown = shown[: shown.rfind(" ", 0, MAX_LETTERS)] + spelled(" ... (whole in `--json`)")
        lines.append(f"{name} = " + shown)
    return lines + [more_in_json(len(sides) - MAX_SHOWN)] * (len(sides) > MAX_SHOWN)


def parametrization_json(found: SteadyStateFormulas) -> Json | None:
    """Return the value of the key `parametrization`. docs/formats.md describes its keys."""
    if (result := found.parametrization) is None:
        return None
    return {
        "free": list(result.free),
        "formulas": [[name, show_formula(formula)] for name, formula in result.formulas],
        "parameters": {id: show_number(value) for id, value in result.parameters.items()},
        "conditions": [show_formula(formula) for formula in result.conditions.values()],
        "positive": list(result.positive),
        "assumptions": [show_formula(statement) for statement in result.assumptions],
        "constants": {id: show_formula(formula) for id, formula in result.constants.items()},
        "robust": dict(found.robust),
        "empty": result.is_empty,
        "always_has_state": result.always_has_state,
    }


def formulas_latex(model: Model, found: SteadyStateFormulas) -> str:
    """Return the formulas and the remaining equations as LaTeX, with their scope."""
    from ...formulas.latex import symbol
    from ...formulas.latex_breaks import terms
    from ..latex.display import display, equations, notes

    result = found.parametrization
    assert result is not None
    sides = [(symbol(name), right) for name, right in (*result.constants.items(), *result.formulas)]
    sides += [("0", right) for right in result.conditions.values()]
    broken = [(left, terms(for_display(right, model.quantities))) for left, right in sides]
    about = f"The positive steady states of {model.title}, in amounts"
    shown = display(about, equations([] if result.is_empty else broken))
    return shown + notes([*sentences(model, found), *model.assumptions])
