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
    by_trend = {
        trend: [x for x in found.left_out if found.trends.get(x) == trend]
        for trend in ("grows", "falls", None)
    }
    for trend, verb in ("grows", "growing"), ("falls", "falling"), (None, ""):
        if ids := by_trend[trend]:
            does = f"{agreeing(ids, 'keeps', 'keep')} {verb}" if trend else "may never settle"
            yield f"without {listed(ids, 4)}, which no rate reads and which {does}"
