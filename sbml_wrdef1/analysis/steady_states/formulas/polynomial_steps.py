"""Solve for variables that occur linearly once the equations are multiplied out and factored.

An equation a·x = b gives x = b/a if a or b has terms of one sign only, since then a ≠ 0 at every
positive solution. As a last resort a may be a difference of constants, which is assumed not to be
zero. The parameters are further variables of the ring, for which we do not solve.
"""

from collections.abc import Collection, Iterator, Sequence
from math import comb
from typing import NamedTuple

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE
from ....algebra.multivariate import (
    MAX_DEGREE,
    Multivariate,
    Powers,
    Ring,
    Solution,
    divides_any,
    factorization,
    factors,
    growth,
    substitute,
)
from ....algebra.polynomials import monomial_power, multiply_monomials
from ....crn.complexes import Complex, Number, make_complex
from ....crn.limits import MAX_FORMULA_TERMS
from .equations import SymbolicEquations
from .subexpressions import SUM, Sum, names_in

MAX_TERMS = 400
"""An equation with more terms, multiplied out, is left as it is."""

_MAX_PRODUCT = 10 * MAX_TERMS
"""A product that may have more terms is not computed, as so many hardly ever cancel."""

_MAX_ASSUMED_TERMS = 12
"""That a longer difference of constants is not zero would be no condition that a person can use."""


class _Generator(NamedTuple):
    """A variable of the ring: a name, or else a power of one that is fractional or very high."""

    name: str
    exponent: Number = 1


