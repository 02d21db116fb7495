"""The three questions of `analyze`, each answered when asked and verified before it is returned."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import TypeAlias

from ...algebra.effort import Effort
from ...crn.causes import Cause
from ...crn.complexes import Complex, Vector
from ...crn.errors import LimitError
from ...crn.kinds import FACTS
from ...crn.results import Kind, Rates, Reason, Verdict
from ...crn.system import System
from ..structure.as_written import AsWritten
from ..structure.falling_sum import falling_sum, obvious_falling_sum
from ..verifier.no_low_deficiency import (
    confirm_not_one,
    confirm_not_weakly_reversible,
    confirm_not_zero,
)
from . import direct, reasons
from .confirmation import Uncertainty
from .direct import Problem
from .extra_complex import with_extra_complex
from .from_rates import in_order, with_formulas, written_realization
from .weak_reversibility import DeadEnd, densest

Search: TypeAlias = Callable[[Mapping[Complex, Vector], int], Iterable[Rates]]
"""A method that finds at most a given number of realizations of deficiency one on the monomials."""

MAX_LISTED = 100
"""How many realizations `--all` lists."""

MAX_STEPS = 1_000_000
"""The most entries that the simplex method may write to decide weak reversibility in a report."""


@dataclass(frozen=True)
class Decision:
    """The verdicts on one system. Each is worked out when it is first asked for."""

    system: System
    written: AsWritten
    search: Search | None = None
    list_all: bool = False

    @cached_property
    def zero(self) -> Verdict:
        """Whether there is a weakly reversible realization of deficiency zero."""
        if self._zero:
            return self._yes("deficiency-zero", [self._zero], complete=True)
        reason = self._obstruction or reasons.kernel_reason(self._problem, 0)
        confirm_not_zero(self.system.net_vectors, reason)
        return self._no("deficiency-zero", reason)

    @cached_property
    def one(self) -> Verdict:
        """Whether there is one of deficiency one: on the monomials, or with an extra complex."""
        try:
            if self.search:
                found, complete = self._some(self.search(self.system.net_vectors, self._wanted))
            else:
                found, complete = self._one
            if not found and self._zero:
                found, complete = self._some(with_extra_complex(self._zero))
            if not found and (own := self.written.deficiency_one_rates):
                found, complete = [own], False
            if found:
                return self._yes("deficiency-one", found, complete)
            if self._zero:
                reason = reasons.deficiency_zero_only(self._problem)
            else:
                reason = self._obstruction or reasons.kernel_reason(self._problem, 1)
            confirm_not_one(self.system.net_vectors, reason, self._zero)
        except LimitError as error:
            return reasons.not_decided("deficiency-one", error)
        return self._no("deficiency-one", reason)

    @cached_property
    def weakly_reversible(self) -> Verdict:
        """Whether there is a weakly reversible realization. It shows the strongest known."""
        kind: Kind = "weakly-reversible"
        known = self.zero.realization or self.one.realization
        if known := known or written_realization(self.system, self.written, kind):
            return self._confirm(Verdict(kind, True, (known,)))
        if outcome := self._obstruction or self._densest:
            return self._weak_verdict(outcome)
        return Verdict(kind, None, reason=Reason("limit", Cause("too_large_for_a_report")))

    @property
    def verdicts(self) -> tuple[Verdict, Verdict, Verdict]:
        """The three verdicts, the strongest first."""
        return self.zero, self.one, self.weakly_reversible

    def of_kind(self, kind: Kind, effort: Effort) -> Verdict:
        """Return the verdict on the kind's deficiency, or else the densest realization."""
        if (deficiency := FACTS[kind].deficiency) is not None:
            return self.one if deficiency else self.zero
        outcome = self._obstruction or self._densest or densest(self._problem, effort)
        return replace(self._weak_verdict(outcome), kind=kind)

    @cached_property
    def _confirm(self) -> Callable[[Verdict], Verdict]:
        return Uncertainty(self.system).confirm

    @cached_property
    def _problem(self) -> Problem:
        return Problem(self.system.net_vectors)

    @cached_property
    def _obvious(self) -> Vector | None:
        """A weighted sum that plainly only falls. It settles most real models at once."""
        return obvious_falling_sum(list(self.system.net_vectors.values()))

    @cached_property
    def _zero(self) -> Rates | None:
        return None if self._obvious else direct.deficiency_zero(self._problem)

    @cached_property
    def _one(self) -> tuple[list[Rates], bool]:
        return self._some([] if self._obvious else direct.deficiency_one(self._problem))

    @cached_property
    def _densest(self) -> Rates | DeadEnd | None:
        """The densest weakly reversible realization, or why there is none; None past MAX_STEPS."""
        with suppress(LimitError):
            return densest(self._problem, Effort(MAX_STEPS))
        return None

    @cached_property
    def _obstruction(self) -> Reason | None:
        """A reason that is easy to grasp and rules out every weakly reversible realization."""
        if self._obvious:
            return reasons.no_positive_kernel(self.system, self._obvious)
        if self._zero or self._one[0] or isinstance(self._densest, Mapping):
            return None
        if weights := falling_sum(list(self.system.net_vectors.values())):
            return reasons.no_positive_kernel(self.system, weights)
        if isinstance(self._densest, DeadEnd) and len(self._densest.rounds) == 1:
            return reasons.dead_end(self.system, self._densest, self.written.reactions)
        return None

    @property
    def _wanted(self) -> int:
        return MAX_LISTED + 1 if self.list_all else direct.COMPARED

    def _some(self, search: Iterable[Rates]) -> tuple[list[Rates], bool]:
        """Return a search's first results, and whether they are all. A limit keeps them."""
        found = []
        try:
            for rates in islice(search, self._wanted):
                found.append(rates)
        except LimitError:
            if not found:
                raise
            return found, False
        return found[:MAX_LISTED], len(found) < self._wanted

    def _yes(self, kind: Kind, found: list[Rates], complete: bool) -> Verdict:
        realizations = in_order(self.system, self.written, kind, found)
        if self.list_all:
            return self._confirm(Verdict(kind, True, tuple(realizations), complete=complete))
        return self._confirm(Verdict(kind, True, (next(realizations),)))

    def _no(self, kind: Kind, reason: Reason) -> Verdict:
        return self._confirm(Verdict(kind, False, reason=reason, complete=self.list_all or None))

    def _weak_verdict(self, outcome: Rates | DeadEnd | Reason) -> Verdict:
        kind: Kind = "weakly-reversible"
        if isinstance(outcome, Mapping):
            return self._confirm(Verdict(kind, True, (with_formulas(self.system, kind, outcome),)))
        if isinstance(outcome, DeadEnd):
            outcome = reasons.dead_end(self.system, outcome, self.written.reactions)
        confirm_not_weakly_reversible(self.system.net_vectors, outcome)
        return self._confirm(Verdict(kind, False, reason=outcome))
