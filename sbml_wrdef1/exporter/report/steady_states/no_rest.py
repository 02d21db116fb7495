"""Why a model does not come to rest: a sum that only falls, or what a simulation did."""

from ....crn.steady_states import SteadyStateAnalysis
from ....crn.uniqueness import NoSteadyState
from ..sections.scope import negative_start
from .phrases import agreeing, listed, named, weighted_sum


def why_none(found: SteadyStateAnalysis, none: NoSteadyState) -> str:
    """Return the proof that there is no positive steady state, and what follows from it."""
    rises = all(weight < 0 for weight in none.weights.values())
    weights = {x: -n for x, n in none.weights.items()} if rises else none.weights
    what = weighted_sum(weights) if len(weights) > 1 else named(found.model, weights)
    trend = ("rises" if rises else "falls") + ", at no less than a fixed rate" * none.never_slows
    sentences = [f"While all variables are positive, {what} only {trend}."]
    if reactions := [id for id in none.stopping if id not in found.model.quantities]:
        sentences.append(f"No other reaction can make up for {listed(reactions)}.")
    states = found.search.proved + found.search.negative
    if found.negative_start or any(min(state.amounts.values()) < 0 for state in states):
        return " ".join([*sentences, *negative_start(found.negative_start)])
    run = found.search.restless
    if (out := none.running_out) and not (run and run.growing):
        some = agreeing(out, "", "one of ")
        sentences.append(f"So the model can rest only if {some}{named(found.model, out)} runs out.")
    if up := none.piling_up:
        some = agreeing(up, "", "at least one of ")
        sentences.append(
            f"So unless a variable runs out, {some}{named(found.model, up)} grows without bound."
        )
    elif none.never_slows:
        sentences.append("So no run stays positive for ever.")
    return " ".join(sentences)


def piling_up(found: SteadyStateAnalysis, none: NoSteadyState) -> list[str]:
    """Return the one variable that must grow, or of several those that a simulation saw grow."""
    seen = found.search.restless.growing if found.search.restless else ()
    return [x for x in none.piling_up if len(none.piling_up) == 1 or x in seen]


def restless_sentence(found: SteadyStateAnalysis) -> str:
    """Return what a simulation did that came to no rest, if it showed anything."""
    if (run := found.search.restless) is None:
        return ""
    if run.oscillates:
        return "A simulation does not settle: it was still oscillating when it was stopped."
    grow = agreeing(run.growing, "grows", "grow")
    sentence = f"In a simulation, {listed(run.growing, 3)} {grow} without bound"
    if out := run.vanishing:
        sentence += f", and {listed(out, 3)} {agreeing(out, 'tends', 'tend')} to zero"
    for x, level in list(run.concentrations.items())[:2]:
        sentence += f", but the concentration of {x} settles at about {level:.3g}"
    for x, (inflow, outflow) in list(run.flows.items())[:1]:
        sentence += f": the outflow of {x} levels off at {outflow:.3g}, below its inflow of "
        sentence += f"{inflow:.3g}"
    return sentence + "."
