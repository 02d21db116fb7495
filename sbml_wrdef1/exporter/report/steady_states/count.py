"""How many steady states the model has at its current values, and what proves that."""

from collections.abc import Iterator, Sequence

from ....crn.states import SteadyState
from ....crn.steady_states import SteadyStateAnalysis
from ....crn.uniqueness import NoSteadyState
from ..sections.obstacles import causes
from ..sections.scope import negative_start
from ..wording import THEOREM_NAMES
from .phrases import agreeing, in_words, listed, named, statements, weighted_sum

_STABILITY = {True: "stable", False: "unstable", None: "of undecided stability"}


def count_sentence(found: SteadyStateAnalysis) -> str:
    """Return the number of steady states and their stability, for the top of a report."""
    if found.obstacles:
        return f"Steady states are not decided: {causes(found.obstacles)}."
    if any(law.total is None for law in found.laws):
        return _without_totals(found)
    values = "made-up parameter values" if found.is_generic else "its current values"
    least, most = found.count.at_least, at_most_within_reach(found)
    has = f"At {values} the model has"
    states = f"{in_words(least)} positive steady state{'s' * (least > 1)}"
    stability = _stability(found.positive_states, least)
    if most == 0:
        sentence = f"{has} no positive steady state."
    elif least == most:
        sentence = f"{has} exactly {states}{stability}."
    elif least:
        bound = "" if most is None else f" There are at most {in_words(most)}."
        sentence = f"{has} at least {states}{stability}.{bound or ' More are not ruled out.'}"
    elif most:
        states = f"{in_words(most)} positive steady state{'s' * (most > 1)}"
        sentence = f"{has} at most {states}; none was found."
    else:
        sentence = f"At {values} no positive steady state was found, though there may be one."
    return " ".join(filter(None, [sentence, _out_of_reach(found), _other_ending(found)]))


def _out_of_reach(found: SteadyStateAnalysis) -> str:
    beyond = sum(state.positive for state in found.search.beyond_poles)
    if not beyond:
        return ""
    verb, it = ("is", "it") if beyond == 1 else ("are", "them")
    return (
        f"{in_words(beyond).capitalize()} more {verb} not counted: no run can reach {it}, as a "
        "law would divide by zero on the way."
    )


def _without_totals(found: SteadyStateAnalysis) -> str:
    """Return what holds for all totals, for a model that lacks some initial values."""
    most, claim = found.count.at_most, found.claim
    values = "made-up parameter values" if found.is_generic else "its current parameter values"
    if most == 0:
        return f"At {values} the model has no positive steady state, whatever its totals."
    if most is None:
        return "The number of steady states may depend on totals that are not given."
    number = "exactly" if claim and claim.at_least == most else "at most"
    stable = ", which is stable" if claim and claim.locally_stable else ""
    return (
        f"At {values} the model has {number} one positive steady state{stable}, for any totals "
        "that positive amounts can have."
    )


def at_most_within_reach(found: SteadyStateAnalysis) -> int | None:
    """Return the upper bound, less the states that lie beyond a pole."""
    beyond = sum(state.positive for state in found.search.beyond_poles)
    return None if found.count.at_most is None else found.count.at_most - beyond


def _stability(states: Sequence[SteadyState], at_least: int) -> str:
    """Return the clause on stability that follows the number of states."""
    verdicts = [state.stable for state in states] + [None] * (at_least - len(states))
    if verdicts == [None] * at_least:
        return f", {'whose' if at_least == 1 else 'and their'} stability is not decided"
    if at_least == 1:
        return f", which is {_STABILITY[verdicts[0]]}"
    counts = [(verdicts.count(verdict), word) for verdict, word in _STABILITY.items()]
    return ": " + listed(f"{in_words(n)} {word}" for n, word in counts if n)


def _other_ending(found: SteadyStateAnalysis) -> str:
    """Say where the model settles, if that is at a state which is not counted."""
    for state in found.search.proved:
        if state.reached and not state.positive:
            a = {True: "a stable", False: "an unstable", None: "a"}[state.stable]
            return f"A simulation ends at {a} steady state with {_not_positive(found, state)}."
    if any(state.reached and not state.isolated for state in found.search.unproved):
        return "A simulation ends at a point that seems to be one of a continuum of steady states."
    return ""


def _not_positive(found: SteadyStateAnalysis, state: SteadyState) -> str:
    negative = [x for x, amount in state.amounts.items() if amount < 0]
    zero = [x for x, amount in state.amounts.items() if amount == 0]
    if len(zero) == len(state.amounts) > 1:
        return "every variable at zero"
    parts = [
        f"{listed(ids, 3)} {where}"
        for ids, where in ((zero, "at zero"), (negative, "below zero"))
        if ids
    ]
    return ", and ".join(parts) or "an amount that may be zero"


