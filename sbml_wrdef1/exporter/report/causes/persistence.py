"""The sentences for each cause of an answer on boundedness, persistence and global stability."""

from collections.abc import Sequence

from ....crn.claims import Permanence
from ....crn.complexes import Vector
from ....crn.notation import counted
from ....crn.spelling import spelled
from ..steady_states.phrases import agreeing, listed, weighted_sum
from ..wording import PERMANENCE

_ONE_STATE = "Runs are bounded and persistent, there is one positive steady state, and"
_CRITERIA = {
    "line": "moves along a line",
    "monotone": "is monotone",
    "monotone-extents": "is monotone in the extents of its reactions",
    "contraction": "expands no distance",
}


def permanent(case: Permanence, is_balanced: bool) -> str:
    kind = "complex-balanced" if is_balanced else "weakly reversible"
    return f"A {kind} realization has {PERMANENCE[case]}."


def balanced() -> str:
    return "A realization is complex balanced, so its entropy never falls (Horn and Jackson 1972)."


def balanced_and_persistent() -> str:
    return "A realization is complex balanced, and no species dies out (Horn and Jackson 1972)."


def ceilings(falls: bool) -> str:
    more = ", or that falls once it is large" if falls else ""
    return f"Each variable is in a sum with positive weights that never rises{more}."


def floors() -> str:
    return "As any variable nears zero, its gains outweigh its losses."


def no_critical_siphon(with_floors: bool) -> str:
    which = "each siphon holds a conserved total"
    which += ", or a variable whose gains prevail near zero" if with_floors else ""
    return f"Runs are bounded, and {which} (Angeli, De Leenheer and Sontag 2007)."


def drains(weights: Vector, species: Sequence[str], may_cross: bool, may_blow_up: bool) -> str:
    rises = all(n < 0 for n in weights.values())
    shown = weighted_sum({x: -n for x, n in weights.items()} if rises else weights)
    does = "only rises, yet is bounded" if rises else "only falls, yet has a lower bound"
    ends = [f"{'one of ' * (len(species) > 1)}{listed(species)} runs out"] if species else []
    if may_cross or not species:
        ends.append("some variable reaches zero, or a law becomes undefined")
    run = "run that does not blow up," if may_blow_up else "run"
    return f"{shown} {does}. So in every {run} {', or '.join(ends)}."


def grows(weights: Vector) -> str:
    return f"{weighted_sum(weights)} rises at a steady rate or more, while all is bounded."


def no_run_is_bounded() -> str:
    return "No positive run is bounded."


def stable_with_zeros(zeros: Sequence[str]) -> str:
    return f"A stable steady state has {listed(zeros)} at zero, and runs from near it end there."


def invades(species: Sequence[str]) -> str:
    return (
        f"Runs are bounded, and the only critical siphon is {listed(species)}. Without it every "
        "run settles at one state, which it invades."
    )


def attracting_saddles(order: Sequence[str]) -> str:
    return (
        f"{listed(order)} replace each other in turn. That cycle of states with zeros attracts, as "
        "they decline faster than they invade (Hofbauer and Sigmund 1998)."
    )


def nothing_to_circle() -> str:
    return (
        "Runs are bounded and lie in a plane or a line, which has no positive steady state to "
        "end at or to circle (Poincaré and Bendixson)."
    )


def nowhere_to_stay() -> str:
    return (
        "Runs are persistent and lie in a plane or a line, where a bounded one would end at a "
        "positive steady state or circle it (Poincaré and Bendixson). There is none."
    )


def closed_levels() -> str:
    return "A sum with a term b*x - a*ln(x) for each variable is conserved, with a and b positive."


def values_are_missing() -> str:
    return spelled("That may depend on the values, which are made up. Give them with `--set`.")


def several_states(are_stable: bool) -> str:
    return f"There are several {'stable' if are_stable else 'positive'} steady states."


def unstable_state() -> str:
    return "A positive steady state is unstable."


def state_and_extinction() -> str:
    return "There is a positive steady state, yet some runs lose a species."


def first_integral(logarithms: Sequence[str]) -> str:
    return (
        f"A sum with the {agreeing(logarithms, 'logarithm', 'logarithms')} of "
        f"{listed(logarithms)} is conserved, so runs at different levels of it end apart."
    )


def stable_on_a_line() -> str:
    return "The state moves along a line, whose one positive steady state is stable."


def settles_on_a_line() -> str:
    return f"{_ONE_STATE} the state moves along a line."


def settles_in_a_plane() -> str:
    return f"{_ONE_STATE} Dulac's criterion leaves its plane no cycle (Poincaré and Bendixson)."


def settles_in_blocks(criteria: Sequence[str]) -> str:
    how = " or ".join(_CRITERIA[name] for name in dict.fromkeys(criteria))
    if len(criteria) == 1:
        return f"{_ONE_STATE} the system {how}."
    return f"{_ONE_STATE} each block of a cascade of {counted(len(criteria), 'block')} {how}."


def starts_negative(variables: Sequence[str]) -> str:
    starts = agreeing(variables, "starts", "start")
    return f"{listed(variables)} {starts} below zero, and the theorems are about positive runs."


def no_positive_start(weights: Vector) -> str:
    return f"The total of {weighted_sum(weights)} allows no positive start. " + spelled(
        "Raise an initial value with `--set`."
    )


def lost_by_rule(species: Sequence[str]) -> str:
    return (
        f"No variable dies out, but a rule sets {listed(species)}, which may be zero or negative "
        "at a steady state."
    )


def only_positive_states() -> str:
    return "No positive state attracts every run, and states with zeros are not tested."


def long_run_limit() -> str:
    return spelled(
        "The work passed its limit. To allow more, run: `sbml-wrdef1 long-run MODEL --effort 10`"
    )


def laws_not_expanded() -> str:
    return "The laws are too large to multiply out, or rest on the sign of a rounded number."


def not_known_permanent() -> str:
    return "The theorems need runs that are known to be bounded and persistent."


def no_criterion(is_unique: bool) -> str:
    if not is_unique:
        return "There may be several positive steady states."
    return "There is one positive steady state, but no theorem rules out that a run circles it."


def irregular(variables: Sequence[str]) -> str:
    if not variables:
        return "A law may be undefined or grow without bound, as a divisor may reach zero."
    return f"A loss of {listed(variables)} is not seen to stop at zero, so a run may turn negative."


def critical_siphon(species: Sequence[str]) -> str:
    if not species:
        return "There are more minimal siphons than the search lists."
    return f"No conserved total keeps {listed(species)} from dying out, yet no loss is proved."


def no_ceiling(variables: Sequence[str], for_persistence: bool) -> str:
    first = "Every bounded run is persistent, but no" if for_persistence else "No"
    return f"{first} sum was found that bounds {listed(variables)}."
