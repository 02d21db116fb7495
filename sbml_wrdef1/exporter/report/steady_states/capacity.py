"""Whether the model is a switch, or can be one at other values."""

from collections.abc import Iterator, Sequence

from ....crn.formula import Formula
from ....crn.notation import show_rounded
from ....crn.spelling import spelled
from ....crn.states import SteadyState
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
    if len(found.search.stable) > 1 and not found.is_generic:
        return f"It is a switch: it has {_stable_states(found.search.stable)}."
    if switch := found.switch:
        stable = _stable_states([state for state in switch.states if state.stable])
        return f"It can be a switch: with {_settings(switch)} it has {stable}."
    if not found.asks_capacity:
        return None
    if capacity.answer in ("none", "at-most-one"):
        return bound_sentence(found)
    if capacity.witness is None:
        which = "the free" if found.free else "any" if found.is_generic else "other"
        return f"Whether {which} values make it a switch is not decided: " + _why_open(found)
    return _with_witness(capacity.witness)


def _why_open(found: SteadyStateAnalysis) -> str:
    """Return what stopped the search for several states, and the way to go on."""
    if found.out_of_time:
        return spelled("the time limit passed. Allow more with `--time-limit`.")
    if found.effort == "brief":
        return spelled(
            "a short search found neither such values nor a proof. "
            "To try harder, run: `sbml-wrdef1 steady-states MODEL`"
        )
    if found.effort == "until-witness":
        return "no proof rules that out, and the search has no values left that it can try."
    return "the search found neither such values nor a proof. To search longer, run: " + _WITNESS


def shown_witness(found: SteadyStateAnalysis) -> Witness | None:
    """Return the witness whose values the report lists: that of a switch, if there is one."""
    return found.switch if found.switch and found.switch.values else found.witness_to_write


def _stable_states(stable: Sequence[SteadyState]) -> str:
    zeros = sum(not state.positive for state in stable)
    note = f", {in_words(zeros)} of them not positive" if zeros else ""
    if zeros == len(stable):
        note = f", {'neither' if zeros == 2 else 'none'} of them positive"
    return f"{in_words(len(stable))} stable steady states{note}"


def bound_sentence(found: SteadyStateAnalysis) -> str:
    """Return the sentence for a capacity of "none" or "at-most-one"."""
    region = found.uniqueness.region
    within = f" with {statements(region, 3)}" if region else ""
    conditions = _conditions(found)
    while_ = f", as long as {statements(conditions)}" if conditions else ""
    if not fit_the_answer(conditions):
        while_ = ", under some conditions on the parameters"
    values = "parameter values or totals" if found.laws else "parameter values"
    if found.capacity.answer == "none":
        return f"No {values} give it a positive steady state{within}{while_}."
    return (
        f"It cannot switch between positive steady states{within}: no {values} give it two{while_}."
    )


def _conditions(found: SteadyStateAnalysis) -> list[Formula]:
    """Return what the parameters must satisfy, beyond keeping their signs."""
    needed = found.uniqueness.conditions if found.capacity.conditions else ()
    conditions = (c for c in needed if c not in found.uniqueness.region)
    return [for_display(condition, found.model.quantities) for condition in conditions]


def fit_the_answer(conditions: Sequence[Formula]) -> bool:
    return len(conditions) <= 3 and len(statements(conditions)) <= 80


def _with_witness(witness: Witness) -> str:
    if not witness.values:
        return "Several steady states can coexist, but two stable ones were not found."
    return (
        f"With {_settings(witness)} it has {in_words(len(witness.states))} positive steady states, "
        "but two stable ones were not found."
    )


def _settings(witness: Witness) -> str:
    if not witness.values:
        return "the made-up values"
    if len(witness.values) > 3:
        return f"new values for {listed(witness.values, 2)}"
    return listed(f"{id} = {show_rounded(n)}" for id, n in witness.values.items())


def evidence(found: SteadyStateAnalysis) -> Iterator[str]:
    """Yield the scope of the answer about other values, or the way to get such an answer."""
    capacity = found.capacity
    if not found.asks_capacity:
        return
    if capacity.answer in ("none", "at-most-one"):
        if found.switch:
            yield bound_sentence(found)
        conditions = _conditions(found)
        needs = "" if fit_the_answer(conditions) else f", as long as {statements(conditions, 12)}"
        totals, by = "all totals, and " * bool(found.laws), ""
        if capacity.proof == "theorem" and found.claim:
            by = f" It rests on {THEOREM_NAMES[found.claim.theorem]}."
        yield (
            f"The proof covers {totals}all parameter values that keep their signs{needs}. "
            f"Exponents and stoichiometries stay as they are.{by}"
        )
    elif capacity.answer is None and not found.obstacles:
        has_free_totals = found.laws and not found.totals_in_laws
        if found.uniqueness.at_most_one and not found.uniqueness.region and has_free_totals:
            yield "At these parameter values, no totals give two positive steady states."
    if (written := found.witness_to_write) and written.values:
        is_shown = getattr(shown_witness(found), "values", None) == written.values
        what = "such values" if is_shown else "other values, which give several positive states"
        if found.effort != "until-witness":
            yield f"To write the model with {what}, run: " + _WITNESS
        elif not is_shown:
            yield f"A witness file has {what}."
