"""Which factors of the laws are defined and positive wherever all variables are positive."""

from collections.abc import Collection

from ...crn.complexes import Complex
from ...crn.kinetics import Kinetics
from ...crn.parameters import Coefficient, Symbols, evaluate


def doubtful_factors(kinetics: Kinetics) -> set[str]:
    """Return the stand-ins that may be zero, negative or undefined at a positive state.

    That includes those which cancel from the equations, and so may leave a rate undefined.
    """
    doubtful: set[str] = set()
    for name, (operator, arguments) in kinetics.stand_ins.items():
        if operator in ("sum", "power"):
            signs = {term_sign(y, c, kinetics.symbols, doubtful) for y, c in arguments[0].items()}
            is_positive = signs - {0} == {1}
        else:
            is_positive = operator == "exp"
        if not is_positive:
            doubtful.add(name)
    return doubtful


def term_sign(
    monomial: Complex, coefficient: Coefficient, symbols: Symbols, doubtful: Collection[str]
) -> int | None:
    """Return a term's sign at all positive states, or None if it may vary or rests on rounding."""
    if len(coefficient) > 1 and any(symbols[s].rounded for p in coefficient for s, _ in p):
        return None
    if not (value := evaluate(coefficient, symbols)):
        return 0
    return None if any(name in doubtful for name, _ in monomial) else 1 if value > 0 else -1
