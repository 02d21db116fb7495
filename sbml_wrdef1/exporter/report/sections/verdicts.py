"""The verdicts on realizations as a reader meets them: each once, and none that another implies."""

from typing import NamedTuple

from ....crn.results import Analysis, Verdict
from .scope import reach, why
from .section import answered

_CAPACITIES = {
    "several": "As shown above, several positive steady states are possible.",
    "at-most-one": "As shown above, at most one positive steady state is possible.",
}
_NO_STATE = (
    "As shown above, there is no positive steady state. Every weakly reversible system has one."
)


class Row(NamedTuple):
    question: str
    exists: bool | None
    answer: str
    remark: str = ""


def question(verdict: Verdict) -> str:
    """Return the name of the question, such as `Deficiency one`."""
    return verdict.kind.replace("-", " ").capitalize()


def short_answer(verdict: Verdict) -> str:
    """Return the short answer: `yes, Type II`, `no` or `not decided`."""
    if verdict.exists is None:
        return "not decided"
    if not verdict.exists:
        return "no"
    if verdict.kind == "deficiency-one" and verdict.realization:
        return f"yes, Type {verdict.realization.network.type}"
    return "yes"


def rows(analysis: Analysis) -> list[Row]:
    if analysis.model.system is None:
        return []
    zero, one, weak = analysis.verdicts
    if weak.exists is False:
        shown = [weak]
    elif zero.exists:
        shown = [zero, one] if one.exists else [zero]
    else:
        shown = [zero, one] if one.exists else [zero, one, weak]
    found, said = [], set()
    for verdict in shown:
        remark = _remark(analysis, verdict)
        gist = remark.replace("deficiency zero", "deficiency one")
        told = "The reason is the same." if gist and gist in said else remark
        found.append(Row(question(verdict), verdict.exists, short_answer(verdict), told))
        said.add(gist)
    return found


def _remark(analysis: Analysis, verdict: Verdict) -> str:
    found, model = answered(analysis), analysis.model
    if found and verdict.realization and verdict.realization.network.type == "II":
        undecided = "Whether several positive steady states are possible is not decided."
        return _CAPACITIES.get(found.capacity.answer or "", undecided)
    reason = verdict.reason
    is_told = found and found.count.proof == "falling-sum" and not found.fixed + found.left_out
    if is_told and reason and reason.kind == "no-positive-kernel" and reason.for_all_values:
        return f"{_NO_STATE}{reach(verdict, model)}"
    return why(verdict, model)
