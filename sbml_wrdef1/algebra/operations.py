"""Division, powers and functions of polynomials, whose results need not be polynomials."""

from collections.abc import Callable, Sequence
from math import prod

from flint import fmpq

from ..crn.complexes import Complex
from ..crn.parameters import Coefficient
from .constants import Constants, literal, number_coefficient
from .effort import Effort
from .exponentials import Exponentials, ExponentUnits
from .faults import division_by_zero
from .polynomials import (
    ONE,
    Polynomial,
    as_coefficient,
    by_monomial,
    from_coefficient,
    monomial_power,
    multiply,
    number,
    power,
    variable,
)
from .preconditions import Preconditions
from .stand_ins import Cause, Parts, names_in

_MAX_CONSTANT_TERMS = 64
_MAX_REPEATED_TEXT = 200


class Algebra:
    """The tables that one expansion's polynomials refer to, and the operations that add to them.

    Each operation takes the `cause` to give its result if a variable keeps that from being a
    polynomial. `signed` tells whether a variable may be negative.
    """

    def __init__(
        self,
        effort: Effort,
        parts: Parts,
        signed: Callable[[str], bool],
        units: ExponentUnits | None = None,
    ) -> None:
        self.effort = effort
        self.parts = parts
        self.constants = Constants(effort)
        self.preconditions = Preconditions(self.constants)
        self.units = units or ExponentUnits()
        self._exponentials = Exponentials(self.constants, self.units)
        self._signed = signed

    def as_constant(self, polynomial: Polynomial) -> Coefficient | None:
        """Return the coefficient, if every term with a variable vanishes at the current values."""
        if (coefficient := as_coefficient(polynomial)) is not None:
            return coefficient
        term = self._as_term(polynomial, only_constant=True)
        return None if term is None else term[1]

    def multiply(self, factors: Sequence[Polynomial]) -> Polynomial:
        if prod(map(len, factors)) > 1:
            coefficients = [as_coefficient(factor) for factor in factors]
            if _is_unwieldy([c for c in coefficients if c]):
                factors = [
                    from_coefficient(self.constants.whole(c)) if c else factor
                    for factor, c in zip(factors, coefficients, strict=True)
                ]
        return multiply(factors, self.effort)

    def reciprocal(self, polynomial: Polynomial, cause: Cause) -> Polynomial:
        term = self._as_term(polynomial)
        if term is None:
            own = self._if_variable([polynomial], cause)
            return power(self.parts.stand_in("sum", [polynomial], own, polynomial), -1, self.effort)
        monomial, coefficient = term
        if not coefficient:
            raise division_by_zero()
        inverse = self.constants.reciprocal(coefficient)
        if not any(name in self.parts for name, _ in monomial):
            return from_coefficient(inverse, monomial_power(monomial, -1))
        factors = [from_coefficient(inverse)]
        for name, n in monomial:
            part = self.parts.get(name)
            if part and part.denominator:
                factors.append(power(part.denominator, int(-n), self.effort))
            elif part and "missing-value" in part.causes:
                # A missing value does not cancel against itself: it might be zero.
                factors.append(self.parts.stand_in(f"power {-n}", [variable(name)], None))
            else:
                factors.append(from_coefficient({(): ONE}, ((name, -n),)))
        return multiply(factors, self.effort)

    def power(self, base: Polynomial, exponent: Polynomial, cause: Cause) -> Polynomial:
        coefficient = self.as_constant(exponent)
        if coefficient is None:
            own = self._if_variable([exponent], cause)
            return self.parts.stand_in("power", [base, exponent], own)
        if (constant := as_coefficient(base)) is not None:
            return self._constant_power(constant, coefficient)
        n = self.preconditions.use_value(coefficient)
        if n.q == 1:
            if n < 0:
                base = self.reciprocal(base, cause)
            return power(base, abs(int(n.p)), self.effort)
        if term := self._as_term(base):
            monomial, multiplier = term
            if not monomial or (
                self.constants.value(multiplier) > 0 and self._distributes(monomial, n)
            ):
                factor = self._exponentials.power(multiplier, number_coefficient(n))
                return from_coefficient(factor, monomial_power(monomial, n))
        return self.parts.stand_in("power", [base, number(n)], self._if_variable([base], cause))

    def apply(self, operator: str, arguments: Sequence[Polynomial], cause: Cause) -> Polynomial:
        """Apply a function that is neither arithmetic nor piecewise."""
        coefficients = [self.as_constant(argument) for argument in arguments]
        constant = [c for c in coefficients if c is not None]
        if len(constant) == len(coefficients):
            return from_coefficient(self._exponentials.apply(operator, constant))
        if operator in ("and", "or"):
            for coefficient in constant:
                if (truth := bool(self.constants.value(coefficient))) == (operator == "or"):
                    self.preconditions.use_test(coefficient)
                    return number(fmpq(int(truth)))
        if operator == "abs" and (term := self._as_term(arguments[0])):
            monomial, multiplier = term
            if not any(x in self.parts or self._signed(x) for x, _ in monomial):
                return from_coefficient(self.constants.apply("abs", [multiplier]), monomial)
        return self.parts.stand_in(operator, arguments, self._if_variable(arguments, cause))

    def _constant_power(self, base: Coefficient, exponent: Coefficient) -> Polynomial:
        n = literal(exponent)
        if n is None or n.q != 1:
            return from_coefficient(self._exponentials.power(base, exponent))
        if n < 0:
            base = self.constants.reciprocal(base)
        elif n > 1 and _is_unwieldy([base] * min(int(n.p), 8)):
            base = self.constants.whole(base)
        return power(from_coefficient(base), abs(int(n.p)), self.effort)

    def _as_term(
        self, polynomial: Polynomial, only_constant: bool = False
    ) -> tuple[Complex, Coefficient] | None:
        """Return the only monomial that is not zero today, if there is one, and its coefficient."""
        self.effort.spend(len(polynomial) // 4)
        coefficients = by_monomial(polynomial)
        kept: Complex | None = () if only_constant else None
        for monomial, coefficient in coefficients.items():
            if monomial != kept and self.constants.value(coefficient):
                if kept is not None:
                    return None
                kept = monomial
        multiplier = coefficients.pop(kept or (), {})
        for coefficient in coefficients.values():
            self.preconditions.use_value(coefficient)
        return kept or (), multiplier

    def _distributes(self, monomial: Complex, exponent: fmpq) -> bool:
        """Tell whether (x^a·y^b)^e is x^(ae)·y^(be). It is not for (x²)^½ if x may be negative."""
        if any(name in self.parts for name, _ in monomial):
            return False
        signed = [fmpq(n) for name, n in monomial if self._signed(name)]
        if len(signed) != 1:
            return not signed
        return signed[0].p % 2 == 1 or (signed[0] * exponent / 2).q == 1

    def _if_variable(self, arguments: Sequence[Polynomial], cause: Cause) -> Cause | None:
        """Keep the cause only if a variable is inside: a function of time has time as its cause."""
        return cause if self.parts.has_variable(names_in(arguments)) else None


def _is_unwieldy(constants: Sequence[Coefficient]) -> bool:
    """Tell whether multiplying these out would give many terms, or repeat long expressions."""
    if prod(map(len, constants)) > _MAX_CONSTANT_TERMS:
        return True
    keys = [key for c in constants for product in c for key, _ in product]
    return sum([len(key) for key in keys if not key.isidentifier()]) > _MAX_REPEATED_TEXT
