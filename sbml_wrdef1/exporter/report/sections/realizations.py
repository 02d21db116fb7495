"""Which weakly reversible realizations exist, or why there are none."""

from collections.abc import Iterator, Mapping, Sequence

from ....crn.formula import Formula, show_formula
from ....crn.model import Model
from ....crn.notation import show_some
from ....crn.results import Analysis, Realization, Verdict
from ....crn.spelling import joined, option
from ....crn.system import System
from ..causes.wording import reason_text
from ..json_values import Json, reason_json
from ..text import LABEL_WIDTH, Line, after_a_gap
from ..wording import show_edge
from . import obstacles, up_to
from .one_realization import realization_json, realization_lines, remarks, title
from .scope import for_which_values, why
from .section import Cells, Section, answered
from .verdicts import question, rows, short_answer

_STYLES = {True: "green", False: "", None: "yellow"}
_CAUSES = {
    "made-up-values": "the answer may depend on values that the model does not give",
    "rounding": "the answer may depend on the rounding of irrational constants",
}
_YES_NO = {True: "yes", False: "no", None: None}


def overall(analysis: Analysis) -> bool | None:
    """Return whether a realization has deficiency zero or one; None if that is not decided."""
    if analysis.weakly_reversible.exists is False:
        return False
    answers = {verdict.exists for verdict in analysis.verdicts[:2]}
    return True if True in answers else None if None in answers else False


def titled_realizations(analysis: Analysis) -> Iterator[tuple[Realization, str, int]]:
    """Yield the realizations to show: all of low deficiency, or else a weakly reversible one.

    Each comes with its title and the number of realizations of its kind, or 1 for the first.
    """
    for verdict in [v for v in analysis.verdicts[:2] if v.exists] or [analysis.weakly_reversible]:
        total = len(verdict.realizations)
        for number, realization in enumerate(verdict.realizations, 1):
            which = f", {number} of {total}" + " or more" * (verdict.complete is False)
            yield realization, title(realization) + which * (total > 1), total if number > 1 else 1


def reduction_hint(system: System) -> str:
    """Return advice after a no, on the variables that `--reduce` would take out, or ""."""
    read = {species for y in system.net_vectors for species, _ in y}
    changing = {species for vector in system.net_vectors.values() for species in vector}
    idle = [x for x in system.variables if (x in read) != (x in changing)]
    if not idle or not read & changing:
        return ""
    return _may_differ(idle)


def _may_differ(idle: Sequence[str]) -> str:
    return (
        "The answer may differ with " + option("--reduce") + f", which takes out {show_some(idle)}."
    )


def _only_here(analysis: Analysis) -> list[str]:
    """Return the variables that realizations must have, but that steady states leave out."""
    found, scope = answered(analysis), analysis.model.scope
    ids = (*found.fixed, *found.left_out) if found else ()
    return [x for x in ids if x not in (*scope.fixed, *scope.dropped)]


def refusal(verdict: Verdict, model: Model) -> str:
    """Return why there is no realization of this kind, and which other kinds to ask for."""
    reason, ways = why(verdict, model), [option("--as", kind) for kind in verdict.instead]
    options = joined(" or ", (way for way in ways if way not in reason))
    advice = [
        options and "Try " + options + " instead.",
        reduction_hint(model.system) if model.system else "",
        "To record this finding in the model, use annotate.",
    ]
    lines = [f"There is no {verdict.kind} realization. " + reason, *model.assumptions]
    return joined("\n", [*lines, joined(" ", advice)])


def _summary(analysis: Analysis) -> str | None:
    finding = " ".join(filter(None, [_as_they_are(analysis), up_to.finding(analysis)]))
    if finding and (ids := _only_here(analysis)):
        return f"{finding} That is for the whole model, including {show_some(ids, 4)}."
    return finding or None


def _as_they_are(analysis: Analysis) -> str | None:
    """Return the finding on the equations without scaling or a change of time."""
    if analysis.model.system is None:
        return None
    sentences = [_finding(analysis)]
    holds = analysis.strongest.holds if analysis.strongest else None
    if holds and (holds.conditions or holds.scope == "unknown"):
        conditions = None if holds.scope == "unknown" else holds.conditions
        sentences += for_which_values(conditions, analysis.model.scope)
    return " ".join(sentences)


def _finding(analysis: Analysis) -> str:
    zero, one, weak = analysis.verdicts
    has = "These equations have a weakly reversible realization"
    typed = f"deficiency one, Type {one.realization.network.type}" if one.realization else ""
    if zero.exists:
        return f"{has} of deficiency zero" + (f", and one of {typed}." if typed else ".")
    if typed:
        return f"{has} of {typed}."
    if weak.exists is False:
        return "These equations have no weakly reversible realization."
    if open_kinds := [v.reason.kind for v in (zero, one) if v.exists is None and v.reason]:
        cause = _CAUSES.get(open_kinds[0], "a limit was reached")
        if weak.exists:
            return f"{has}. Whether one has deficiency zero or one is not decided: {cause}."
        return f"Whether there is a weakly reversible realization is not decided: {cause}."
    if weak.exists:
        return f"{has}, but none of deficiency zero or one."
    return "These equations have no weakly reversible realization of deficiency zero or one."


