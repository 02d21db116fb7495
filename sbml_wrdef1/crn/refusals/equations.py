"""The errors that stop the work on a model's equations."""

from collections.abc import Mapping

from flint import fmpq

from ..complexes import Complex
from ..errors import LimitError, UnsupportedError
from ..notation import show_monomial, show_some, show_sum

_LONGEST_SUM = 120  # letters


def degree_too_high() -> LimitError:
    return LimitError("The degree of a polynomial is too high.")


def too_many_cleared_terms(most: int) -> LimitError:
    return LimitError(
        f"Clearing the denominators takes more than {most:,} terms, or the work of so many."
    )


def too_large_to_integrate(size: int) -> LimitError:
    return LimitError(f"A stiff system of {size:,} equations is too large to integrate.")


def zero_denominator() -> UnsupportedError:
    return UnsupportedError("A denominator is zero at the current values.")


def denominator_may_be_negative(terms: Mapping[Complex, fmpq]) -> UnsupportedError:
    shown = show_sum((n, show_monomial(y)) for y, n in terms.items())
    if len(shown) > _LONGEST_SUM:
        shown = "in " + show_some(dict.fromkeys(x for y in terms for x, _ in y))
    return UnsupportedError(
        f"The denominator {shown} has a negative term, and is not known to be positive for "
        "all positive amounts. Only a positive one can be cleared by a change of time."
    )
