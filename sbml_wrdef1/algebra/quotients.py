"""Quotients of polynomials in named quantities that have values, and their factored formulas."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from ..crn.formula import Formula, combine
from .effort import Effort
from .multivariate import factorization, measured
from .polynomial_gcd import gcd

MAX_FORMULA_TERMS = 300
"""A polynomial with more terms than this makes a formula that nobody could read."""


class Field:
    """The rational functions in so many generators, each of which gets a formula and a value."""

    def __init__(self, size: int, effort: Effort) -> None:
        self.ring, self.effort = fmpq_mpoly_ctx.get(("x", size)), effort
        self._formulas: list[Formula] = []
        self._values = [fmpq(0)] * size

    def generator(self, formula: Formula, value: fmpq) -> int:
        """Return the place of a generator that was not used before."""
        self._values[len(self._formulas)] = value
        self._formulas.append(formula)
        return len(self._formulas) - 1

    def of(self, polynomial: fmpq_mpoly | fmpq | int) -> "Quotient":
        return Quotient(self.ring.constant(0) + polynomial, self.ring.constant(1), self)

    def value(self, polynomial: fmpq_mpoly, changed: Mapping[int, fmpq] = {}) -> fmpq:
        self.effort.spend(2 + len(polynomial) * 4 + len(self._values) // 4)
        return fmpq(polynomial(*[changed.get(i, n) for i, n in enumerate(self._values)]))

    def factored(self, above: fmpq_mpoly, below: fmpq_mpoly | None = None) -> Formula:
        """Return a quotient as a product, in which each sum is turned to be positive today."""
        number, sides = fmpq(1), list[list[Formula]]([[], []])
        for side, polynomial in zip(sides, (above, below), strict=True):
            if polynomial is not None:
                unit, powers = factorization(measured(polynomial, self.effort), self.effort)
                for factor, n in sorted(powers, key=lambda power: power[0].terms):
                    sign = -1 if factor.terms > 1 and self.value(factor.value) < 0 else 1
                    base, unit = self._sum(sign * factor.value), unit * sign**n
                    side.append(base if n == 1 else ("power", base, fmpq(n)))
                number *= unit if side is sides[0] else 1 / unit
        return _product(number, *sides)

    def _sum(self, polynomial: fmpq_mpoly) -> Formula:
        """Return an irreducible polynomial, with its most frequent generator taken out."""
        self.effort.spend(len(polynomial) * (2 + len(self._values) // 4))
        terms = [([int(k) for k in y], fmpq(n)) for y, n in polynomial.terms()]
        uses = [sum(y[i] > 0 for y, _ in terms) for i in range(len(self._formulas))]
        parts = [self._term(y, n) for y, n in terms]
        if max(uses, default=0) > 1:
            rest = polynomial.subs({uses.index(max(uses)): 0})
            parts = [self.factored(polynomial - rest), self.factored(rest)]
        added = [p for part in parts if not _is_negative(part) for p in _summands(part)]
        total = combine("plus", added) if added else None
        for part in (part for part in parts if isinstance(part, tuple) and _is_negative(part)):
            total = part if total is None else ("minus", total, part[1])
        assert total is not None
        return total

    def _term(self, exponents: Sequence[int], multiplier: fmpq) -> Formula:
        powers = zip(self._formulas, exponents, strict=False)
        factors = [x if n == 1 else ("power", x, fmpq(n)) for x, n in powers if n]
        return _product(multiplier, factors, [])


def _product(number: fmpq, above: Sequence[Formula], below: Sequence[Formula]) -> Formula:
    size: list[Formula] = [] if abs(number) == 1 else [abs(number)]
    total = combine("times", [*size, *sorted(above, key=_order)])
    total = ("divide", total, combine("times", sorted(below, key=_order))) if below else total
    return ("minus", total) if number < 0 else total


def _order(factor: Formula) -> tuple[bool, str]:
    """Return a key that puts ids and their powers in the order of the alphabet, before brackets."""
    base = factor[1] if isinstance(factor, tuple) and factor[0] == "power" else factor
    return (False, base.casefold()) if isinstance(base, str) else (True, "")


def _is_negative(formula: Formula) -> bool:
    return isinstance(formula, tuple) and formula[0] == "minus" and len(formula) == 2


def _summands(formula: Formula) -> Sequence[Formula]:
    return formula[1:] if isinstance(formula, tuple) and formula[0] == "plus" else [formula]


@dataclass(frozen=True, eq=False)
class Quotient:
    """A rational function in lowest terms. Dividing by zero raises `ZeroDivisionError`."""

    above: fmpq_mpoly
    below: fmpq_mpoly
    field: Field

    def __bool__(self) -> bool:
        return not self.above.is_zero()

    def __neg__(self) -> "Quotient":
        return Quotient(-self.above, self.below, self.field)

    def __add__(self, other: "Quotient") -> "Quotient":
        if not self or not other:
            return self or other
        self._pay(other)
        if self.below == other.below:
            return self._reduced(self.above + other.above, self.below)
        above = self.above * other.below + other.above * self.below
        return self._reduced(above, self.below * other.below)

    def __sub__(self, other: "Quotient") -> "Quotient":
        return self + -other

    def __mul__(self, other: "Quotient") -> "Quotient":
        self._pay(other)
        return self._reduced(self.above * other.above, self.below * other.below)

    def __truediv__(self, other: "Quotient") -> "Quotient":
        return self * other**-1

    def __pow__(self, n: int) -> "Quotient":
        if n < 0 and not self:
            raise ZeroDivisionError
        total = base = Quotient(self.below, self.above, self.field) if n < 0 else self
        for _ in range(abs(n) - 1):
            total *= base
        return total if n else self.field.of(1)

    @property
    def value(self) -> fmpq:
        return self.field.value(self.above) / self.field.value(self.below)

    @property
    def is_number(self) -> bool:
        return self.above.is_constant() and self.below.is_constant()

    @property
    def generators(self) -> set[int]:
        """The places of the generators that it depends on."""
        return {i for p in (self.above, self.below) for i, n in enumerate(p.degrees()) if n > 0}

    def formula(self) -> "Formula | None":
        """Return the factored formula, or None if it would be too long."""
        if max(len(self.above), len(self.below)) > MAX_FORMULA_TERMS:
            return None
        return self.field.factored(self.above, self.below) if self else fmpq(0)

    def at(self, replacements: Mapping[int, "Quotient"]) -> "Quotient":
        """Return the function with other functions in the place of some generators."""
        sides = []
        for polynomial in self.above, self.below:
            total, degrees = self.field.of(0), polynomial.degrees()
            places = [i for i in replacements if degrees[i] > 0]
            for exponents, n in polynomial.terms() if places else ():
                rest = tuple(0 if i in places else k for i, k in enumerate(exponents))
                term = self.field.of(self.field.ring.from_dict({rest: n}))
                for i in (i for i in places if exponents[i]):
                    term *= replacements[i] ** int(exponents[i])
                total += term
            sides.append(total if places else self.field.of(polynomial))
        return sides[0] / sides[1]

    def _pay(self, other: "Quotient") -> None:
        sizes = [len(q.above) + len(q.below) for q in (self, other)]
        self.field.effort.spend(6 + sizes[0] * sizes[1] // 8)

    def _reduced(self, above: fmpq_mpoly, below: fmpq_mpoly) -> "Quotient":
        if above.is_zero():
            return self.field.of(0)
        if below.is_constant():
            return self.field.of(above / below)
        if len(above) == 1 or len(below) == 1:
            common = above.gcd(below)
        else:
            self.field.effort.spend((len(above) + len(below)) * (2 + self.field.ring.nvars() // 8))
            common = gcd(above, below, self.field.effort)
        return Quotient(above / common, below / common, self.field)
