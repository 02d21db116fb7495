"""Fractional powers of constants in one canonical form, so that rounding cannot tell them apart.

Concentrations bring such powers of a volume with them. V^1.5, V·V^0.5 and (V^0.75)² must be the
same number, or equal terms would not cancel.
"""

from flint import fmpq

from ..crn.complexes import add_multiple
from ..crn.parameters import Coefficient, Product, inverse, least_powers, multiply_coefficients
from .constants import Constants, number_coefficient
from .decimals import MAX_BITS
from .faults import too_many_digits
from .polynomials import ONE


def with_merged_radicals(coefficient: Coefficient, constants: Constants) -> Coefficient:
    """Return it with one power of each base per term. Rounded exponents lie between 0 and 1."""
    total: dict[Product, fmpq] = {}
    for product, multiplier in coefficient.items():
        term: Coefficient = {(): multiplier}
        for base, exponent in _exponents(product, constants).items():
            term = multiply_coefficients(term, _power(base, exponent, constants))
        add_multiple(total, 1, term)
    return total


def _exponents(product: Product, constants: Constants) -> dict[str | fmpq, fmpq]:
    """Return the exponent of each symbol and whole number, with radicals of products split."""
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


def _factored(coefficient: Coefficient, constants: Constants) -> Coefficient:
    """Return the coefficient as one term: the factor that its terms share, times the rest."""
    common = least_powers(coefficient)
    rest = multiply_coefficients(coefficient, {inverse(common): ONE})
    return multiply_coefficients({common: ONE}, constants.whole(rest))


def _power(base: str | fmpq, exponent: fmpq, constants: Constants) -> Coefficient:
    whole = int(exponent.floor())
    result: Coefficient
    if isinstance(base, str):
        radicand: Coefficient = {((base, 1),): ONE}
        result = {((base, whole),) if whole else (): ONE}
    else:
        if abs(whole) * base.height_bits() > MAX_BITS:
            raise too_many_digits()
        radicand, result = {(): base}, {(): base**whole}
    if exponent == whole:
        return result
    root = constants.apply("power", [radicand, number_coefficient(exponent - whole)])
    return multiply_coefficients(result, root)
