"""Ask each theorem on boundedness, persistence and global stability, and keep the best answers."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from ....algebra.effort import Effort
from ....crn.errors import LimitError
from ....crn.long_run import LongRunAnalysis
from ....crn.persistence import Claim, Persistence, Siphons
from ....crn.sign_proofs import PositiveTerms
from ....crn.steady_states import SteadyStateAnalysis
from ...equations.parameter_range import UnreadableError
from ...equations.positive_terms import positive_terms
from ...steady_states.permanence import Runs
from ...structure.siphons import minimal_siphons
from ...verifier.checks import require
from . import from_states, from_terms
from .findings import Finding, Question, all_conditions
from .open_questions import why_open
from .rule_species import with_rule_species

BRIEF_STEPS, STEPS = 120_000, 3_000_000
"""The most work for the siphons, and again for the claims over each range of values."""

_REFUTED = ("globally_stable", False)


def with_persistence(found: LongRunAnalysis, effort: Effort) -> LongRunAnalysis:
    """Return the analysis with the siphons and the three claims."""
    if found.states.obstacles:
        return found
    budgets: list[Effort] = []

    def budget() -> Effort:
        budgets.append(effort.budget(BRIEF_STEPS if found.effort == "brief" else STEPS))
        return budgets[-1]

    states, findings = found.states, _Findings()
    ranges = _ranges(states, budget())
    siphons = _with_totals(minimal_siphons(ranges[-1], budget()), states) if ranges else None
    runs = None
    if not states.negative_start and not states.empty_pool:
        findings.add(from_states.by_realization(states))
        for terms in ranges:
            if not findings.is_complete(for_all_values=terms.all_values):
                runs = Runs(terms, share := budget())
                findings.add(from_terms.findings(runs, states, share))
        if runs and "persistent" not in findings.best and not states.is_generic:
            findings.add(_by_invasion(runs, states, budget()))
        at_values = from_states.findings(states, findings.answers(), budget())
        # At values that are made up, only a counterexample to global stability tells anything.
        findings.add(f for f in at_values if not states.is_generic or f[:2] == _REFUTED)
    stopped = any(budget.ran_out for budget in budgets) or not effort.seconds_left
    conditions = all_conditions(states, ranges[0]) if ranges else None

    def claim(question: Question) -> Claim:
        if (best := findings.best.get(question)) is None:
            return Claim(_cause=why_open(question, states, runs, findings.answers(), stopped))
        always = best.for_all_values and conditions is not None
        return Claim(best.answer, always, (always and conditions) or (), _cause=best.cause)

    claims = claim("bounded"), claim("persistent"), claim("globally_stable")
    return replace(found, persistence=with_rule_species(Persistence(siphons, *claims), states))


def _with_totals(siphons: Siphons, states: SteadyStateAnalysis) -> Siphons:
    """Return them with none critical that holds a total. The terms show no irrational weights."""
    pools = [law.weights.keys() for law in states.laws if min(law.weights.values()) > 0]
    found = (
        replace(s, critical=False) if s.critical and any(p <= {*s.species} for p in pools) else s
        for s in siphons.found
    )
    return replace(siphons, found=tuple(found))


def _ranges(states: SteadyStateAnalysis, effort: Effort) -> Sequence[PositiveTerms]:
    """Return the terms for all values, and those for the current values if they tell more."""
    kinetics, ranges = states.model.kinetics, list[PositiveTerms]()
    with suppress(UnreadableError, LimitError):
        assert kinetics
        ranges.append(general := positive_terms(kinetics, effort, all_values=True))
        if not states.is_generic:
            current = positive_terms(kinetics, effort, all_values=False)
            if len(current.terms) != len(general.terms) or current.unknowns != general.unknowns:
                ranges.append(current)
    return ranges


def _by_invasion(runs: Runs, states: SteadyStateAnalysis, effort: Effort) -> Iterator[Finding]:
    """Yield what the rates of invasion show, with one critical siphon or with three species."""
    if runs.is_bounded and (len(runs.open_siphons.critical) == 1 or len(states.variables) == 3):
        if runs.terms.all_values:
            runs = Runs(positive_terms(runs.terms.kinetics, effort, all_values=False), effort)
        yield from from_terms.at_current_values(runs, states, effort)


class _Findings:
    """The first answer to each question, unless a later one is for all values."""

    def __init__(self) -> None:
        self.best: dict[Question, Finding] = {}

    def add(self, findings: Iterator[Finding]) -> None:
        with suppress(LimitError, UnreadableError):
            for finding in findings:
                known = self.best.setdefault(finding.question, finding)
                require(known.answer == finding.answer, "all theorems on the long run agree")
                if finding.for_all_values and not known.for_all_values:
                    self.best[finding.question] = finding

    def answers(self) -> dict[Question, bool]:
        return {question: finding.answer for question, finding in self.best.items()}

    def is_complete(self, *, for_all_values: bool) -> bool:
        return sum(f.for_all_values or not for_all_values for f in self.best.values()) == 3
