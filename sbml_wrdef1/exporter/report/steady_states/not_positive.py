"""The steady states with a zero or a negative amount, and whether the list has them all."""

from collections.abc import Iterator, Sequence

from ....crn.spelling import option
from ....crn.states import SteadyState
from ....crn.steady_states import SteadyStateAnalysis
from .phrases import agreeing, in_words, listed


def where(state: SteadyState) -> str:
    """Return what keeps a state from being positive, as in `I at zero`."""
    negative = [x for x, amount in state.amounts.items() if amount < 0]
    negative += [x for x in state.below_zero if x not in negative]
    zero = [x for x, amount in state.amounts.items() if amount == 0]
    if len(zero) == len(state.amounts) > 1 and not negative:
        return "every variable at zero"
    places = (zero, "at zero"), (negative, "below zero")
    parts = [f"{listed(ids, 3)} {place}" for ids, place in places if ids]
    return ", and ".join(parts) or "an amount that may be zero"


def evidence(found: SteadyStateAnalysis) -> Iterator[str]:
    """Yield a paragraph on the states with zeros and on those with negative amounts."""
    if not found.obstacles and all(law.total is not None for law in found.laws):
        yield " ".join(filter(None, [_with_zeros(found), _undefined(found), _negative(found)]))
        yield from _advice(found)


def _with_zeros(found: SteadyStateAnalysis) -> str:
    boundary = found.boundary
    has_some = any(min(state.amounts.values()) == 0 for state in found.search.proved)
    if boundary.is_complete:
        if has_some:
            return "The list of steady states with zeros is complete."
        other = "other " * any(face.located for face in boundary.faces)
        return f"No {other}non-negative steady state has a variable at zero."
    lead = f"There may be {'more ' * has_some}steady states with zeros"
    if not boundary.has_all_faces:
        return f"{lead}: not every set of variables that can be zero together was searched."
    unsettled = [face for face in boundary.faces if not face.is_settled]
    first = max(unsettled, key=lambda face: face.conserves_more)
    zeros = f"{listed(first.zeros, 3)} at zero"
    if first.conserves_more:
        return f"{lead}: with {zeros} more sums are conserved, so they need not be isolated."
    return f"{lead}{', such as' if unsettled[1:] else ':'} with {zeros}."


def _undefined(found: SteadyStateAnalysis) -> str:
    faces = [face.zeros for face in found.boundary.faces if face.is_undefined]
    if not faces:
        return ""
    fewest = min(faces, key=len)
    zeros = listed(fewest, 3)
    return f"With {zeros} at zero a law is 0/0: no state is listed there, though runs may get near."


def not_counted(found: SteadyStateAnalysis) -> str:
    """Return the sentence on the states that would count, but for a negative species."""
    return _set_aside([state for state in found.search.negative if state.positive])


def _set_aside(states: Sequence[SteadyState]) -> str:
    if not states:
        return ""
    species = dict.fromkeys(x for state in states for x in state.below_zero)
    number, some = in_words(len(states)).capitalize(), "one of " * (len(species) > 1)
    rest = agreeing(states, "solution is", "solutions are")
    return f"{number} {rest} left out, as {some}{listed(species, 3)} would be negative."


def _negative(found: SteadyStateAnalysis) -> str:
    if others := [state for state in found.search.negative if not state.positive]:
        return f"{_set_aside(others)} There may be more with negative values."
    if any(min(state.amounts.values()) < 0 for state in found.search.proved):
        return "There may be more with negative values."
    return "States with negative values are not covered."


def _advice(found: SteadyStateAnalysis) -> Iterator[str]:
    negative = {x for state in found.search.negative for x in state.below_zero}
    if sources := [x for x in found.left_out if x in negative]:
        stands = agreeing(sources, "stands", "stand")
        flag = option("--clamp", sources[0])
        yield (
            f"If {listed(sources, 3)} {stands} for an unlimited supply, hold "
            f"{agreeing(sources, 'it with', 'each as with')} " + flag + "."
        )
