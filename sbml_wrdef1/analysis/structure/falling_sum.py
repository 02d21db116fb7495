"""A weighted sum of species that only ever falls: weights c with c·W ≤ 0 and c·W ≠ 0.

By Stiemke's lemma it exists exactly if W has no positive kernel vector.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import inf

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.graph import blocks
from ...algebra.highs import minimize
from ...algebra.linear import dot, primitive
from ...algebra.simplex import nonnegative_solution
from ...crn.complexes import Vector, add_multiple
from ...crn.errors import LimitError

_SMALL = 400  # Up to so many entries, the exact simplex method is quicker than importing HiGHS.
_MAX_STEPS = 1_000_000  # The most that the simplex method may take for a mere reason.
MAX_MONOMIALS = 2_500
"""The largest block of W that is searched for any falling sum, and not only for obvious ones."""


def obvious_falling_sum(columns: Sequence[Vector]) -> Vector | None:
    """One species that only falls or only rises, or the total of a block of W."""
    signs: dict[str, set[bool]] = {}
    for column in columns:
        for species, entry in column.items():
            signs.setdefault(species, set()).add(entry > 0)
    for rises in (False, True):
        if species := min((s for s in signs if signs[s] == {rises}), default=""):
            return {species: fmpq(-1 if rises else 1)}
    for block in blocks(columns):
        trends = {total > 0 for j in block if (total := sum(columns[j].values(), fmpq(0)))}
        if len(trends) == 1:
            weight = fmpq(-1 if True in trends else 1)
            return dict.fromkeys(sorted({s for j in block for s in columns[j]}), weight)
    return None


def falling_sum(columns: Sequence[Vector]) -> Vector | None:
    """Weights on few species. None proves nothing: large blocks are left to floats or left out."""
    for block in sorted(blocks(columns), key=len):
        part = [columns[j] for j in block]
        species = sorted({s for column in part for s in column})
        if len(species) * len(part) <= _SMALL:
            weights = _weights_on(part, species)
            for unneeded in species:
                if unneeded in weights:
                    weights = _weights_on(part, [s for s in weights if s != unneeded]) or weights
        else:
            proposal = _propose(part, species) if len(part) <= MAX_MONOMIALS else {}
            weights = _made_exact(part, proposal)
        if weights:
            return primitive(dict(sorted(weights.items())))
    return None


def _made_exact(columns: Sequence[Vector], proposal: dict[str, float]) -> Vector:
    """The nearest simple fractions if they do, and else other weights on the same species."""
    unit = max(map(abs, proposal.values()), default=1)
    simple = {s: Fraction(x / unit).limit_denominator(1_000) for s, x in proposal.items()}
    weights = {s: fmpq(n.numerator, n.denominator) for s, n in simple.items() if n}
    slopes = [dot(weights, column) for column in columns]
    if any(slopes) and max(slopes) <= 0:
        return weights
    return _weights_on(columns, list(proposal))


def _weights_on(columns: Sequence[Vector], species: Sequence[str]) -> Vector:
    """The proof that W(1 + v) = 0 has no solution v ≥ 0 in these rows, or `{}`."""
    parts = [{s: column[s] for s in species if s in column} for column in columns]
    distinct = {tuple(direction.items()): direction for direction in map(primitive, parts)}
    target: dict[str, fmpq] = {}
    for direction in distinct.values():
        add_multiple(target, -1, direction)
    try:
        return nonnegative_solution(list(distinct.values()), target, Effort(_MAX_STEPS)).weights
    except LimitError:
        return {}


def _propose(columns: Sequence[Vector], species: Sequence[str]) -> dict[str, float]:
    """The shortest weights, in the 1-norm, that HiGHS finds in floats."""
    rows: dict[str, dict[int, float]] = {s: {} for s in species}
    total: dict[str, fmpq] = {}
    for j, column in enumerate(columns):
        scale = 1 / max(map(abs, column.values()))
        add_multiple(total, scale, column)
        for s, entry in column.items():
            rows[s][j] = float(entry * scale)
    for s, entry in total.items():
        rows[s][len(columns)] = float(entry)
    # Each weight is the difference of two non-negative unknowns. The last row is the total.
    unknowns = [(1, {j: sign * n for j, n in rows[s].items()}) for s in species for sign in (1, -1)]
    bounds = [*[(-inf, 0)] * len(columns), (-inf, -1)]
    solver = minimize(unknowns, bounds, parallel="off", simplex_iteration_limit=20_000)
    if solver.getModelStatus().name != "kOptimal":
        return {}
    x = solver.getSolution().col_value
    return {s: c for i, s in enumerate(species) if abs(c := x[2 * i] - x[2 * i + 1]) > 1e-12}
