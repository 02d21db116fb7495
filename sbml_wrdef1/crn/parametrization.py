"""The positive steady states as formulas in the parameters and a few free variables."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from flint import fmpq

from .formula import Formula, substitute


@dataclass(frozen=True)
class Parametrization:
    """The positive steady states of all classes together, in amounts.

    They are the points that the formulas give for positive values of the free variables, where
    each of the `conditions` is zero, those in `positive` are positive, and the laws are defined.
    """

    variables: tuple[str, ...]
    free: tuple[str, ...]
    formulas: tuple[tuple[str, Formula], ...]
    """For the other variables and for shared subexpressions. Each may read those before it."""
    parameters: Mapping[str, fmpq]
    """The current value of each constant that a formula reads."""
    constants: Mapping[str, Formula]
    """What a parameter stands for, if it is a name of ours for a constant such as `ln(2)`."""
    conditions: Mapping[str, Formula]
    """The equations that remain: dx/dt for some variables x."""
    positive: tuple[str, ...]
    """The variables whose formula subtracts. Any other is positive if what it reads is."""
    assumptions: tuple[Formula, ...]
    """Statements about parameters, true at the current values, on which the formulas rest."""
    is_defined: bool
    """Whether the laws have a value at every positive point."""
    is_empty: bool
    """Whether it is proved that no positive point meets the conditions."""
    is_finished: bool
    """False if a limit on size or steps left an equation unsolved."""

    @property
    def is_complete(self) -> bool:
        """Whether no equation remains."""
        return not self.conditions and not self.is_empty

    @property
    def always_has_state(self) -> bool:
        """Whether all values that keep the assumptions give a positive state, for some totals."""
        return self.is_complete and self.is_defined and not self.positive

    def expanded(self, name: str) -> Formula:
        """Return a formula in the free variables and parameters alone. It may be very long."""
        known: dict[str, Formula] = {}
        for id, formula in self.formulas:
            known[id] = substitute(formula, known)
        return known.get(name, name)


@dataclass(frozen=True)
class SteadyStateFormulas:
    """The answer to `--formulas`."""

    parametrization: Parametrization | None
    limit: Literal["laws", "size", "steps", "time"] | None = None
    """What kept the formulas from being found, or from being carried further."""
    robust: Mapping[str, float] = field(default_factory=dict)
    """The amount of each variable that the totals do not change, at the current values."""
