"""What the theorems say about steady states."""

from typing import TYPE_CHECKING

from ....crn.claims import SteadyStateClaim
from ....crn.results import Analysis, Realization
from ....crn.spelling import joined, spelled
from ..json_values import Json, exact_json
from ..wording import PERMANENCE, THEOREM_NAMES
from .scope import claim_limits, class_limits, for_which_totals, for_which_values, negative_start

if TYPE_CHECKING:
    from ....crn.steady_states import SteadyStateAnalysis

_OPEN = "Whether there are several is not decided."
_UNSAID = "The theorem does not say whether there are several."
_DETAILS = spelled("For more, run: `sbml-wrdef1 steady-states MODEL`")
_WHERE = spelled("To look for several, run: `sbml-wrdef1 steady-states MODEL`")


def guarantee(realization: Realization, *, alone: bool = True) -> str | None:
    """Return what the theorems say about the steady states of a system with this realization."""
    claim = realization.guarantee
    return show_claim(claim, alone=alone, unknown=_UNSAID) if claim else None


def with_other_methods(realization: Realization, found: "SteadyStateAnalysis") -> list[str]:
    """Return the theorem's claim, and what the other methods prove where it leaves the count open.

    They had a small effort, so what they did not decide is left to `steady-states`.
    """
    from ..steady_states import capacity, count
    from ..steady_states.scope import scope_sentence

    assert realization.guarantee
    has_count = not found.obstacles and found.count.at_least == found.count.at_most
    has_capacity = not found.obstacles and found.capacity.answer is not None
    proved = [
        has_count and not found.is_generic and count.count_sentence(found),
        has_capacity and capacity.switch_sentence(found),
    ]
    if not any(proved):
        return [show_claim(realization.guarantee, unknown=_UNSAID)]
    sentences = [*proved, scope_sentence(found), _DETAILS]
    claim = show_claim(realization.guarantee, unknown=None)
    return [claim, joined(" ", (sentence or None for sentence in sentences))]


def conclusion(analysis: Analysis) -> str:
    """Return what the theorems conclude about steady states from all the verdicts together."""
    claim = analysis.steady_state_claim
    return show_claim(claim) if claim else "Nothing is claimed about steady states."


def show_claim(claim: SteadyStateClaim, *, alone: bool = True, unknown: str | None = _OPEN) -> str:
    """Return a claim with its theorem and scope, and if it stands `alone` what it leaves open.

    `unknown` is the sentence for a count without a bound, unless another method gives one.
    """
    is_open = alone and claim.at_most is None and unknown is not None
    if claim.at_most == 0:
        text = "There is no positive steady state."
    else:
        count = "exactly" if claim.at_most == claim.at_least else "at least"
        stable = ", which is locally stable" if claim.locally_stable else ""
        text = (
            f"{for_which_totals(claim.classes)} {count} one positive steady state{stable}, "
            f"by {THEOREM_NAMES[claim.theorem]}."
        )
        if is_open:
            text += f" {unknown}"
        elif alone and claim.at_most and claim.locally_stable is None:
            text += " The theorem says nothing about its stability."
        if alone and (runs := _about_runs(claim)):
            text += f" {runs}"
    sentences = [
        text,
        *for_which_values(claim.conditions, claim.scope),
        *(class_limits(claim.classes) if claim.classes else ()),
        *negative_start(claim.negative_start),
        *claim_limits(claim.scope),
        *[_WHERE] * is_open,
    ]
    return joined(" ", sentences)


def _about_runs(claim: SteadyStateClaim) -> str | None:
    if claim.permanence is None:
        return "Every positive run stays bounded." if claim.locally_stable else None
    why = PERMANENCE[claim.permanence]
    if claim.locally_stable:
        return f"Every positive run ends at it, as the network has {why}."
    return f"No variable dies out or grows without bound, as the network has {why}."


def theorem_json(analysis: Analysis) -> Json:
    claim = analysis.steady_state_claim
    classes = claim.classes if claim else None
    laws = classes.laws if classes else None
    return {
        "theorem": claim
        and {
            "name": claim.theorem,
            "at_least": claim.at_least,
            "at_most": claim.at_most,
            "locally_stable": claim.locally_stable,
            "conservation_laws": None if laws is None else exact_json(list(laws)),
            "empty_pool": exact_json(classes.empty_pool) if classes else None,
            "negative_start": list(claim.negative_start),
        },
    }
