"""Keep a verdict only if it does not depend on a rounded constant or a generic value.

A search works on numbers: it rounds irrational constants, and picks values for those without one.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.linear import primitive
from ...crn.causes import Cause
from ...crn.errors import LimitError
from ...crn.kinds import FACTS
from ...crn.parameters import Symbol
from ...crn.results import Kind, Realization, Reason, Verdict
from ...crn.system import System
from ..verifier.no_low_deficiency import confirm_not_weakly_reversible
from . import reasons
from .all_values import AllValues
from .direct import Problem
from .net_vector_bounds import (
    Cones,
    cones,
    enclosure,
    has_long_exponent,
    has_same_species,
    symbols_in,
)
from .rate_formulas import rate_formulas, residuals
from .weak_reversibility import densest

MAX_STEPS = 1_000_000
"""The most entries that the simplex method may write to show that a no holds for all values."""

GENERIC_VALUES = Reason("made-up-values", Cause("generic_values"))
_ROUNDING = Reason("rounding", Cause("rounding"))


def not_confirmed(verdict: Verdict, generic: bool) -> Verdict:
    """Return "not decided" for a verdict that may rest on generic values, or else on rounding."""
    reason = GENERIC_VALUES if generic else _ROUNDING
    return replace(verdict, exists=None, realizations=(), reason=reason, complete=None)


@dataclass(frozen=True)
class Uncertainty:
    """How far the model's W may be from the one that was searched, and what survives that."""

    system: System

    @cached_property
    def is_exact(self) -> bool:
        return not (self._has_generic or self._rounded or self._has_rounded_exponent)

    def confirm(self, verdict: Verdict) -> Verdict:
        """Return the verdict if it holds for the model's own W, and else "not decided"."""
        if verdict.exists and self._rounded:
            kept = [r for r in map(self._confirmed, verdict.realizations) if r]
            if len(kept) < len(verdict.realizations):
                verdict = replace(verdict, complete=verdict.complete and False)
            verdict = replace(verdict, realizations=tuple(kept))
            return verdict if kept else not_confirmed(verdict, generic=False)
        if verdict.exists is not False or verdict.reason is None:
            return verdict
        reason = (
            verdict.reason if self.is_exact else self._reason_for_all(verdict.kind, verdict.reason)
        )
        if reason is None:
            return not_confirmed(verdict, self._has_generic)
        return replace(verdict, reason=reasons.with_switched_off_terms(self.system, reason))

    @property
    def keeps_directions(self) -> bool:
        """Whether other values of the uncertain constants change only the net vectors' lengths."""
        return _is_rigid(self.system, cones(self.system, lambda symbol: symbol.is_generic))

    @cached_property
    def _symbols(self) -> list[Symbol]:
        unsure = any(s.is_generic or s.rounded for s in self.system.symbols.values())
        return symbols_in(self.system) if unsure else []

    @cached_property
    def _has_generic(self) -> bool:
        return any(symbol.is_generic for symbol in self._symbols)

    @cached_property
    def _rounded(self) -> bool:
        return any(symbol.rounded for symbol in self._symbols)

    @cached_property
    def _has_rounded_exponent(self) -> bool:
        """Whether an exponent is rounded, which can change which complexes lie on a line."""
        has_rounding = any(symbol.rounded for symbol in self.system.symbols.values())
        return has_rounding and has_long_exponent(self.system.net_vectors)

    @cached_property
    def _ranges(self) -> list[tuple[AllValues, bool]]:
        """The ranges of W to try, the widest first, and whether all parameters are free."""
        system, effort = self.system, Effort(MAX_STEPS)
        ranges = [(AllValues(cones(system, lambda symbol: symbol.is_generic), effort), False)]
        if self._has_generic and not system.preconditions:
            ranges.insert(0, (AllValues(cones(system, lambda _: True), Effort(MAX_STEPS)), True))
        return ranges

    def _reason_for_all(self, kind: Kind, reason: Reason) -> Reason | None:
        """Return a reason for the no that holds for the model's own W too, if one is found."""
        for values, are_all_free in self._ranges:
            with suppress(LimitError):
                if found := self._reason_within(values, kind, reason):
                    return replace(found, for_all_values=found.for_all_values or are_all_free)
        return None

    def _reason_within(self, values: AllValues, kind: Kind, reason: Reason) -> Reason | None:
        """Return this reason, or another, if it holds for every W in one range."""
        system, facts, certificate = self.system, FACTS[kind], reason.certificate
        if reason.kind == "no-positive-kernel":
            if values.always_falls(certificate["weights"]):
                return reason
            if self._has_generic and not self._rounded and values.falling_sum:
                return self._checked(reasons.no_positive_kernel(system, values.falling_sum))
            if self._has_rounded_exponent or values.widest is not None:
                return None
            # There may be a positive steady state at other values, so this reason will not do.
            end = densest(Problem(system.net_vectors), values.effort)
            return (
                None if isinstance(end, Mapping) else self._checked(reasons.dead_end(system, end))
            )
        if reason.kind == "negative-cross-effect":
            lowering = {certificate["species"]: fmpq(-1)}
            return reason if values.always_raises(certificate["complex"], lowering) else None
        if self._has_rounded_exponent:
            return None
        if reason.kind in ("not-complex-balanced", "not-detailed-balanced"):
            from .balance_checks import is_refuted

            holds = not self._has_generic and is_refuted(system, values.cones, certificate)
        elif _is_rigid(system, values.cones) or (
            reason.kind == "points-outward"
            and values.always_points_outward(certificate["complex"], certificate["weights"])
        ):
            holds = True
        elif reason.kind == "too-few-complexes":
            same = has_same_species(system, values.cones)
            holds = same and values.always_raises(certificate["complex"], certificate["weights"])
        else:
            holds = (
                (facts.deficiency is not None and values.deficiency_exceeds(facts.deficiency))
                or values.widest is None
                or (facts.reversible and values.never_reversible)
                or (facts.deficiency == 1 and values.never_deficiency_one)
            )
        return reason if holds else None

    def _checked(self, reason: Reason) -> Reason:
        confirm_not_weakly_reversible(self.system.net_vectors, reason)
        return reason

    def _confirmed(self, realization: Realization) -> Realization | None:
        """Return the realization, if its formulas give the unrounded W with positive rates."""
        system = self.system
        formulas = realization.formulas or rate_formulas(system, realization.rates)
        gaps = (enclosure(residual, system.symbols) for residual in residuals(system, formulas))
        rates = (enclosure(formula, system.symbols) for formula in formulas.values())
        if any(abs(gap) > error for gap, error in gaps) or any(k <= error for k, error in rates):
            return None
        if realization.balance is None:
            return realization
        from .balance_checks import with_true_balance

        return with_true_balance(system, realization, formulas)


def _is_rigid(system: System, found: Cones) -> bool:
    return found == {y: [primitive(w)] for y, w in system.net_vectors.items()}