def evidence(found: SteadyStateAnalysis) -> Iterator[str]:
    """Yield a paragraph for each fact behind the count."""
    proved, uniqueness = found.search.proved, found.uniqueness
    if proved:
        yield _about_the_states(found)
    if found.count.at_least > len(found.positive_states):
        yield "Not all the positive steady states that are known to exist could be located."
    if upper_bound := _upper_bound(found):
        yield upper_bound
    elif uniqueness.region and not found.is_generic and (uniqueness.none or uniqueness.at_most_one):
        number = "no" if uniqueness.none else "at most one"
        yield f"There is {number} positive steady state with {statements(uniqueness.region)}."
    if any(law.total is None for law in found.laws) and found.count.at_most != 0:
        yield "To see the states, give every variable an initial value."
    if unproved := found.search.unproved:
        if any(not state.isolated for state in unproved):
            yield (
                "The rates also cancel at a point that is not isolated, or is degenerate: the "
                "Jacobian is singular there. It is not proved, and not counted."
            )
        else:
            yield "The rates seem to cancel at a point for which no proof was found."
    if (robust := uniqueness.robust) and (found.count.at_most != 0 or found.empty_pool):
        but = f" It may depend on {listed(found.fixed, 4)}." if found.fixed else ""
        yield (
            f"{named(found.model, robust)} {agreeing(robust, 'has', 'have')} the same amount at "
            f"every positive steady state, whatever the totals (absolute concentration "
            f"robustness).{but}"
        )


def _about_the_states(found: SteadyStateAnalysis) -> str:
    proved = found.search.proved
    subject = agreeing(proved, "This state is", "These states are")
    sentences = [f"{subject} proved to exist, with all rounding errors bounded."]
    if not all(state.positive for state in proved):
        sentences.append("A state with a variable at zero or below is not counted as positive.")
    for number, state in enumerate(proved, 1):
        which = "it" if len(proved) == 1 else f"state {number}"
        if state.reached and state.positive:
            where = "there" if len(proved) == 1 else f"at {which}"
            sentences.append(f"A simulation from the initial values ends {where}.")
        if state.spirals_out and not any(other.stable for other in proved):
            sentences.append(f"Trajectories spiral away from {which}, as in an oscillator.")
    return " ".join(sentences)


def _upper_bound(found: SteadyStateAnalysis) -> str:
    count = found.count
    most = at_most_within_reach(found)
    lead = f"There cannot be more than {in_words(most or 0)}"
    if count.at_least == most:
        lead = "There is no other positive one" if most else "There is no positive one"
    match count.proof:
        case "empty-class" if found.empty_pool:
            return (
                f"The sum {weighted_sum(found.empty_pool)} is conserved, and its initial value is "
                "not above zero. So these variables can never all be positive."
            )
        case "falling-sum" if found.uniqueness.none:
            return _why_none(found, found.uniqueness.none)
        case "theorem" if found.claim:
            theorem = THEOREM_NAMES[found.claim.theorem]
            return f"{lead}: the equations are those of a network to which {theorem} applies."
        case "signs":
            return (
                f"{lead}: between two steady states, each rate would have to rise, fall or stay, "
                "and exact arithmetic rules out every combination."
            )
        case "elimination":
            return f"{lead}: the equations reduce to polynomials whose roots were counted exactly."
    return ""


def _why_none(found: SteadyStateAnalysis, none: NoSteadyState) -> str:
    rises = all(weight < 0 for weight in none.weights.values())
    weights = {x: -n for x, n in none.weights.items()} if rises else none.weights
    what = weighted_sum(weights) if len(weights) > 1 else named(found.model, weights)
    sentences = [f"While all variables are positive, {what} only {'rises' if rises else 'falls'}."]
    if reactions := [id for id in none.stopping if id not in found.model.quantities]:
        sentences.append(f"No other reaction can make up for {listed(reactions)}.")
    if found.negative_start or any(min(s.amounts.values()) < 0 for s in found.search.proved):
        return " ".join([*sentences, *negative_start(found.negative_start)])
    if out := none.running_out:
        some = agreeing(out, "", "one of ")
        sentences.append(f"So the model can rest only if {some}{named(found.model, out)} runs out.")
    if up := none.piling_up:
        sentences.append(
            f"On the way, {named(found.model, up)} {agreeing(up, 'piles', 'pile')} up."
        )
    return " ".join(sentences)
