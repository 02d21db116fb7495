"""The best realization up to scaling and a change of time, where the equations need that."""

from collections.abc import Iterator, Sequence
from functools import partial

from ....crn.equivalence import TRANSLATION, UpTo
from ....crn.model import Model
from ....crn.notation import show_some
from ....crn.results import Analysis, Kind, Realization, Verdict
from ....crn.spelling import command, joined
from ..causes.wording import reason_text
from ..json_values import Json, reason_json
from ..text import Line
from ..wording import show_edge
from .one_realization import (
    equivalence_json,
    realization_json,
    realization_lines,
    remarks,
    show_up_to,
    title,
)
from .scope import for_which_values, why
from .section import Cells, Section, answered
from .theorems import guarantee

_READINGS = {"--reduce": "of the reduced model", "--ignore-events": "without the events"}


def request(kind: Kind | None, up_to: UpTo, flags: Sequence[str]) -> list[str]:
    """Return the options that ask for a realization."""
    return ["--as", str(kind)] * bool(kind) + ["--up-to", ",".join(up_to)] * bool(up_to) + [*flags]


def advice(asked: Kind, kind: Kind, up_to: UpTo, flags: Sequence[str] = (), type: str = "") -> str:
    """Return what to ask for instead, after there was no realization of the kind `asked`."""
    words = ["There is", "one" if kind == asked else f"a {kind} realization"]
    words += [show_up_to(up_to)] * bool(up_to) + [_READINGS[flag] for flag in reversed(flags)]
    options = command(*request(None if kind == asked else kind, up_to, flags))
    return " ".join(words) + f", of Type {type}" * bool(type) + ": use " + options + "."


def refusal(verdict: Verdict, model: Model) -> str:
    """Return why there is no realization of this kind up to this equivalence."""
    lead = f"There is no {verdict.kind} realization {show_up_to(verdict.up_to)}."
    assert verdict.reason
    # A no to a translation is for the directions that the laws have at the current values.
    reason = reason_text(verdict.reason) if verdict.up_to == TRANSLATION else why(verdict, model)
    return joined("\n", [f"{lead} " + reason, *model.assumptions])


def found(analysis: Analysis) -> Realization | None:
    return analysis.up_to.realization if analysis.up_to else None


def without_one(analysis: Analysis) -> str | None:
    """Return the sentences for a no or an open question; None if they would add nothing."""
    verdict = analysis.up_to
    if not verdict or verdict.exists:
        return None
    is_rational, reason = analysis.model.system is None, why(verdict, analysis.model)
    means = "clearing the denominators" if is_rational else "scaling"
    if verdict.exists is None:
        return f"Whether {means} gives a weakly reversible realization is not decided. " + reason
    if verdict.reason == analysis.weakly_reversible.reason:
        return None
    if analysis.weakly_reversible.exists is False:
        return "Nor does a change of the species' units give one, at these parameter values."
    if is_rational:
        return "Clearing the denominators gives no weakly reversible realization either. " + reason
    return f"There is no weakly reversible realization {show_up_to(verdict.up_to)}. " + reason


def theorem(analysis: Analysis, realization: Realization) -> str | None:
    return guarantee(realization, alone=not answered(analysis))


def further_claim(analysis: Analysis, realization: Realization) -> str | None:
    """Return the theorem's claim, unless the section on steady states has said all of it."""
    states = answered(analysis)
    is_told = states and states.count.proof == "theorem" and not states.laws
    return None if is_told else theorem(analysis, realization)


def how_to_write(realization: Realization) -> str:
    options = "--as", realization.kind, "--up-to", ",".join(realization.up_to), "-o", "OUT.xml"
    return "To write it, run: " + command("sbml-wrdef1", "realize", "MODEL", *options)


def finding(analysis: Analysis) -> str | None:
    """Return what scaling or a change of time adds to the opening of a report."""
    is_rational = analysis.model.system is None
    if not (realization := found(analysis)):
        if is_rational and analysis.up_to and analysis.up_to.exists is False:
            return "With denominators cleared, the equations have no weakly reversible realization."
        return None
    network, up_to = realization.network, show_up_to(realization.up_to)
    deficiency = {0: "zero", 1: f"one, Type {network.type}"}.get(network.deficiency)
    has = "these equations have a weakly reversible realization" if is_rational else "they have one"
    sentence = f"{up_to.capitalize()}, {has} of deficiency {deficiency or network.deficiency}."
    holds = realization.holds
    if holds and not holds.conditions and holds.scope != "unknown":
        return sentence
    conditions = holds.conditions if holds and holds.scope != "unknown" else None
    return " ".join([sentence, *for_which_values(conditions, analysis.model.scope)])


def _text(analysis: Analysis, *, low_deficiency: bool = True) -> Iterator[Line]:
    realization = found(analysis)
    if realization and (realization.network.deficiency <= 1) == low_deficiency:
        system = realization.system_in(analysis.model)
        yield from realization_lines(realization, system, title(realization))
        sentences = further_claim(analysis, realization), how_to_write(realization)
        yield from (Line(sentence, "  ") for sentence in sentences if sentence)


def _json(analysis: Analysis) -> Json:
    if not (verdict := analysis.up_to):
        return {"up_to": None}
    result: Json = {
        "exists": verdict.exists,
        "kind": verdict.kind,
        "allowed": list(verdict.up_to),
        "type": None,
        "flag": None if verdict.exists is None else 0,
        "deficiency": None,
        "extra_complex": None,
        "linkage_classes": [],
        "reactions": [],
        "holds": None,
        "up_to": [],
        "scaling": None,
        "denominator": None,
        "steady_states": None,
        "reason": reason_json(verdict.reason) if verdict.reason else None,
    }
    if realization := verdict.realization:
        system = realization.system_in(analysis.model)
        result |= realization_json(realization, system) | equivalence_json(realization, system)
        result["steady_states"] = theorem(analysis, realization)
    return {"up_to": result}


def _note(analysis: Analysis) -> Iterator[str]:
    if realization := found(analysis):
        reactions = show_some(map(show_edge, realization.network.edges), most=12)
        yield f"{title(realization)}: {reactions}."
        yield " ".join(filter(None, [*remarks(realization), theorem(analysis, realization)]))
    elif sentences := without_one(analysis):
        yield sentences


def _cells(analysis: Analysis) -> Cells:
    if realization := found(analysis) or analysis.translation:
        return {"up_to": f"{realization.kind} up to {','.join(realization.up_to)}"}
    return {"up_to": "none" if analysis.up_to and analysis.up_to.exists is False else None}


SECTION = Section(
    text=_text,
    details=partial(_text, low_deficiency=False),
    importance=1,
    json=_json,
    note=_note,
    cells=_cells,
    template="up_to.html",
)
