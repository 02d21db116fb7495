"""The steady states with a zero or a negative amount, and whether the list has them all."""

from collections.abc import Iterator

from ....crn.states import SteadyState
from ....crn.steady_states import SteadyStateAnalysis
from .phrases import in_words, listed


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


def _negative(found: SteadyStateAnalysis) -> str:
    if negative := found.search.negative:
        species = dict.fromkeys(x for state in negative for x in state.below_zero)
        number, some = in_words(len(negative)).capitalize(), "one of " * (len(species) > 1)
        rest = "solution is" if len(negative) == 1 else "solutions are"
        return (
            f"{number} {rest} left out, as {some}{listed(species, 3)} would be negative. "
            "There may be more of that kind."
        )
    if any(min(state.amounts.values()) < 0 for state in found.search.proved):
        return "There may be more with negative values."
    return "States with negative values are not covered."
