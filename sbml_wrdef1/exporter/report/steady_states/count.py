"""How many steady states the model has at its current values, and what proves that."""

from collections.abc import Iterator, Sequence

from ....crn.spelling import joined
from ....crn.states import SteadyState
from ....crn.steady_states import SteadyStateAnalysis
from ..sections.obstacles import causes
from ..wording import THEOREM_NAMES
from . import not_positive
from .no_rest import restless_sentence, why_none
from .phrases import agreeing, decimal, in_words, listed, named, statements, weighted_sum

_STABILITY = {True: "stable", False: "unstable", None: "of undecided stability"}


def count_sentence(found: SteadyStateAnalysis, *, with_run: bool = True) -> str:
    """Return the number of steady states and their stability, and where a run ends instead."""
    if found.obstacles:
        return f"Steady states are not decided: {causes(found.obstacles)}."
    if any(law.total is None for law in found.laws):
        return _without_totals(found)
    values = "made-up parameter values" if found.is_generic else "its current values"
    least, most = found.count.at_least, found.at_most_within_reach
    has = f"At {values} the model has"
    near = " on its side of a pole" * any(state.positive for state in found.search.beyond_poles)
    states = f"{in_words(least)} positive steady state{'s' * (least > 1)}"
    stability = _stability(found.positive_states, least)
    if most == 0:
        sentence = f"{has} no positive steady state{near}."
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
    ending = _other_ending(found) if with_run else ""
    return joined(" ", [sentence, not_positive.not_counted(found), _out_of_reach(found), ending])


def _out_of_reach(found: SteadyStateAnalysis) -> str:
    if found.search.is_split:
        return "A law divides by zero between some states, so initial values must choose a side."
    beyond = sum(state.positive for state in found.search.beyond_poles)
    if not beyond:
        return ""
    verb, it = ("is", "it") if beyond == 1 else ("are", "them")
    starts = [found.model.quantities[x] for x in found.variables]
    is_missing = any(q.value is None and q.formula is None for q in starts)
    return (
        f"{in_words(beyond).capitalize()} more {verb} not counted: a law divides by zero between "
        f"{it} and the initial values{', if the missing ones are small' * is_missing}."
    )


def _without_totals(found: SteadyStateAnalysis) -> str:
    """Return what holds for all totals, for a model that lacks some initial values."""
    most, claim = found.count.at_most, found.claim
    values = "made-up parameter values" if found.is_generic else "its current parameter values"
    # These two proofs use the totals that are given.
    is_partial = found.count.proof == "empty-class" or bool(found.uniqueness.region)
    totals = "missing totals" if is_partial else "totals"
    if most == 0:
        return f"At {values} the model has no positive steady state, whatever its {totals}."
    any_totals = f"for any {totals} that positive amounts can have"
    if most is None and found.is_permanent:
        return f"At {values} the model has at least one positive steady state, {any_totals}."
    if most is None:
        return "The number of steady states may depend on totals that are not given."
    is_exact = claim and claim.at_least == most and not found.may_be_negative
    number = "exactly" if is_exact or found.is_permanent else "at most"
    stable = ", which is stable" if claim and claim.locally_stable else ""
    return f"At {values} the model has {number} one positive steady state{stable}, {any_totals}."


def _stability(states: Sequence[SteadyState], at_least: int) -> str:
    """Return the clause on stability that follows the number of states."""
    verdicts = [state.stable for state in states] + [None] * (at_least - len(states))
    if verdicts == [None] * at_least:
        return f", {'whose' if at_least == 1 else 'and their'} stability is not decided"
    if at_least == 1:
        return f", which is {_STABILITY[verdicts[0]]}"
    if len(set(verdicts)) == 1:
        return f", {'both' if at_least == 2 else 'all'} {_STABILITY[verdicts[0]]}"
    counts = [(verdicts.count(verdict), word) for verdict, word in _STABILITY.items()]
    return ": " + listed(f"{in_words(n)} {word}" for n, word in counts if n)


