"""Fractional powers of constants in one canonical form, so that rounding cannot tell them apart.

Concentrations bring such powers of a volume with them. V^1.5, V·V^0.5 and (V^0.75)² must be the
same number, or equal terms would not cancel.
"""

from flint import fmpq

from ...crn.complexes import add_multiple
from ...crn.parameters import Form, Product, least_powers, multiply_forms
from ..decimals import MAX_BITS
from ..faults import too_many_digits
from .constants import Constants, number_form
from .polynomials import ONE


def with_merged_radicals(form: Form, constants: Constants) -> Form:
    """The same form, with one power of each base in each term, between 0 and 1 if it is rounded."""
    total: dict[Product, fmpq] = {}
    for product, coefficient in form.items():
        term: Form = {(): coefficient}
        for base, exponent in _exponents(product, constants).items():
            term = multiply_forms(term, _power(base, exponent, constants))
        add_multiple(total, 1, term)
    return total


def _exponents(product: Product, constants: Constants) -> dict[str | fmpq, fmpq]:
    """Of each symbol and whole number in a product, with radicals of positive factors split up."""
    exponents: dict[str | fmpq, fmpq] = {}
    for key, n in product:
        own: dict[str | fmpq, fmpq] = {key: ONE}
        if key in constants.radicals:
            base, exponent = constants.radicals[key]
            [(factors, number)] = _factored(base, constants).items()
            if number > 0 and all(constants.symbols[k].value > 0 for k, _ in factors):
                own = {k: e * exponent for k, e in _exponents(factors, constants).items()}
                own[fmpq(number.p)], own[fmpq(number.q)] = exponent, -exponent
        add_multiple(exponents, n, own)
    exponents.pop(ONE, None)
    return exponents


def _factored(form: Form, constants: Constants) -> Form:
    """As one term: the factor that all terms share, times their sum without it."""
    common = least_powers(form)
    rest = multiply_forms(form, {tuple((key, -n) for key, n in common): ONE})
    return multiply_forms({common: ONE}, constants.whole(rest))


def _power(base: str | fmpq, exponent: fmpq, constants: Constants) -> Form:
    whole = int(exponent.floor())
    result: Form
    if isinstance(base, str):
        as_form: Form = {((base, 1),): ONE}
        result = {((base, whole),) if whole else (): ONE}
    else:
        if abs(whole) * base.height_bits() > MAX_BITS:
            raise too_many_digits()
        as_form, result = {(): base}, {(): base**whole}
    if exponent == whole:
        return result
    return multiply_forms(
        result, constants.apply("power", [as_form, number_form(exponent - whole)])
    )
