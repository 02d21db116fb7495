"""Which equations the answer about steady states is for."""

from collections.abc import Iterator

from ....crn.steady_states import SteadyStateAnalysis
from ..sections.scope import premises
from .phrases import agreeing, listed


def scope_sentence(found: SteadyStateAnalysis) -> str | None:
    """Return the sentence that limits the answer, if that is not about the model as written."""
    if found.obstacles:
        return None
    clauses = list(_clauses(found))
    return f"That is {'; '.join(clauses)}." if clauses else None


def _clauses(found: SteadyStateAnalysis) -> Iterator[str]:
    yield from premises(found.model)
    if fixed := found.fixed:
        yield (
            f"with {listed(fixed, 4)} at {agreeing(fixed, 'its', 'their')} initial "
            f"{agreeing(fixed, 'value, which never changes', 'values, which never change')}"
        )
    groups: dict[tuple[str, str], list[str]] = {}
    for x in found.left_out:
        groups.setdefault(_course(found, x), []).append(x)
    for verbs, ids in groups.items():
        yield f"without {listed(ids, 4)}, which no rate reads and which {agreeing(ids, *verbs)}"


def _course(found: SteadyStateAnalysis, left_out: str) -> tuple[str, str]:
    """Return what a variable that is left out does, in the singular and in the plural."""
    if left_out in found.bounded:
        return "is bounded by a conserved total", "are bounded by a conserved total"
    if any(left_out in state.left_out for state in found.search.proved + found.search.negative):
        return "follows from a conserved total", "follow from conserved totals"
    if (trend := found.trends.get(left_out)) is None:
        return "may never settle", "may never settle"
    # Only at a positive state is its rate of change known not to fade away.
    if any(state.reached for state in found.positive_states):
        verb = "growing" if trend == "grows" else "falling"
        return f"keeps {verb}", f"keep {verb}"
    return ("only rises", "only rise") if trend == "grows" else ("only falls", "only fall")
