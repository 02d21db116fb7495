"""A conserved quantity Σ a·ln x + Σ b·x, such as that of Lotka and Volterra."""

from ....algebra.effort import Effort
from ....algebra.linear import basis_vectors, solve
from ....algebra.polynomials import multiply_monomials
from ....crn.complexes import Vector, transposed
from ....crn.kinetics import Kinetics
from ....crn.parameters import evaluate
from ...verifier.convergence import check_first_integral


def first_integral(kinetics: Kinetics, rank: int, effort: Effort) -> tuple[Vector, Vector] | None:
    """Return a and b of a verified one that varies within each class, if there is one."""
    symbols, variables = kinetics.symbols, kinetics.variables
    if any(symbol.rounded for symbol in symbols.values()):
        return None
    rows = transposed((kinetics.terms or {}).items())
    linear = [
        {y: n for y, c in rows.get(x, {}).items() if (n := evaluate(c, symbols))} for x in variables
    ]
    logarithmic = [
        {multiply_monomials(y, ((x, -1),)): n for y, n in row.items()}
        for x, row in zip(variables, linear, strict=True)
    ]
    size = len(variables)
    solved, _ = solve([*logarithmic, *linear], [], effort)
    for vector in basis_vectors(solved, 2 * size):
        logs = {variables[i]: n for i, n in sorted(vector.items()) if i < size and linear[i]}
        if logs and (rank == size or len({n > 0 for n in logs.values()}) == 1):
            weights = {variables[i - size]: n for i, n in vector.items() if i >= size}
            check_first_integral(kinetics, logs, weights)
            return logs, weights
    return None
