"""The words, the JSON and the LaTeX for the thresholds of invasion."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ....crn.formula import ids_in, show_formula
from ....crn.long_run import LongRunAnalysis
from ....crn.rationals import to_fmpq
from ....crn.spelling import spelled
from ....crn.thresholds import Threshold
from ..answer import Part
from ..json_values import Json
from ..steady_states.phrases import agreeing, decimal, listed, named
from ..text import more_in_json
from ..wording import for_display
from .topic import Topic

MAX_THRESHOLDS, MAX_LENGTH = 6, 400
"""The most thresholds shown, and the longest formula. The JSON has all."""

_SHORT = 60
"""The longest formula in the opening."""

_MEANING = (
    "R is the number of new members that one makes while they are rare, so they invade if it is "
    "above 1 (van den Driessche and Watmough 2002). Counting other terms as new changes R, but not "
    "where it is 1."
)
_CUT_SHORT = spelled(
    "A limit stopped the work, so thresholds or formulas may be missing. To allow more, run: "
    "`sbml-wrdef1 long-run MODEL --effort 10`"
)


def thresholds(found: LongRunAnalysis) -> tuple[Threshold, ...]:
    """Return the thresholds, with their formulas as they are shown."""
    shown = []
    for threshold in found.thresholds.found:
        if threshold._tree is not None:
            tree = for_display(threshold._tree, found.model.quantities)
            parameters = {id: n for id, n in threshold.parameters.items() if id in ids_in(tree)}
            shown.append(
                replace(threshold, formula=show_formula(tree), parameters=parameters, _tree=tree)
            )
        else:
            shown.append(threshold)
    return tuple(shown)


def _equation(threshold: Threshold, longest: int) -> str:
    sides = [threshold.formula] if threshold.formula and len(threshold.formula) <= longest else []
    if threshold.value is not None and (value := decimal(threshold.value)) not in sides:
        sides.append(value)
    return " = ".join(["R", *sides])


def _headline(found: LongRunAnalysis) -> str | None:
    every = thresholds(found)
    if found.persistence.persistent.for_all_values and all(
        threshold.value is not None and threshold.value < 1 for threshold in every
    ):
        return None  # Where something always runs out, that it cannot invade adds nothing.
    if len(every) != 1:
        above = sum((threshold.value or 0) > 1 for threshold in every)
        counts = f", {above} of them above 1" * all(t.value is not None for t in every)
        return f"There are {len(every)} thresholds of invasion{counts}." if every else None
    [only], who = every, listed(every[0].absent, 3)
    equation = _equation(only, _SHORT)
    if only.value is None:
        return f"{who} can invade if {equation} is above 1."
    if decimal(only.value) == "1":
        return f"{who} {agreeing(only.absent, 'is', 'are')} at the threshold: {equation}."
    if only.value > 1:
        return f"{who} can invade: {equation}."
    return f"{who} cannot invade{_without_others(found, only)}: {equation}."


def _without_others(found: LongRunAnalysis, threshold: Threshold) -> str:
    """Return a clause on the other siphons that are absent there, whose return may change R."""
    siphons = found.persistence.siphons.critical if found.persistence.siphons else ()
    zeros = {x for x, amount in threshold.amounts.items() if not amount}
    others = dict.fromkeys(x for s in siphons if zeros.issuperset(s.species) for x in s.species)
    return f" without {listed(others, 3)}" if others else ""


def _sentences(found: LongRunAnalysis) -> list[str]:
    return [headline] if (headline := _headline(found)) else []


def _parts(found: LongRunAnalysis) -> Iterator[Part]:
    every = thresholds(found)
    paragraphs = [_paragraph(found, threshold) for threshold in every[:MAX_THRESHOLDS]]
    if len(every) > MAX_THRESHOLDS:
        paragraphs.append(more_in_json(len(every) - MAX_THRESHOLDS))
    paragraphs += [_MEANING] * bool(every) + [_CUT_SHORT] * found.thresholds.is_cut_short
    yield Part("Thresholds", paragraphs=paragraphs)


def _paragraph(found: LongRunAnalysis, threshold: Threshold) -> str:
    state = listed((f"{x} = {decimal(n)}" for x, n in threshold.amounts.items()), 4)
    where = f"Without {named(found.model, threshold.absent)}{f', at {state}' * bool(state)}"
    sentences = [f"{where}: {_equation(threshold, MAX_LENGTH)}."]
    sentences += _remarks(found, threshold)
    return " ".join(sentences)


def _remarks(found: LongRunAnalysis, threshold: Threshold) -> Iterator[str]:
    """Yield what a reader of the formula must know."""
    rates = [
        f"the equation of {id}" if id in found.states.variables else id
        for id in threshold.new_infections
    ]
    yield f"New members come from {listed(rates)}."
    if threshold._tree is None:
        return
    if read := [x for x in found.states.variables if x in ids_in(threshold._tree)]:
        which = "initial amount" if threshold.variables_are == "initial" else "steady amount"
        yield f"{listed(read)} {agreeing(read, f'is the {which}', f'are the {which}s')}."
    if threshold.conditions:
        yield f"The formula is for {listed(threshold.conditions, 4).replace(' == ', ' = ')}."


def thresholds_latex(found: LongRunAnalysis) -> str:
    """Return a display with notes for each threshold."""
    from ...formulas.latex import equals_rounded, formula
    from ..latex.display import display, notes

    pieces = []
    for threshold in thresholds(found):
        sides = [] if threshold._tree is None else [f"= {formula(threshold._tree)}"]
        if threshold.value is not None:
            sides.append(equals_rounded(to_fmpq(Fraction(f"{threshold.value:.15g}"))))
        about = f"{listed(threshold.absent)} can invade if this is above 1."
        pieces.append(display("A threshold", [f"R_0 &{' '.join(sides)}"]))
        pieces.append(notes([" ".join([about, *_remarks(found, threshold)])]))
    return "".join(pieces)


def _json(found: LongRunAnalysis) -> Json:
    return {
        "thresholds": [
            {
                "absent": list(threshold.absent),
                "formula": threshold.formula,
                "value": threshold.value,
                "new_infections": list(threshold.new_infections),
                "amounts": threshold.amounts,
                "variables_are": threshold.variables_are,
                "parameters": threshold.parameters,
                "conditions": list(threshold.conditions),
            }
            for threshold in thresholds(found)
        ]
    }


TOPIC = Topic(_sentences, _headline, _parts, _json, lambda _: {})
