"""The errors that stop a search for a realization."""

import sys

from ..complexes import Complex
from ..errors import InputError, LimitError, UnsupportedError
from ..notation import show_monomial


def extra_complex_not_found(steps: int) -> LimitError:
    return LimitError(f"The search for an extra complex passed {steps:,} steps.")


def cdd_is_missing() -> InputError:
    return InputError(
        "The paper's method and the cone need pycddlib, which is not installed. Install the "
        "cddlib headers (Debian, Ubuntu: apt-get install libcdd-dev libgmp-dev; macOS: brew "
        f"install cddlib gmp), then the extra [cdd]: {sys.executable} -m pip install pycddlib\n"
        "The default method needs neither."
    )


def rates_cancel() -> UnsupportedError:
    return UnsupportedError("Nothing in the model ever changes: its rates cancel.")


def too_many_factors() -> LimitError:
    return LimitError("The equations for the factors are too large to solve.")


def negative_exponent(monomial: Complex) -> UnsupportedError:
    return UnsupportedError(
        f"The term {show_monomial(monomial)} has a negative exponent, which no reactant gives, "
        "so the question of a plain network does not arise."
    )


def too_large_for_balance(kind: str, most: int) -> LimitError:
    return LimitError(
        f"No {kind} realization is obvious, and the search for one takes at "
        f"most {most} variables and {most} monomials."
    )


def no_precise_steady_state(kind: str) -> LimitError:
    return LimitError(
        f"No {kind} realization was found, and no positive steady state could be "
        "located precisely enough to prove that there is none. It may be degenerate."
    )