def _other_ending(found: SteadyStateAnalysis) -> str:
    """Say where the model settles, if that is at a state which is not counted."""
    for state in found.search.proved + found.search.negative:
        if state.reached and (state.below_zero or not state.positive):
            a = {True: "a stable", False: "an unstable", None: "a"}[state.stable]
            return f"A simulation ends at {a} steady state with {not_positive.where(state)}."
    if out := next((state.vanishing for state in found.search.unproved if state.vanishing), ()):
        return (
            f"In a simulation, {listed(out, 4)} {agreeing(out, 'tends', 'tend')} to zero. "
            "A law has no value there, so that end is no steady state."
        )
    if any(state.reached and not state.isolated for state in found.search.unproved):
        return "A simulation ends at a point that seems to be one of a continuum of steady states."
    if any(state.reached for state in found.search.unproved):
        return "A simulation ends at a point that could not be proved to be a steady state."
    return restless_sentence(found)


def evidence(found: SteadyStateAnalysis) -> Iterator[str]:
    """Yield a paragraph for each fact behind the count."""
    proved, uniqueness = found.search.proved, found.uniqueness
    if proved:
        yield _about_the_states(found)
    if found.is_permanent:
        yield "There is one by Brouwer's theorem, as runs are bounded and no siphon is critical."
    if found.count.at_least > len(found.positive_states):
        yield "Not all the positive steady states that are known to exist could be located."
    if upper_bound := _upper_bound(found):
        yield upper_bound
    elif uniqueness.region and not found.is_generic and (uniqueness.none or uniqueness.at_most_one):
        number = "no" if uniqueness.none else "at most one"
        yield f"There is {number} positive steady state with {statements(uniqueness.region)}."
    if found.has_hidden_law:
        yield "A further sum, with irrational weights, is conserved. The count is for one total."
    yield from not_positive.evidence(found)
    if any(law.total is None for law in found.laws) and found.count.at_most != 0:
        yield "To see the states, give every variable an initial value."
    if unproved := [state for state in found.search.unproved if not state.vanishing]:
        if any(not state.isolated for state in unproved):
            yield (
                "The rates seem to cancel at a point that is not isolated, or is degenerate: "
                "the Jacobian is singular there. It is not proved, and not counted."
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
        if state.reached and state.left_out:
            levels = listed((f"{x} = {decimal(n)}" for x, n in state.left_out.items()), 3)
            there = "There" if len(proved) == 1 else f"At {which}"
            sentences.append(f"{there}, the conserved totals leave {levels}.")
        if side := state.attracts_from:
            sentences.append(
                f"Runs approach {which} from {side} only, and leave it on the other side."
            )
        if state.spirals_out and not any(other.stable for other in proved):
            sentences.append(f"Trajectories spiral away from {which}, so the model may oscillate.")
    return " ".join(sentences)


def _upper_bound(found: SteadyStateAnalysis) -> str:
    count = found.count
    most = found.at_most_within_reach
    lead = f"There cannot be more than {in_words(most or 0)}"
    if count.at_least == most:
        others = most or any(s.positive for s in found.search.negative + found.search.beyond_poles)
        lead = "There is no other positive one" if others else "There is no positive one"
    match count.proof:
        case "empty-class" if found.empty_pool:
            return (
                f"The sum {weighted_sum(found.empty_pool)} is conserved, and its initial value is "
                "not above zero. So these variables can never all be positive."
            )
        case "falling-sum" if found.uniqueness.none:
            return why_none(found, found.uniqueness.none)
        case "theorem" if found.claim:
            theorem = THEOREM_NAMES[found.claim.theorem]
            return f"{lead}: the equations are those of a network to which {theorem} applies."
        case "signs":
            return (
                f"{lead}: between two steady states, each rate would have to rise, fall or stay, "
                "and exact arithmetic rules out every combination."
            )
        case "bisection":
            return (
                f"{lead}: on each of some intervals that cover all positive values, the rate of "
                "change is proved to keep its sign, or only to rise or to fall."
            )
        case "elimination":
            return f"{lead}: the equations reduce to polynomials whose roots were counted exactly."
    return ""
