"""The sentences in which `verify` reports on two models."""

from collections.abc import Iterator

from flint import fmpq

from ...crn.comparison import CERTAIN_DIGITS, Outcome
from ...crn.notation import counted, show_number, show_rounded, show_some
from ...crn.spelling import spelled
from .text import Line, table

_MAX_SHOWN = 40  # rows of the table, which then fits one screen
_MAX_WIDTH = 60  # letters of a term, which leave room for its two coefficients


def lines(outcome: Outcome, tolerance: float) -> Iterator[Line]:
    """Yield the answer, then what it rests on, then what else differs."""
    rests_on = list(premises(outcome))
    if outcome.differences:
        yield from _differences(outcome)
        if rests_on:
            yield Line("This rests on these premises:")
    else:
        end = ", on these premises:" if rests_on else "."
        same = f"The two models have the same differential equations{_how(outcome, tolerance)}{end}"
        yield Line(same, style="green")
    yield from (Line(premise, "  - ", "yellow") for premise in rests_on)
    yield from (Line(remark, style="yellow") for remark in remarks(outcome))


def premises(outcome: Outcome) -> Iterator[str]:
    """Yield a sentence for each thing that the answer rests on."""
    # Equations that differ do so at positive amounts, where every denominator can be non-zero.
    if outcome.non_negative and not outcome.differences:
        names = outcome.non_negative
        verb = "is" if len(names) == 1 else "are"
        sentence = (
            f"{show_some(names, 12)} {verb} not negative (>= 0), as the reading of an absolute "
            "value, a root or a fractional power assumes."
        )
        if outcome.may_turn_negative:
            sentence += f" But {show_some(outcome.may_turn_negative, 12)} may turn negative."
        yield sentence
    if outcome.has_denominators and not outcome.differences:
        yield "No denominator is zero."
    if outcome.within_rounding and not outcome.differences:
        yield f"Coefficients with irrational constants are equal if {CERTAIN_DIGITS} digits agree."
    yield from outcome.assumptions


def remarks(outcome: Outcome) -> Iterator[str]:
    """Yield a sentence for each difference that does not change the answer."""
    if outcome.sizes:
        sizes = [f"{x} ({_size(a)} and {_size(b)})" for x, (a, b) in outcome.sizes.items()]
        yield (
            "The compartment sizes differ, so equal amounts are different concentrations: "
            f"{show_some(sizes)}."
        )
    if outcome.unshared:
        yield f"Variables of one model only: {show_some(outcome.unshared)}."
    if outcome.initial_values:
        names = show_some(outcome.initial_values)
        yield f"The initial values differ, or are given differently: {names}."


def _how(outcome: Outcome, tolerance: float) -> str:
    amounts = " in amounts" if outcome.sizes else ""
    if tolerance:
        return f"{amounts}, within a relative {tolerance:g}"
    if outcome.rounded:
        return f"{amounts}, once irrational constants are rounded"
    return amounts if amounts or outcome.non_negative else ", exactly"


def _differences(outcome: Outcome) -> Iterator[Line]:
    terms = counted(len(outcome.differences), "term")
    yield Line(f"The differential equations, in amounts, differ in {terms}.", style="bold")
    shown = outcome.differences[:_MAX_SHOWN]
    rows = [[f"{d.variable}'", _cut(d.monomial), show_number(d.a), show_number(d.b)] for d in shown]
    heading = "term" if any("/(" in d.monomial for d in shown) else "monomial"
    yield from table([["equation", heading, "first", "second"], *rows], "  ")
    if outcome.differences[_MAX_SHOWN:]:
        yield Line(spelled("... and more, which `--json` lists."), "  ")


def _cut(term: str) -> str:
    return term if len(term) <= _MAX_WIDTH else f"{term[: _MAX_WIDTH - 3]}..."


def _size(size: fmpq | None) -> str:
    return "no constant size" if size is None else show_rounded(size)
