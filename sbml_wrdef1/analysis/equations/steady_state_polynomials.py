"""The steady states of a class as the positive solutions of polynomial equations.

Denominators are cleared, and kept as polynomials that must not vanish. A variable with fractional
exponents is written as a power of its root. A root of a positive sum is one more unknown.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from math import lcm
from typing import TypeAlias

from flint import arb, fmpq, fmpq_mpoly_ctx

from ...algebra.effort import Effort
from ...algebra.functions import rounded
from ...algebra.linear import solve
from ...crn.complexes import Complex, Number, add_multiple, make_complex
from ...crn.conservation import CompatibilityClass
from ...crn.kinetics import Expanded, Kinetics
from ...crn.parameters import Coefficient, evaluate
from .multivariate import Polynomial, measured, multiply, power
from .positive_factors import doubtful_factors

Sum: TypeAlias = dict[Complex, fmpq]
"""The coefficient of each product of powers of variables and of other sums."""


class NotAlgebraicError(Exception):
    """A law has no such form, or a total is missing."""


@dataclass(frozen=True)
class Equations:
    unknowns: int
    zero: tuple[Polynomial, ...]
    nonzero: tuple[Polynomial, ...]
    cancelled: tuple[Polynomial, ...]
    """Divisors in laws that the equations have lost. Where one is zero, a rate may be undefined."""
    is_defined: bool
    """False if the equations have lost another part that may be undefined, such as a logarithm."""
    exponents: Mapping[str, int]
    """For each variable in turn, the power of its unknown that is its amount."""
    is_exact: bool
    """False if a constant or a total had to be rounded."""


def polynomial_equations(
    kinetics: Kinetics, own_class: CompatibilityClass, effort: Effort
) -> Equations:
    """Raises `NotAlgebraicError` or `LimitError`."""
    if kinetics.terms is None:
        raise NotAlgebraicError
    rows: dict[str, dict[Complex, Coefficient]] = {x: {} for x in kinetics.variables}
    for monomial, row in kinetics.terms.items():
        effort.spend(5 * len(row))
        for x, coefficient in row.items():
            rows[x][monomial] = coefficient
    sums = _Sums(kinetics)
    zero = _shortest_basis([sums.at_current_values(row) for row in rows.values()], effort)
    for law in own_class.laws:
        if law.total is None:
            raise NotAlgebraicError
        total = law.total
        if isinstance(total, arb):
            total = fmpq(0) if total.contains(0) else rounded(total)
        zero.append({((x, 1),): weight for x, weight in law.weights.items()} | {(): -total})
    divisors = sorted(sums.divisors)
    cancelled = sums.other_divisors()
    ring = _Ring(kinetics.variables, sums, zero, effort)
    is_rounded = any(symbol.rounded for symbol in kinetics.symbols.values())
    return Equations(
        len(ring.unknowns),
        (*(ring.fraction(equation)[0] for equation in zero), *ring.definitions),
        tuple(ring.numerators[name] for name in divisors),
        tuple(ring.numerators[name] for name in cancelled),
        all(map(sums.has_read, doubtful_factors(kinetics))),
        {x: ring.root_degrees[x] for x in kinetics.variables},
        not is_rounded and all(isinstance(law.total, fmpq) for law in own_class.laws),
    )


def _shortest_basis(rows: list[Sum], effort: Effort) -> list[Sum]:
    """Independent equations with few terms, from the rows of W and of its echelon form."""
    terms = list(dict.fromkeys(term for row in rows for term in row))
    effort.spend(len(rows) * len(terms))
    place = {term: j for j, term in enumerate(terms)}
    columns: list[dict[int, fmpq]] = [{} for _ in terms]
    for i, row in enumerate(rows):
        for term, entry in row.items():
            columns[place[term]][i] = entry
    solved, _ = solve(columns, [])
    echelon = [
        {terms[j]: fmpq(-1)} | {terms[k]: entry for k, entry in row.items()}
        for j, row in solved.items()
    ]
    candidates = sorted(filter(None, [*rows, *echelon]), key=len)
    basis: list[Sum] = []
    reduced: dict[Complex, Sum] = {}
    for candidate in candidates:
        rest = dict(candidate)
        for term, row in reduced.items():
            if term in rest:
                effort.spend(len(row))
                add_multiple(rest, -rest[term] / row[term], row)
        if rest:
            reduced[next(iter(rest))] = rest
            basis.append(candidate)
    return basis


class _Sums(dict[str, Sum]):
    """The sums under fraction bars and exponents, by name. Each comes after those inside it."""

    def __init__(self, kinetics: Kinetics) -> None:
        super().__init__()
        self._kinetics = kinetics
        self._powers: dict[str, tuple[str, Number]] = {x: (x, 1) for x in kinetics.variables}
        self._names: dict[frozenset[tuple[Complex, fmpq]], str] = {}
        self._positive = set(kinetics.variables)
        self.divisors: set[str] = set()

    def at_current_values(self, expanded: Expanded) -> Sum:
        total: Sum = {}
        for monomial, coefficient in expanded.items():
            if value := evaluate(coefficient, self._kinetics.symbols):
                exponents: dict[str, Number] = {}
                for name, n in monomial:
                    base, exponent = self._powers.get(name) or self._power(name)
                    if base not in self._positive and fmpq(n).q * fmpq(exponent).q != 1:
                        raise NotAlgebraicError
                    if base in self and min(n, exponent) < 0:
                        self.divisors.add(base)
                    exponents[base] = exponents.get(base, 0) + n * exponent
                add_multiple(total, value, {make_complex(exponents): fmpq(1)})
        return total

    def other_divisors(self) -> list[str]:
        """The denominators that may vanish, and that no equation read so far has."""
        known, found = set(self.divisors), []
        for name, stand_in in self._kinetics.stand_ins.items():
            if stand_in.operator == "sum":
                try:
                    found.append((self._powers.get(name) or self._power(name))[0])
                except NotAlgebraicError:
                    continue
        return [name for name in found if name not in known and name not in self._positive]

    def has_read(self, name: str) -> bool:
        return name in self._powers

    def _power(self, name: str) -> tuple[str, Number]:
        operator, arguments = self._kinetics.stand_ins.get(name, ("", ()))
        if operator not in ("sum", "power"):
            raise NotAlgebraicError
        parts = self.at_current_values(arguments[0])
        exponent = self.at_current_values(arguments[1]) if operator == "power" else {(): fmpq(1)}
        if list(exponent) != [()] or not parts:
            raise NotAlgebraicError
        base = self._names.setdefault(frozenset(parts.items()), name)
        if min(parts.values()) > 0 and all(x in self._positive for y in parts for x, _ in y):
            self._positive.add(base)
        self[base], self._powers[name] = parts, (base, exponent[()])
        return self._powers[name]


class _Ring:
    """Turns sums into polynomials."""

    def __init__(
        self, variables: tuple[str, ...], sums: _Sums, equations: list[Sum], effort: Effort
    ) -> None:
        self._effort = effort
        self.root_degrees = dict.fromkeys([*variables, *sums], 1)
        for term in (term for total in [*equations, *sums.values()] for term in total):
            for name, n in term:
                self.root_degrees[name] = lcm(self.root_degrees[name], int(fmpq(n).q))
        self.unknowns = [*variables, *(name for name in sums if self.root_degrees[name] > 1)]
        effort.spend(len(self.unknowns) ** 2)
        self._context = fmpq_mpoly_ctx.get(("x", len(self.unknowns)))
        generators = map(Polynomial, self._context.gens())
        self.numerators = dict(zip(self.unknowns, generators, strict=True))
        self._denominators: dict[str, dict[str, int]] = {}
        self.definitions: list[Polynomial] = []
        for name, parts in sums.items():
            if name in self.numerators:
                self.definitions.append(self.fraction(parts | {((name, 1),): fmpq(-1)})[0])
            else:
                self.numerators[name], self._denominators[name] = self.fraction(parts)

    def fraction(self, total: Sum) -> tuple[Polynomial, dict[str, int]]:
        """The numerator, and the denominator as exponents of other numerators."""
        effort, terms = self._effort, []
        for term in total:
            exponents: dict[str, int] = {}
            for name, n in term:
                whole = int(n * self.root_degrees[name])
                exponents[name] = exponents.get(name, 0) + whole
                for below, m in self._denominators.get(name, {}).items():
                    exponents[below] = exponents.get(below, 0) - whole * m
            terms.append(exponents)
        denominator: dict[str, int] = {}
        for name, n in (pair for exponents in terms for pair in exponents.items()):
            if n < -denominator.get(name, 0):
                denominator[name] = -n
        numerator = self._context.constant(0)
        for exponents, coefficient in zip(terms, total.values(), strict=True):
            product = measured(self._context.constant(coefficient), effort)
            for name in exponents | denominator:
                if n := exponents.get(name, 0) + denominator.get(name, 0):
                    product = multiply(product, power(self.numerators[name], n, effort), effort)
            numerator += product.value
        return measured(numerator, effort), denominator