def further_remarks(analysis: Analysis) -> list[str]:
    """Return the paragraphs under the verdicts, or in their place if there are none."""
    system = analysis.model.system
    if system is None:
        laws = joined(" ", obstacles.about_the_laws(analysis))
        unread = [o.element for o in analysis.model.obstacles if o.option == "--reduce"]
        idle = _only_here(analysis) or list(dict.fromkeys(unread))
        may_help = idle and "--reduce" not in laws and not up_to.found(analysis)
        paragraphs = [laws, up_to.without_one(analysis), _may_differ(idle) if may_help else None]
    else:
        is_low = analysis.deficiency_zero.exists or analysis.deficiency_one.exists
        paragraphs = [up_to.without_one(analysis), None if is_low else reduction_hint(system)]
    return [paragraph for paragraph in paragraphs if paragraph]


def _text(analysis: Analysis) -> Iterator[Line]:
    verdicts, paragraphs = rows(analysis), further_remarks(analysis)
    if verdicts or paragraphs:
        yield Line("Realizations", style="bold")
    for row in verdicts:
        label = f"  {row.question}".ljust(LABEL_WIDTH)
        yield Line(joined(". ", [row.answer, row.remark]), label, _STYLES[row.exists])
    yield from (Line(paragraph, "  ") for paragraph in paragraphs)
    if overall(analysis):
        yield from after_a_gap(_realizations(analysis))


def _details(analysis: Analysis) -> list[Line]:
    return [] if overall(analysis) else _realizations(analysis)


def _realizations(analysis: Analysis) -> list[Line]:
    lines: list[Line] = []
    for realization, heading, _ in titled_realizations(analysis):
        system = realization.system_in(analysis.model)
        counted = is_the_written_network(analysis, realization)
        lines += after_a_gap(realization_lines(realization, system, heading, counts=not counted))
    return lines[1:]


def is_the_written_network(analysis: Analysis, realization: Realization) -> bool:
    """Return whether a realization has the model's own reactions, which are shown already."""
    return bool(analysis.network and set(analysis.network.edges) == set(realization.network.edges))


def _json(analysis: Analysis) -> Json:
    system = analysis.model.system
    # Weak reversibility repeats a stronger realization, if there is one.
    found = {id(r): r for verdict in analysis.verdicts for r in verdict.realizations}
    described = {key: realization_json(r, system) for key, r in found.items() if system}
    return {v.kind.replace("-", "_"): _verdict_json(v, described) for v in analysis.verdicts}


def _verdict_json(verdict: Verdict, described: Mapping[int, Json]) -> Json:
    result: Json = {
        "exists": verdict.exists,
        "type": None,
        "flag": None if verdict.exists is None else 0,
        "extra_complex": None,
        "linkage_classes": [],
        "reactions": [],
        "holds": None,
        "reason": reason_json(verdict.reason) if verdict.reason else None,
    }
    if verdict.realization:
        result |= described[id(verdict.realization)]
    if verdict.complete is not None:
        result["all"] = [described[id(r)] for r in verdict.realizations]
        result["all_complete"] = verdict.complete
    return result


def _note(analysis: Analysis) -> Iterator[str]:
    if analysis.model.obstacles:
        yield from filter(None, [" ".join(obstacles.about_the_laws(analysis))])
        return
    yield " ".join(f"{question(v)}: {short_answer(v)}." for v in analysis.verdicts)
    if realization := analysis.strongest:
        reactions = show_some(map(show_edge, realization.network.edges), most=12)
        yield f"Realization: {reactions or 'no reactions'}."
        yield " ".join(remarks(realization, analysis.model.system))
    else:
        yield why(analysis.deficiency_one, analysis.model)


def _cells(analysis: Analysis) -> Cells:
    if analysis.model.system is None:
        return {}
    zero, one, weak = analysis.verdicts
    strongest = analysis.strongest
    holds = strongest.holds if strongest else None
    needs_extra = one.realization is not None and one.realization.extra_complex is not None
    reason = reason_text(one.reason) if one.reason and not zero.exists else ""
    return {
        "weakly_reversible": _YES_NO[weak.exists],
        "deficiency_zero": _YES_NO[zero.exists],
        "deficiency_one_type": _type(one),
        "extra_complex": None if one.exists is None else _YES_NO[needs_extra],
        "realization": strongest.kind if strongest else None,
        "holds": holds.scope if holds else None,
        "conditions": _all_of(holds.conditions) if holds else None,
        "weakly_reversible_reason": weak.reason.kind if weak.reason else None,
        "deficiency_zero_reason": zero.reason.kind if zero.reason else None,
        "deficiency_one_reason": one.reason.kind if one.reason else None,
        "message": f"{_as_they_are(analysis)} {reason}",
    }


def _type(verdict: Verdict) -> str | None:
    if verdict.realization:
        return verdict.realization.network.type
    return None if verdict.exists is None else "none"


def _all_of(conditions: tuple[Formula, ...]) -> str | None:
    if not conditions:
        return None
    return show_formula(("and", *conditions) if conditions[1:] else conditions[0])


SECTION = Section(
    summary=_summary,
    text=_text,
    details=_details,
    importance=1,
    json=_json,
    note=_note,
    cells=_cells,
    template="realizations.html",
)
