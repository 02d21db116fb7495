"""Division, powers and functions of polynomials, whose results need not be polynomials."""

from collections.abc import Callable, Sequence
from math import prod

from flint import fmpq

from ...crn.complexes import Complex
from ...crn.parameters import Form
from ..faults import division_by_zero
from .constants import Constants, literal, number_form
from .opaque import Cause, Parts, names_in
from .polynomials import (
    ONE,
    Budget,
    Polynomial,
    as_form,
    by_monomial,
    from_form,
    monomial_power,
    multiply,
    number,
    power,
    variable,
)
from .premises import Premises

_MAX_CONSTANT_TERMS = 64
_MAX_REPEATED_TEXT = 200


class Algebra:
    """The tables that one expansion's polynomials refer to, and the operations that add to them.

    Each operation takes the `cause` to give its result if a variable keeps that from being a
    polynomial. `signed` tells whether a variable may be negative.
    """

    def __init__(self, budget: Budget, parts: Parts, signed: Callable[[str], bool]) -> None:
        self.budget = budget
        self.parts = parts
        self.constants = Constants(budget)
        self.premises = Premises(self.constants)
        self._signed = signed

    def as_constant(self, polynomial: Polynomial) -> Form | None:
        """The form, if every term with a variable vanishes at the current values."""
        if (form := as_form(polynomial)) is not None:
            return form
        term = self._as_term(polynomial, only_constant=True)
        return None if term is None else term[1]

    def multiply(self, factors: Sequence[Polynomial]) -> Polynomial:
        if prod(map(len, factors)) > 1:
            forms = [as_form(factor) for factor in factors]
            if _is_unwieldy([form for form in forms if form]):
                factors = [
                    from_form(self.constants.whole(form)) if form else factor
                    for factor, form in zip(factors, forms, strict=True)
                ]
        return multiply(factors, self.budget)

    def reciprocal(self, polynomial: Polynomial, cause: Cause) -> Polynomial:
        term = self._as_term(polynomial)
        if term is None:
            own = self._if_variable([polynomial], cause)
            return power(self.parts.stand_in("sum", [polynomial], own, polynomial), -1, self.budget)
        monomial, form = term
        if not form:
            raise division_by_zero()
        inverse = self.constants.reciprocal(form)
        if not any(name in self.parts for name, _ in monomial):
            return from_form(inverse, monomial_power(monomial, -1))
        factors = [from_form(inverse)]
        for name, n in monomial:
            part = self.parts.get(name)
            if part and part.denominator:
                factors.append(power(part.denominator, int(-n), self.budget))
            elif part and "missing-value" in part.causes:
                # A missing value does not cancel against itself: it might be zero.
                factors.append(self.parts.stand_in(f"power {-n}", [variable(name)], None))
            else:
                factors.append(from_form({(): ONE}, ((name, -n),)))
        return multiply(factors, self.budget)

    def power(self, base: Polynomial, exponent: Polynomial, cause: Cause) -> Polynomial:
        form = self.as_constant(exponent)
        if form is None:
            return self.parts.stand_in(
                "power", [base, exponent], self._if_variable([exponent], cause)
            )
        if (constant := as_form(base)) is not None:
            return self._constant_power(constant, form)
        n = self.premises.use_value(form)
        if n.q == 1:
            if n < 0:
                base = self.reciprocal(base, cause)
            return power(base, abs(int(n.p)), self.budget)
        if term := self._as_term(base):
            monomial, coefficient = term
            if not monomial or (
                self.constants.value(coefficient) > 0 and self._distributes(monomial, n)
            ):
                factor = self.constants.power(coefficient, number_form(n))
                return from_form(factor, monomial_power(monomial, n))
        return self.parts.stand_in("power", [base, number(n)], self._if_variable([base], cause))

    def apply(self, operator: str, arguments: Sequence[Polynomial], cause: Cause) -> Polynomial:
        """Any function that is neither arithmetic nor piecewise."""
        forms = [self.as_constant(argument) for argument in arguments]
        constant = [form for form in forms if form is not None]
        if len(constant) == len(forms):
            return from_form(self.constants.apply(operator, constant))
        if operator in ("and", "or"):
            for form in constant:
                if (truth := bool(self.constants.value(form))) == (operator == "or"):
                    self.premises.use_test(form)
                    return number(fmpq(int(truth)))
        if operator == "abs" and (term := self._as_term(arguments[0])):
            monomial, coefficient = term
            if not any(x in self.parts or self._signed(x) for x, _ in monomial):
                return from_form(self.constants.apply("abs", [coefficient]), monomial)
        return self.parts.stand_in(operator, arguments, self._if_variable(arguments, cause))

    def _constant_power(self, base: Form, exponent: Form) -> Polynomial:
        n = literal(exponent)
        if n is None or n.q != 1:
            return from_form(self.constants.power(base, exponent))
        if n < 0:
            base = self.constants.reciprocal(base)
        elif n > 1 and _is_unwieldy([base] * min(int(n.p), 8)):
            base = self.constants.whole(base)
        return power(from_form(base), abs(int(n.p)), self.budget)

    def _as_term(
        self, polynomial: Polynomial, only_constant: bool = False
    ) -> tuple[Complex, Form] | None:
        """The monomial and its coefficient, if all other monomials vanish at the current values."""
        self.budget.spend(len(polynomial) // 4)
        forms = by_monomial(polynomial)
        kept: Complex | None = () if only_constant else None
        for monomial, form in forms.items():
            if monomial != kept and self.constants.value(form):
                if kept is not None:
                    return None
                kept = monomial
        coefficient = forms.pop(kept or (), {})
        for form in forms.values():
            self.premises.use_value(form)
        return kept or (), coefficient

    def _distributes(self, monomial: Complex, exponent: fmpq) -> bool:
        """Whether (x^a·y^b)^e is x^(ae)·y^(be). It is not for (x²)^½ if x may be negative."""
        if any(name in self.parts for name, _ in monomial):
            return False
        signed = [fmpq(n) for name, n in monomial if self._signed(name)]
        if len(signed) != 1:
            return not signed
        return signed[0].p % 2 == 1 or (signed[0] * exponent / 2).q == 1

    def _if_variable(self, arguments: Sequence[Polynomial], cause: Cause) -> Cause | None:
        """A function of time alone, say, has time as its only obstacle."""
        return cause if self.parts.has_variable(names_in(arguments)) else None


def _is_unwieldy(constants: Sequence[Form]) -> bool:
    """Whether multiplying these out would give many terms, or repeat long expressions."""
    if prod(map(len, constants)) > _MAX_CONSTANT_TERMS:
        return True
    keys = [key for form in constants for product in form for key, _ in product]
    return sum([len(key) for key in keys if not key.isidentifier()]) > _MAX_REPEATED_TEXT
