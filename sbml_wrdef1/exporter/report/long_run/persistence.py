"""The words and the JSON for siphons, boundedness, persistence and global stability."""

from collections.abc import Iterator
from dataclasses import replace

from ....crn.long_run import LongRunAnalysis
from ....crn.notation import counted
from ....crn.persistence import Claim, Siphons
from ....crn.spelling import joined
from ..answer import Part
from ..causes import persistence as words
from ..causes.wording import explain
from ..json_values import Json
from ..sections.section import Cells
from ..steady_states.phrases import listed, named
from ..text import more_in_json
from .topic import Topic

MAX_SIPHONS = 6
"""The most siphons shown. The JSON has them all."""

_NAMES = {"bounded": "Bounded", "persistent": "Persistent", "globally_stable": "Globally stable"}
_ANSWERS = {True: "yes", False: "no", None: None}


def claims(found: LongRunAnalysis) -> dict[str, Claim]:
    """Return the three claims by their keys in the JSON, each with its reason in words."""
    given: dict[str, Claim] = {key: getattr(found.persistence, key) for key in _NAMES}
    return {
        key: replace(claim, reason=explain(claim._cause, words)) if claim._cause else claim
        for key, claim in given.items()
    }


def _values(claim: Claim, found: LongRunAnalysis) -> str:
    if not claim.for_all_values:
        which = "made-up" if found.states.is_generic else "current"
        return f"At the {which} values{' and totals' if found.states.laws else ''}"
    conditions = listed(claim.conditions, 2).replace(" == ", " = ")
    return f"For all values with {conditions}" if conditions else "For all values"


def _statements(found: LongRunAnalysis) -> Iterator[tuple[Claim, str]]:
    bounded, persistent, stable = (getattr(found.persistence, key) for key in _NAMES)
    if stable.answer:
        totals = " of its totals" if found.states.laws else ""
        yield stable, f"every positive run ends at the one positive steady state{totals}"
        return
    if persistent.answer is not None:
        what = "variable" if found.persistence.not_covered else "species"
        yield persistent, f"no {what} dies out" if persistent.answer else _loss(persistent)
    if bounded.answer is not None:
        yield bounded, f"{'every' if bounded.answer else 'no'} positive run stays bounded"
    if stable.answer is False and bounded.answer is not False:
        yield stable, "no steady state is globally stable"


def _loss(claim: Claim) -> str:
    """Return the clause on the species that are lost, by name where the proof names them."""
    fields = claim._cause.fields if claim._cause else {}
    if isinstance(zeros := fields.get("zeros"), tuple):
        return f"{listed(zeros, 3)} can die out"
    match fields:
        case {"species": (species,), "may_cross": False}:
            return f"{species} runs out" + " unless the run blows up" * bool(fields["may_blow_up"])
    return "a species can die out"


def _headline(found: LongRunAnalysis) -> str | None:
    by_values: dict[str, list[str]] = {}
    for claim, statement in _statements(found):
        by_values.setdefault(_values(claim, found), []).append(statement)
    sentences = []
    for values, (*first, last) in by_values.items():
        sentences.append(", ".join([values, *first, f"and {last}." if first else f"{last}."]))
    return " ".join(sentences) or None


def _sentences(found: LongRunAnalysis) -> Iterator[str]:
    if headline := _headline(found):
        yield headline
    persistent = claims(found)["persistent"]
    if persistent.answer is None and persistent._cause:
        yield joined(" ", ["Whether a species can die out is not decided.", persistent.reason])


def _parts(found: LongRunAnalysis) -> Iterator[Part]:
    by_reason: dict[tuple[str, str], list[str]] = {}
    for key, claim in claims(found).items():
        is_told = key == "persistent" and claim.answer is None and found.effort != "brief"
        if claim._cause and not is_told:
            scope = "for all values" if claim.for_all_values else _values(claim, found).lower()
            answer = f"{_ANSWERS[claim.answer]}, {scope}" if claim.answer is not None else None
            by_reason.setdefault((answer or "not decided", claim.reason), []).append(_NAMES[key])
    paragraphs: list[str] = [
        joined(" ", [f"{listed(names).capitalize()}: {answer}.", reason])
        for (answer, reason), names in by_reason.items()
    ]
    if ruled := found.persistence.not_covered:
        paragraphs.append(
            f"That does not cover {listed(ruled, 4)}, which a rule may bring to zero."
        )
    if siphons := found.persistence.siphons:
        paragraphs.append(_about_siphons(found, siphons))
    yield Part("Persistence", paragraphs=paragraphs)


def _about_siphons(found: LongRunAnalysis, siphons: Siphons) -> str:
    what = "A siphon is a set of variables that stay zero together."
    count, critical = counted(len(siphons.found), "minimal siphon"), siphons.critical
    if siphons.is_complete and not siphons.found:
        return f"{what} There is none."
    if siphons.is_complete:
        text = f"{what} The model has {count}."
    else:
        text = f"{what} The search stopped at its limit after {count}, and there may be more."
    if not critical:
        return f"{text} Each one listed holds a conserved total." if siphons.found else text
    sets = "; ".join(named(found.model, siphon.species) for siphon in critical[:MAX_SIPHONS])
    text += f" Critical, with no conserved total: {sets}."
    if len(critical) > MAX_SIPHONS:
        return joined(" ", [text.removesuffix("."), more_in_json(len(critical) - MAX_SIPHONS)])
    return text


def _json(found: LongRunAnalysis) -> Json:
    siphons = found.persistence.siphons
    listing = siphons and [{"species": [*s.species], "critical": s.critical} for s in siphons.found]
    return {
        "siphons": listing or [],
        "siphons_complete": siphons is not None and siphons.is_complete,
        **{
            key: {
                "answer": claim.answer,
                "for_all_values": claim.for_all_values,
                "conditions": list(claim.conditions),
                "reason": claim.reason or None,
            }
            for key, claim in claims(found).items()
        },
    }


def _cells(found: LongRunAnalysis) -> Cells:
    return {
        "persistent": _ANSWERS[found.persistence.persistent.answer],
        "globally_stable": _ANSWERS[found.persistence.globally_stable.answer],
    }


TOPIC = Topic(_sentences, _headline, _parts, _json, _cells)
