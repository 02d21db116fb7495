"""What a realization may be up to: dx_i/dt = c_i · (mass action)_i / D(x), for x in amounts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq

from .complexes import Complex, complex_order
from .formula import Formula, combine
from .parameters import Coefficient, Symbols, as_formula

Equivalence: TypeAlias = Literal["scaling", "time", "translation"]
EQUIVALENCES: tuple[Equivalence, ...] = ("scaling", "time")
"""Those that keep the network mass action, and can be combined."""
TRANSLATION: tuple[Equivalence, ...] = ("translation",)

UpTo: TypeAlias = tuple[Equivalence, ...]
"""In alphabetical order. `()` stands for the equations as they are."""


@dataclass(frozen=True)
class Scaling:
    """The positive constants c_i. A variable that is not listed has the factor 1."""

    factors: Mapping[str, fmpq]
    formulas: Mapping[str, Coefficient] | None = None
    """The same factors in the system's symbols; None if they are numbers only."""


class Factor(NamedTuple):
    """A power of a sum of monomials, which is positive wherever all amounts are."""

    terms: Mapping[Complex, fmpq]
    formulas: Mapping[Complex, Coefficient] | None
    """The same terms in the system's symbols; None if they are numbers only."""
    power: int = 1
    multiplier: Mapping[Complex, fmpq] | None = None
    """If a term is negative: a sum whose product with this one has only positive terms."""


@dataclass(frozen=True)
class Denominator:
    """The denominator D of a change of time, as a product of factors."""

    factors: tuple[Factor, ...]

    def numeric(self) -> "Denominator":
        """Return the same denominator at the current parameter values."""
        return Denominator(tuple(factor._replace(formulas=None) for factor in self.factors))

    def formula(self, symbols: Symbols, amount: Callable[[str], Formula] = str) -> Formula:
        """Return D as a formula, where `amount` gives the formula of each variable's amount."""
        powers = [_power(_sum(f, symbols, amount), fmpq(f.power)) for f in self.factors]
        return combine("times", powers)


def _sum(factor: Factor, symbols: Symbols, amount: Callable[[str], Formula]) -> Formula:
    coefficients = factor.formulas or {y: {(): n} for y, n in factor.terms.items()}
    terms = []
    for monomial in sorted(coefficients, key=complex_order):
        parts = [_power(amount(x), fmpq(n)) for x, n in monomial]
        if not parts or coefficients[monomial] != {(): 1}:
            parts.insert(0, as_formula(coefficients[monomial], symbols))
        terms.append(combine("times", parts))
    return combine("plus", terms)


def _power(base: Formula, exponent: fmpq) -> Formula:
    return base if exponent == 1 else ("power", base, exponent)
