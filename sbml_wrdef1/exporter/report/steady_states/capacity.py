"""Whether the model is a switch, or can be one at other values."""

from collections.abc import Iterator, Sequence

from ....crn.formula import Formula
from ....crn.notation import show_rounded
from ....crn.spelling import spelled
from ....crn.steady_states import SteadyStateAnalysis
from ....crn.witness import Witness
from ..wording import THEOREM_NAMES, for_display
from .phrases import in_words, listed, statements

_WITNESS = spelled("`sbml-wrdef1 steady-states MODEL --witness OUT.xml`")


def switch_sentence(found: SteadyStateAnalysis) -> str | None:
    """Return the sentence that says whether the model can have two stable steady states."""
    capacity = found.capacity
    if found.obstacles:
        return None
    stable = [state for state in found.search.proved if state.stable]
    if len(stable) > 1:
        lead = "It can be a switch: at the values below" if found.is_generic else "It is a switch:"
        zeros = sum(not state.positive for state in stable)
        note = f", {in_words(zeros)} of them not positive" if zeros else ""
        if zeros == len(stable):
            note = f", {'neither' if zeros == 2 else 'none'} of them positive"
        return f"{lead} it has {in_words(len(stable))} stable steady states{note}."
    region = found.uniqueness.region
    within = f" with {statements(region, 3)}" if region else ""
    conditions = _conditions(found)
    while_ = f", as long as {statements(conditions)}" if conditions else ""
    if not _fit_the_answer(conditions):
        while_ = ", under the conditions below"
    values = "parameter values or totals" if found.laws else "parameter values"
    if capacity.answer == "none":
        return f"No {values} give it a positive steady state{within}{while_}."
    if capacity.answer == "at-most-one":
        return (
            f"It cannot switch between positive steady states{within}: "
            f"no {values} give it two{while_}."
        )
    if capacity.witness is None:
        which = "any" if found.is_generic else "other"
        return f"Whether {which} values make it a switch is not decided."
    return _with_witness(capacity.witness)


def _conditions(found: SteadyStateAnalysis) -> list[Formula]:
    """Return what the parameters must satisfy, beyond keeping their signs."""
    needed = found.uniqueness.conditions if found.capacity.conditions else ()
    conditions = (c for c in needed if c not in found.uniqueness.region)
    return [for_display(condition, found.model.quantities) for condition in conditions]


def _fit_the_answer(conditions: Sequence[Formula]) -> bool:
    return len(conditions) <= 3 and len(statements(conditions)) <= 80


def _with_witness(witness: Witness) -> str:
    stable = sum(state.stable is True for state in witness.states)
    if not witness.values:
        return "Several steady states can coexist, but two stable ones were not found."
    values = _settings(witness) if len(witness.values) <= 3 else "the values below"
    if stable > 1:
        return f"It can be a switch: with {values} it has {in_words(stable)} stable steady states."
    return (
        f"With {values} it has {in_words(len(witness.states))} positive steady states, but two "
        "stable ones were not found."
    )


def _settings(witness: Witness) -> str:
    return listed(f"{id} = {show_rounded(n)}" for id, n in witness.values.items())


def evidence(found: SteadyStateAnalysis) -> Iterator[str]:
    """Yield the scope of the answer about other values, or the way to get such an answer."""
    capacity = found.capacity
    if capacity.answer in ("none", "at-most-one"):
        conditions = _conditions(found)
        needs = "" if _fit_the_answer(conditions) else f", as long as {statements(conditions, 12)}"
        totals, by = "all totals, and " * bool(found.laws), ""
        if capacity.proof == "theorem" and found.claim:
            by = f" It rests on {THEOREM_NAMES[found.claim.theorem]}."
        yield (
            f"The proof covers {totals}all parameter values that keep their signs{needs}. "
            f"Exponents and stoichiometries stay as they are.{by}"
        )
    elif capacity.witness and capacity.witness.values and found.effort != "until-witness":
        yield "To write the model with such values, run: " + _WITNESS
    elif capacity.answer is None and not found.obstacles:
        if found.uniqueness.at_most_one and not found.uniqueness.region and found.laws:
            yield "At these parameter values, no totals give two positive steady states."
        if found.effort != "until-witness":
            yield (
                "No values with several positive steady states were found. "
                "To search longer, run: " + _WITNESS
            )
        else:
            late = " in the time allowed" * found.out_of_time
            yield f"No values with several positive steady states were found{late}."
