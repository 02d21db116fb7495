"""The signs of the real parts of the Jacobian's eigenvalues, within the class."""

from collections.abc import Iterator, Mapping

from flint import arb, ctx

from ..balls.blocks import blocks
from ..balls.eigenvalues import MAX_ROUTH, Matrix, Stability, by_routh, in_floats
from ..balls.elimination import Spend
from ..balls.functions import UndefinedError, is_zero
from ..balls.interval_newton import PRECISION, Box, is_inside
from .enclosure import SteadyStateEquations
from .laws import solved_laws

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
    solved, _ = solved_laws(equations.laws, dict(enumerate(sizes)), spend)
    laws = {i: {j: arb(-w) for j, w in law.weights.items()} for i, law in solved.items()}
    _, jacobian = equations.rates.sparse_at(box, range(n))
    rows = {}
    for i in sorted(set(range(len(jacobian))) - set(solved)):
        row = {j: arb(entry) for j, entry in jacobian[i].items()}
        if not all(entry.is_finite() for entry in row.values()):
            raise UndefinedError
        rows[i] = _substituted(row, laws, spend)
    # A diagonal similarity frees the matrix of the variables' units.
    scales = [arb(size**0.5 if 0 < size < 1e300 else 1) for size in sizes]
    for block in blocks(rows):
        members, places = set(block), {i: k for k, i in enumerate(block) if i < n}
        within = {i: {j: a for j, a in rows[i].items() if j in members} for i in block}
        intermediates: dict[int, dict[int, arb]] = {}
        for i in block[len(places) :]:
            intermediates[i] = _substituted(within[i], intermediates, spend)
        full = {i: _substituted(within[i], intermediates, spend) for i in places}
        if full:
            yield [{places[j]: a * scales[j] / scales[i] for j, a in full[i].items()} for i in full]


def _substituted(
    row: dict[int, arb], definitions: Mapping[int, Mapping[int, arb]], spend: Spend
) -> dict[int, arb]:
    """Replace each defined column by its definition, whose entry in that column is −1."""
    for column in [j for j in row if j in definitions]:
        spend(len(definitions[column]))
        factor = row[column]
        for j, weight in definitions[column].items():
            row[j] = row.get(j, 0) + factor * weight
        del row[column]
    return {j: entry for j, entry in row.items() if not entry.is_zero()}
