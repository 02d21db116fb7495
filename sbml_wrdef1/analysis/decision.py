"""The three questions of `analyze`, each answered when asked and verified before it is returned."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import TypeAlias

from ..crn.complexes import Complex, Vector
from ..crn.errors import LimitError
from ..crn.results import Kind, Rates, Realization, Reason, Verdict
from ..crn.system import System
from . import direct, reasons
from .as_written import AsWritten
from .direct import Problem
from .extra_complex import with_extra_complex
from .falling_sum import falling_sum, obvious_falling_sum
from .realization import with_formulas
from .verifier.no import confirm_not_one, confirm_not_weakly_reversible, confirm_not_zero
from .weak_reversibility import DeadEnd, densest

Search: TypeAlias = Callable[[Mapping[Complex, Vector], int], Iterable[Rates]]
"""Another method: up to so many realizations of deficiency one on the monomials."""

MAX_LISTED = 100
"""How many realizations `--all` lists."""

MAX_ENTRIES = 200_000
"""Of the linear programs that `analyze` spends on weak reversibility."""

_COMPARED = 8  # How many realizations are compared for the fewest reactions.


@dataclass(frozen=True)
class Decision:
    """What is known about one system. Each property is worked out once."""

    system: System
    written: AsWritten
    search: Search | None = None
    list_all: bool = False

    @cached_property
    def problem(self) -> Problem:
        return Problem(self.system.net_vectors)

    @cached_property
    def zero(self) -> Verdict:
        if self._zero_rates:
            return self._yes("deficiency-zero", [self._zero_rates])
        reason = self._obstruction or reasons.kernel_reason(self.problem, 0)
        confirm_not_zero(self.system.net_vectors, reason)
        return self._no("deficiency-zero", reason)

    @cached_property
    def one(self) -> Verdict:
        try:
            if found := self._one_rates:
                return self._yes("deficiency-one", found)
            if self.zero.exists:
                reason = reasons.deficiency_zero_only(self.problem)
            else:
                reason = self._obstruction or reasons.kernel_reason(self.problem, 1)
            confirm_not_one(self.system.net_vectors, reason, self._zero_rates)
        except LimitError as error:
            return undecided("deficiency-one", error)
        return self._no("deficiency-one", reason)

    @cached_property
    def weakly_reversible(self) -> Verdict:
        """With the strongest realization known, which need not be the densest."""
        kind: Kind = "weakly-reversible"
        if realization := self.zero.realization or self.one.realization:
            return Verdict(kind, True, (realization,))
        if self.written.rates and self.written.network and self.written.network.weakly_reversible:
            return Verdict(kind, True, (self._as_written(kind),))
        if self._obstruction is None and self._densest is None:
            message = (
                "The system is too large to decide this in passing. "
                "To decide it, run: sbml-wrdef1 realize MODEL --as weakly-reversible -o OUT.xml"
            )
            return undecided(kind, LimitError(message))
        outcome = self._obstruction or self._densest
        assert outcome is not None
        return self._from_densest(outcome)

    def densest(self, spend: Callable[[int], None]) -> Verdict:
        """The densest weakly reversible realization, at any size."""
        return self._from_densest(
            self._obstruction or self._densest or densest(self.problem, spend)
        )

    def _from_densest(self, outcome: Rates | DeadEnd | Reason) -> Verdict:
        kind: Kind = "weakly-reversible"
        if isinstance(outcome, Mapping):
            return Verdict(kind, True, (with_formulas(self.system, kind, outcome),))
        reason = (
            reasons.dead_end(self.problem, outcome) if isinstance(outcome, DeadEnd) else outcome
        )
        confirm_not_weakly_reversible(self.system.net_vectors, reason)
        return Verdict(kind, False, reason=reason)

    @cached_property
    def _zero_rates(self) -> Rates | None:
        return None if self._obvious else direct.deficiency_zero(self.problem)

    @cached_property
    def _direct_rates(self) -> list[Rates]:
        return [] if self._obvious else self._some(direct.deficiency_one(self.problem))

    @cached_property
    def _one_rates(self) -> list[Rates]:
        if self.search:
            found = list(self.search(self.system.net_vectors, self._wanted))
        else:
            found = self._direct_rates
        if not found and self._zero_rates:
            found = self._some(with_extra_complex(self._zero_rates))
        return found

    @property
    def _wanted(self) -> int:
        return MAX_LISTED + 1 if self.list_all else _COMPARED

    def _some(self, found: Iterator[Rates]) -> list[Rates]:
        return list(islice(found, self._wanted))

    @cached_property
    def _obvious(self) -> Vector | None:
        return obvious_falling_sum(list(self.system.net_vectors.values()))

    @cached_property
    def _densest(self) -> Rates | DeadEnd | None:
        """None past MAX_ENTRIES."""
        left = MAX_ENTRIES

        def spend(entries: int) -> None:
            nonlocal left
            if (left := left - entries) < 0:
                raise LimitError

        try:
            return densest(self.problem, spend)
        except LimitError:
            return None

    @cached_property
    def _obstruction(self) -> Reason | None:
        """The telling reasons, which rule out every weakly reversible realization."""
        if self._obvious:
            return reasons.no_positive_kernel(self.system, self._obvious)
        if self._zero_rates or self._direct_rates or isinstance(self._densest, Mapping):
            return None
        if weights := falling_sum(list(self.system.net_vectors.values())):
            return reasons.no_positive_kernel(self.system, weights)
        if isinstance(self._densest, DeadEnd) and len(self._densest.rounds) == 1:
            return reasons.dead_end(self.problem, self._densest)
        return None

    def _yes(self, kind: Kind, found: list[Rates]) -> Verdict:
        """The network as written first, if it qualifies, and then those with few reactions."""
        realizations = []
        network, monomials = self.written.network, self.system.net_vectors
        deficiency = int(kind == "deficiency-one")
        if self.written.rates and network and network.weakly_reversible:
            # An extra complex counts only where one is needed: the flag belongs to the ODE.
            needs_extra = any(source not in monomials for source, _ in found[0])
            has_extra = len(network.complexes) > len(monomials)
            if network.deficiency == deficiency and has_extra == needs_extra:
                realizations.append(self._as_written(kind))
        for rates in sorted(found[:MAX_LISTED], key=len):
            if realizations and not self.list_all:
                break
            realization = with_formulas(self.system, kind, rates)
            if (
                not network
                or not realizations
                or not realizations[0].as_written
                or (realization.network.linkage_classes != network.linkage_classes)
            ):
                realizations.append(realization)
        complete = len(found) <= MAX_LISTED if self.list_all else None
        return Verdict(kind, True, tuple(realizations), complete=complete)

    def _no(self, kind: Kind, reason: Reason) -> Verdict:
        return Verdict(kind, False, reason=reason, complete=self.list_all or None)

    def _as_written(self, kind: Kind) -> Realization:
        written = self.written
        found = with_formulas(self.system, kind, {}, written.formulas, written.network)
        return replace(found, as_written=True)


def undecided(kind: Kind, error: LimitError) -> Verdict:
    return Verdict(kind, None, reason=Reason("limit", str(error)))
