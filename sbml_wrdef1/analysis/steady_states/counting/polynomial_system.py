"""The steady states of a class as the positive solutions of polynomial equations.

Denominators are cleared, and kept as polynomials that must not vanish. A variable with fractional
exponents is written as a power of its root. A root of a positive sum is one more unknown.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from math import lcm

from flint import arb, fmpq, fmpq_mpoly_ctx

from ....algebra.effort import Effort
from ....algebra.functions import rounded
from ....algebra.linear import ONE, solve
from ....algebra.multivariate import MAX_DEGREE, Multivariate, Ring, cleared, measured
from ....algebra.polynomials import (
    Polynomial,
    Term,
    add,
    number,
    variable,
)
from ....algebra.tableau import first_basis
from ....crn.complexes import Complex, Number, add_multiple, make_complex, transposed
from ....crn.conservation import CompatibilityClass
from ....crn.kinetics import Expanded, Kinetics
from ....crn.parameters import evaluate
from ....crn.refusals.equations import degree_too_high
from ...equations.positive_factors import doubtful_factors

_STEPS_PER_TERM, _STEPS_PER_FACTOR = 5, 4


class NotAlgebraicError(Exception):
    """A law has a function other than a power or a quotient, or a total is missing."""


@dataclass(frozen=True)
class PolynomialSystem:
    unknowns: int
    zero: tuple[Multivariate, ...]
    nonzero: tuple[Multivariate, ...]
    cancelled: tuple[Multivariate, ...]
    """Divisors in laws that the equations have lost. Where one is zero, a rate may be undefined."""
    is_defined: bool
    """False if the equations have lost another part that may be undefined, such as a logarithm."""
    exponents: Mapping[str, int]
    """For each variable in turn, the power of its unknown that is its amount."""
    is_exact: bool
    """False if a constant or a total had to be rounded."""


def polynomial_system(
    kinetics: Kinetics, own_class: CompatibilityClass, effort: Effort
) -> PolynomialSystem:
    """Return the equations of the class. Raises `NotAlgebraicError`, `LimitError` or `Fault`."""
    if kinetics.terms is None:
        raise NotAlgebraicError
    rows, sums = transposed(kinetics.terms.items()), _Sums(kinetics, effort)
    equations = [sums.at_current_values(rows.get(x, {})) for x in kinetics.variables]
    zero = _shortest_basis(equations, effort)
    for law in own_class.laws:
        if law.total is None:
            raise NotAlgebraicError
        total = law.total
        if isinstance(total, arb):
            total = fmpq(0) if total.contains(0) else rounded(total)
        zero.append(
            add([{(((x, 1),), ()): n for x, n in law.weights.items()}, number(-total)], effort)
        )
    divisors, cancelled = sorted(sums.divisors), sums.other_divisors()
    degrees = dict.fromkeys([*kinetics.variables, *sums], 1)
    for name, n in (pair for p in (*zero, *sums.values()) for y, _ in p for pair in y):
        degrees[name] = lcm(degrees[name], int(fmpq(n).q))
    roots = [name for name in sums if degrees[name] > 1]
    zero += [{**sums[name], (((name, 1),), ()): -ONE} for name in roots]
    unknowns = [*kinetics.variables, *roots]
    others = [name for name in reversed(sums) if degrees[name] == 1]
    ring = Ring([*unknowns, *others], effort)
    values = [ring.solution(name, _in_roots(sums[name], degrees)) for name in others]
    smaller = fmpq_mpoly_ctx.get(("x", len(unknowns)))

    def numerators(fractions: Iterable[Polynomial]) -> tuple[Multivariate, ...]:
        """Put in the sums from the outside in, which clears the denominators."""
        found = []
        for fraction in fractions:
            polynomial = ring.numerator(_in_roots(fraction, degrees))
            for value in values:
                polynomial = cleared(polynomial, value, effort)
            found.append(measured(polynomial.value.project_to_context(smaller), effort))
        return tuple(found)

    # One equation whose terms have one sign leaves no solution, and saves multiplying out.
    short = [equation for equation in zero if len({n > 0 for n in equation.values()}) == 1]
    impossible = tuple(p for p in numerators(short[:1]) if p.sign)
    is_rounded = any(symbol.rounded for symbol in kinetics.symbols.values())
    return PolynomialSystem(
        len(unknowns),
        impossible or numerators(zero),
        numerators(map(variable, () if impossible else divisors)),
        numerators(map(variable, () if impossible else cancelled)),
        all(map(sums.has_read, doubtful_factors(kinetics))),
        {x: degrees[x] for x in kinetics.variables},
        not is_rounded and all(isinstance(law.total, fmpq) for law in own_class.laws),
    )


def _in_roots(polynomial: Polynomial, degrees: Mapping[str, int]) -> dict[Complex, fmpq]:
    """Let each name stand for its root of the given degree, which makes all exponents whole."""
    if any(abs(int(n * degrees[x])) > MAX_DEGREE for y, _ in polynomial for x, n in y):
        raise degree_too_high()
    terms = polynomial.items()
    return {tuple((x, int(n * degrees[x])) for x, n in y): c for (y, _), c in terms}


def _shortest_basis(rows: list[Polynomial], effort: Effort) -> list[Polynomial]:
    """Return independent equations with few terms, from the rows of W and of its echelon form."""
    columns = transposed(enumerate(rows))
    terms, place = list(columns), {term: j for j, term in enumerate(columns)}
    solved, _ = solve(list(columns.values()), [], effort)
    forms = [{place[term]: n for term, n in row.items()} for row in rows]
    forms = sorted([*forms, *({j: -ONE} | row for j, row in solved.items())], key=len)
    basis = islice(first_basis(forms, effort), len(solved))
    return [{terms[j]: n for j, n in forms[k].items()} for k in basis]


class _Sums(dict[str, Polynomial]):
    """The sums under fraction bars and exponents, by name. Each comes after those inside it."""

    def __init__(self, kinetics: Kinetics, effort: Effort) -> None:
        super().__init__()
        self._kinetics, self._effort = kinetics, effort
        self._powers: dict[str, tuple[str, Number]] = {x: (x, 1) for x in kinetics.variables}
        self._names: dict[frozenset[tuple[Term, fmpq]], str] = {}
        self._positive = set(kinetics.variables)
        self.divisors: set[str] = set()

    def at_current_values(self, expanded: Expanded) -> Polynomial:
        total: dict[Term, fmpq] = {}
        self._effort.spend(sum([_STEPS_PER_TERM + _STEPS_PER_FACTOR * len(y) for y in expanded]))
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
                term: Term = make_complex(exponents), ()
                add_multiple(total, value, {term: ONE})
        return total

    def other_divisors(self) -> list[str]:
        """Return the denominators that may vanish, and that no equation read so far has."""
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
        exponent = self.at_current_values(arguments[1]) if operator == "power" else number(ONE)
        if list(exponent) != [((), ())] or not parts:
            raise NotAlgebraicError
        base = self._names.setdefault(frozenset(parts.items()), name)
        if min(parts.values()) > 0 and all(x in self._positive for y, _ in parts for x, _ in y):
            self._positive.add(base)
        self[base], self._powers[name] = parts, (base, exponent[(), ()])
        return self._powers[name]
