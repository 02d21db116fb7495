"""The signs of the real parts of the Jacobian's eigenvalues, within the class."""

from collections.abc import Iterator
from math import inf

from flint import arb, ctx

from ..balls.eigenvalues import MAX_ROUTH, Matrix, Stability, by_routh, in_floats
from ..balls.functions import UndefinedError, is_zero
from ..balls.interval_newton import PRECISION, Box, is_inside
from ..components import strong_components
from ..elimination import RIGHT, Rows, reduce_row
from .enclosure import SteadyStateEquations

_MAX_BITS = 1000
"""The most correct bits that a box is refined to. It takes three times as many to work with."""


def stability(equations: SteadyStateEquations, box: Box) -> Stability:
    """Return the stability of the steady state in a proved box, within its class."""
    try:
        with ctx.workprec(PRECISION):
            matrices = list(jacobian_blocks(equations, box))
            found = [in_floats(matrix, equations.spend) for matrix in matrices]
        undecided = [len(m) for m, s in zip(matrices, found, strict=True) if s.stable is None]
        if 0 < max(undecided, default=0) <= MAX_ROUTH and all(s.stable is not False for s in found):
            # Routh's table loses about 12 bits with each row.
            found = _precisely(equations, box, 200 + 12 * max(undecided))
    except UndefinedError:
        return Stability()
    verdicts = {block.stable for block in found}
    stable = False if False in verdicts else None if None in verdicts else True
    return Stability(stable, any(block.spirals_out for block in found))


def _precisely(equations: SteadyStateEquations, box: Box, bits: int) -> list[Stability]:
    """Return the stability of each block, also where eigenvalues are too far apart for floats."""
    if any(isinstance(x, arb) for x in box):
        zeros = {i for i, x in enumerate(box) if is_zero(x)}
        finer = equations.enclose(box, zeros, min(bits, _MAX_BITS))
        box = finer if finer and is_inside(finer, box) else box
    with ctx.workprec(bits + 64):
        found = []
        for matrix in jacobian_blocks(equations, box):
            quick = in_floats(matrix, equations.spend)
            found.append(by_routh(matrix, equations.spend) if quick.stable is None else quick)
        return found


def jacobian_blocks(equations: SteadyStateEquations, box: Box) -> Iterator[Matrix]:
    """Yield matrices that together have the eigenvalues of the Jacobian within the class.

    They are its diagonal blocks, once the laws are solved for some of the variables.
    """
    n, sizes, spend = len(box), [abs(float(x)) for x in box], equations.spend
    solved, _ = equations.solved_laws(box, range(n))
    laws = {i: {j: arb(w) for j, w in law.items() if j != RIGHT} for i, law in solved.items()}
    _, jacobian = equations.rates.sparse_at(box, range(n))
    rows = {}
    for i in sorted(set(range(len(jacobian))) - set(solved)):
        row = {j: arb(entry) for j, entry in jacobian[i].items() if not arb(entry).is_zero()}
        if not all(entry.is_finite() for entry in row.values()):
            raise UndefinedError
        rows[i] = reduce_row(row, laws, spend)
    # A diagonal similarity frees the matrix of the variables' units.
    scales = [arb(size**0.5 if 0 < size < inf else 1) for size in sizes]
    for block in strong_components(rows):
        places = {i: k for k, i in enumerate(sorted(block)) if i < n}
        within = {i: {j: a for j, a in rows[i].items() if j in block} for i in sorted(block)}
        # The row of an intermediate value has −1 in its own column, and reads only earlier ones.
        intermediates: Rows = {}
        for i in list(within)[len(places) :]:
            negated = {j: -a for j, a in within[i].items() if j != i}
            intermediates[i] = reduce_row(negated, intermediates, spend)
        full = {i: reduce_row(within[i], intermediates, spend) for i in places}
        if full:
            yield [{places[j]: a * scales[j] / scales[i] for j, a in full[i].items()} for i in full]
