"""The errors that leave the comparison of two models undecided."""

from ..errors import Error, LimitError, UnsupportedError


def divides_by_zero() -> LimitError:
    return LimitError("A rate divides by a sum that is zero for all amounts.")


def no_common_denominator(variable: str, error: Exception) -> LimitError:
    cause = error._message if isinstance(error, Error) else "Its terms pass the limits on size."
    return LimitError(
        f"Not decided: the two equations of {variable} agree at a test point, but could not be "
        "put over a common denominator. " + cause
    )


def differing_functions(variable: str) -> UnsupportedError:
    return UnsupportedError(
        f"Not decided. The equations of {variable} are not rational, and differ in their terms. "
        "Laws with other functions, or with time, are compared only term by term."
    )
