"""A quick search up to scaling and time: for a report, or for the advice after a no."""

from collections.abc import Sequence
from contextlib import suppress

from ....algebra.effort import Effort
from ....crn.causes import Cause
from ....crn.equivalence import EQUIVALENCES, UpTo
from ....crn.errors import LimitError, UnsupportedError
from ....crn.kinds import FACTS
from ....crn.model import Model
from ....crn.results import Kind, Reason, Verdict
from ...equations.denominators import is_rational
from ..kinds.candidate import Candidate
from ..kinds.mass_action import has_plain_network
from . import search, verdicts
from .polynomial_equations import Equations, candidates

MAX_STEPS = 800_000
"""The most work for a report."""

MAX_TERMS = 500
"""The most terms of the equations for a report, once their denominators are cleared."""

_ADVICE_STEPS, _ADVICE_TERMS = 1_500_000, 1_000  # Advice follows one request, so it gets more.
_ADVICE_MONOMIALS = 2_000  # Past this, the advice would take longer than the refusal.
_QUICK_SUM = 400  # Up to so many entries of W, a falling sum is found with no further library.
_WEAK: Kind = "weakly-reversible"
_STRONGEST_FIRST: tuple[Kind, ...] = ("deficiency-zero", "deficiency-one", _WEAK)


def best_up_to(
    model: Model, effort: Effort | None = None, known: Sequence[Verdict] = ()
) -> Verdict | None:
    """Return the strongest realization up to scaling and time, or why there is none.

    None if the equations are not rational, or have as strong a realization as they are. `known`
    is empty, or has the three verdicts on the equations as they are, the strongest first.
    """
    if (not model.system and not is_rational(model)) or (known and known[0].exists):
        return None
    effort = (effort or Effort()).budget(MAX_STEPS)
    as_they_are = {verdict.kind: verdict for verdict in known if verdict.exists is not None}
    exists = any(verdict.exists for verdict in as_they_are.values())
    weak = as_they_are.get(_WEAK)
    if weak and weak.reason and weak.reason.kind == "no-positive-kernel":
        return Verdict(_WEAK, False, reason=weak.reason, up_to=EQUIVALENCES)
    try:
        equations = next(candidates(model, _WEAK, MAX_TERMS, effort, time=True))
        return _best(equations, as_they_are, effort)
    except LimitError:
        reason = Reason("limit", Cause("too_large_for_a_report", up_to=True))
    except UnsupportedError as error:
        reason = Reason("unsupported", error._message)
    return None if exists else Verdict(_WEAK, None, reason=reason, up_to=EQUIVALENCES)


def _best(equations: Equations, known: dict[Kind, Verdict], effort: Effort) -> Verdict | None:
    problem = equations.problem
    if reason := equations.obvious_obstruction:
        return verdicts.no_scaling(equations, _WEAK, EQUIVALENCES, reason)
    if sum(map(len, problem.net_vectors.values())) > MAX_TERMS:
        raise LimitError
    for kind in _STRONGEST_FIRST:
        found: Candidate | Reason | None = None
        if kind not in known:
            found = search.without_scaling(problem, kind, effort)
        if (found and equations.are_own) or (kind in known and known[kind].exists):
            return None
        if kind == _WEAK:
            found = found or search.any_weakly_reversible(problem, effort)
        if isinstance(found := found or search.with_scaling(problem, kind, effort), Candidate):
            return verdicts.yes(equations, kind, EQUIVALENCES, found)
    assert isinstance(found, Reason)
    if _WEAK not in known and len(problem.net_vectors) * problem.changing <= _QUICK_SUM:
        found = equations.falling_sum() or found
    return verdicts.no_scaling(equations, _WEAK, EQUIVALENCES, found)


def what_would_work(model: Model, kind: Kind) -> tuple[Kind, UpTo] | None:
    """Return this kind or another that is seen to exist, with the equivalence that it needs."""
    if not model.system and not is_rational(model):
        return None
    if model.system and len(model.system.net_vectors) > _ADVICE_MONOMIALS:
        return None
    effort = Effort(_ADVICE_STEPS)
    with suppress(LimitError, UnsupportedError):
        equations = next(candidates(model, kind, _ADVICE_TERMS, effort, time=True))
        time: UpTo = () if equations.are_own else ("time",)
        own = [kind] if "scaling" in FACTS[kind].up_to else []
        kinds = dict.fromkeys([*own, *_STRONGEST_FIRST]) if FACTS[kind].weakly_reversible else ()
        with suppress(LimitError):
            for tried in kinds:
                needed = _needed(equations, _WEAK if FACTS[tried].optimum else tried, effort)
                if needed is not None:
                    return tried, (*needed, *time)
        if has_plain_network(equations.numbers.system):
            return "mass-action", time
    return None


def _needed(equations: Equations, kind: Kind, effort: Effort) -> UpTo | None:
    """Return the scaling that this kind needs, if any, or None if even that gives none."""
    if equations.obvious_obstruction:
        return None
    if search.without_scaling(equations.problem, kind, effort):
        return ()
    found = search.with_scaling(equations.problem, kind, effort)
    return ("scaling",) if isinstance(found, Candidate) else None