class PolynomialSteps:
    """Equations in a ring, each without the factors that cannot be zero."""

    def __init__(self, rows: Sequence[Sum], given: SymbolicEquations, effort: Effort) -> None:
        names, self._is_nonzero = given.names, given.is_nonzero
        self.equations: dict[int, list[Multivariate]] = {}
        """The factors of each row that is neither solved nor too long, by its place."""
        self.solved: list[int] = []
        """The places of the rows that the formulas make zero."""
        self.positive: list[str] = []
        """The variables whose formula subtracts."""
        self.assumed_nonzero: list[Sum] = []
        """The differences of constants that were divided by."""
        self.is_empty, self.is_finished = False, True
        self._rows, self._names, self._effort = rows, names, effort
        self._nonzero: list[Multivariate] = []
        self._sums = [
            name
            for name in reversed(names.within(names_in(rows)))
            if names.definitions[name].operator == SUM and names.reads(name)
        ]
        sums = [*rows, *(names.definitions[name].arguments[0] for name in self._sums)]
        powers = {power for total in sums for monomial in total for power in monomial}
        found = {_generator(*power)[0] for power in powers}
        effort.spend(sum(map(len, sums)) * (5 + len(found) // 4))
        self._generators = sorted(found, key=lambda g: (names.bits.get(g.name, 0), g))
        self._ring = Ring(self._generators, effort)
        self._doubtful = {i for i, g in enumerate(self._generators) if g.name in names.doubtful}
        self.unknowns = {
            i: g.name
            for i, g in enumerate(self._generators)
            if g.exponent == 1 and names.is_unsolved(g.name)
        }

    def reduce(self, kept: Collection[str]) -> None:
        """Solve for as many variables as possible, and last for those that are `kept`."""
        self._multiply_out()
        while self.equations and not self.is_empty:
            if choices := list(self._choices(kept)):
                _, k, solution = min(choices, key=lambda choice: choice[0])
                self._solve(k, solution)
            elif not self._assume_nonzero():
                return

    def sign(self, polynomial: Multivariate) -> int:
        """Return the sign that a polynomial has at all positive points, or 0."""
        return polynomial.sign if self._doubtful.isdisjoint(polynomial.degrees) else 0

    def inside_functions(self, polynomial: Multivariate) -> int:
        """Return the variables on which a polynomial depends through a function or a root."""
        others = (i for i in polynomial.degrees if i not in self.unknowns)
        return self._names.reads_any(self._generators[i].name for i in others)

    def _multiply_out(self) -> None:
        """Put in each sum that reads a variable, from the outside in."""
        values = []
        for name in self._sums:
            if _Generator(name) in self._ring.places:
                total = _in_generators(self._names.definitions[name].arguments[0])
                values.append(self._ring.solution(_Generator(name), total))
        sums = [*self._rows, *(self._names.definitions[name].arguments[0] for name in self._sums)]
        divisors = {name for total in sums for y in total for name, n in y if n < 0}
        for name in sorted(divisors & self._names.doubtful):
            if _Generator(name) not in self._ring.places:
                return
            alone = self._ring.numerator(_in_generators({((name, 1),): ONE}))
            if not (divisor := self._substituted(alone, values)):
                return
            self._nonzero.append(divisor)
        for k, row in enumerate(self._rows):
            self._keep(k, [self._substituted(self._ring.numerator(_in_generators(row)), values)])

    def _substituted(
        self, polynomial: Multivariate, solutions: Sequence[Solution]
    ) -> Multivariate | None:
        """Return the numerator with these solutions put in, or None if it is too long."""
        for solution in solutions:
            if degree := polynomial.degrees.get(solution.variable):
                length = max(solution.numerator.terms, solution.pivot.terms)
                if fits := polynomial.terms * comb(length + degree - 1, degree) <= _MAX_PRODUCT:
                    polynomial = substitute(polynomial, solution, self._effort)
                if not fits or polynomial.terms > MAX_TERMS:
                    self.is_finished = False
                    return None
        return polynomial

    def _keep(self, k: int, parts: Sequence[Multivariate | None]) -> None:
        """Make the product of these parts the equation of a row."""
        self.equations.pop(k, None)
        known = [part for part in parts if part]
        if not all(part.terms for part in known):
            self.solved.append(k)
        elif len(known) == len(parts):
            found: list[Multivariate] = []
            for factor in (f for p in known if not self.sign(p) for f in factors(p, self._effort)):
                if not self.sign(factor) and not divides_any(
                    factor, [*self._nonzero, *found], self._effort
                ):
                    found.append(factor)
            self.equations[k] = found
            self.is_empty |= not found

    def _choices(self, kept: Collection[str]) -> Iterator[tuple[tuple[int, ...], int, Solution]]:
        """Yield each way to solve an equation that loses no solution, with its cost."""
        every = [factor for product in self.equations.values() for factor in product]
        for k, (equation, *alternatives) in self.equations.items():
            self.is_finished &= equation.terms <= MAX_FORMULA_TERMS
            if alternatives or equation.terms > MAX_FORMULA_TERMS:
                continue
            inside = self.inside_functions(equation)
            for solution in equation.solutions(self._effort, self.unknowns):
                x = self.unknowns[solution.variable]
                signs = self.sign(solution.numerator), self.sign(solution.pivot)
                is_safe = any(signs) or self._cannot_vanish(solution.pivot)
                if is_safe and not inside & self._names.bits[x]:
                    others = [p for p in every if solution.variable in p.degrees]
                    self._effort.spend(5 + len(every) // 4)
                    cost = not all(signs), x in kept, *growth(equation, solution, others)
                    yield cost, k, solution

    def _cannot_vanish(self, polynomial: Multivariate) -> bool:
        if not self._nonzero or not self.unknowns.keys().isdisjoint(polynomial.degrees):
            return False
        return all(
            self.sign(factor) or divides_any(factor, self._nonzero, self._effort)
            for factor in factors(polynomial, self._effort)
        )

    def _assume_nonzero(self) -> bool:
        """Take a difference of constants not to be zero, if that lets the work go on.

        It is a factor of an equation, or of a pivot. Return whether there is such a one.
        """
        every = [factor for product in self.equations.values() for factor in product]
        short = [
            p
            for p, *others in self.equations.values()
            if not others and p.terms <= MAX_FORMULA_TERMS
        ]
        pivots = [s.pivot for p in short for s in p.solutions(self._effort, self.unknowns)]
        for candidate in sorted([*every, *pivots], key=lambda polynomial: polynomial.terms):
            if candidate.terms > _MAX_ASSUMED_TERMS:
                break
            if self.unknowns.keys().isdisjoint(candidate.degrees):
                for factor in factors(candidate, self._effort):
                    if self.sign(factor) or divides_any(factor, self._nonzero, self._effort):
                        continue
                    if self._is_nonzero(total := self._collected(factor, 1)):
                        self.assumed_nonzero.append(total)
                        self._nonzero.append(factor)
                        for k, product in list(self.equations.items()):
                            self._keep(k, product)
                        return True
        return False

    def _solve(self, k: int, solution: Solution) -> None:
        place, numerator, pivot = solution
        sign = self.sign(pivot) or self.sign(numerator) or 1
        (n, above), (m, below) = self._as_term(numerator, sign), self._as_term(pivot, sign)
        value = multiply_monomials(above, monomial_power(below, -1))
        nonzero = [substitute(p, solution, self._effort) for p in self._nonzero]
        if not all(p.terms for p in nonzero):
            self.is_empty = True  # A law would divide by zero.
            return
        x = self.unknowns.pop(place)
        self._names.solve(x, n / m, value)
        self.solved.append(k)
        del self.equations[k]
        if mixed := [p for p in (numerator, pivot) if not self.sign(p)]:
            self.positive.append(x)
        self._nonzero = nonzero + mixed
        for other, product in list(self.equations.items()):
            if any(place in factor.degrees for factor in product):
                self._keep(other, [self._substituted(factor, [solution]) for factor in product])

    def _as_term(self, polynomial: Multivariate, sign: int) -> tuple[fmpq, Complex]:
        """Return ± a polynomial as a product, with a name for each factor that is a sum."""
        multiplier, powers = factorization(polynomial, self._effort)
        multiplier *= sign
        product: Complex = ()
        for factor, exponent in powers:
            # A difference is turned round, so that no minus sign stands in front of the formula.
            turn = -1 if multiplier < 0 and exponent % 2 and not factor.sign else 1
            n, monomial = self._names.factored(self._collected(factor, turn))
            multiplier *= turn * n**exponent
            product = multiply_monomials(product, monomial_power(monomial, exponent))
        return multiplier, product

    def _collected(self, polynomial: Multivariate, sign: int) -> Sum:
        """Return a polynomial with one term for each sign and each product of variables."""
        self._effort.spend(polynomial.terms * (10 + len(self._generators) // 4))
        groups: dict[tuple[Complex, bool], dict[Complex, fmpq]] = {}
        for powers, n in polynomial.value.terms():
            monomial: Complex = ()
            for i in polynomial.degrees:
                name, exponent = self._generators[i]
                power = make_complex({name: exponent * int(powers[i])})
                monomial = multiply_monomials(monomial, power)
            varying = tuple([power for power in monomial if self._names.reads(power[0])])
            group = groups.setdefault((varying, n > 0), {})
            group[monomial] = group.get(monomial, 0) + sign * n
        total: dict[Complex, fmpq] = {}
        for n, monomial in map(self._names.factored, groups.values()):
            total[monomial] = total.get(monomial, 0) + n
        return total


def _in_generators(total: Sum) -> dict[Powers, fmpq]:
    return {tuple([_generator(*power) for power in y]): n for y, n in total.items()}


def _generator(name: str, exponent: Number) -> tuple[_Generator, int]:
    """Return a power of a name as a whole power of a variable of the ring."""
    if isinstance(exponent, int) and abs(exponent) <= MAX_DEGREE // 10:
        return _Generator(name), exponent
    return _Generator(name, abs(fmpq(exponent))), 1 if exponent > 0 else -1
