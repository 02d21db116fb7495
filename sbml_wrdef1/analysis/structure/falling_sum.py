"""A weighted sum of species that only ever falls: weights c with c·W ≤ 0 and c·W ≠ 0.

By Stiemke's lemma it exists exactly if W has no positive kernel vector.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain, pairwise
from math import inf

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.graph import blocks
from ...algebra.highs import minimize
from ...algebra.linear import ONE, dot, primitive, scaled, solve
from ...algebra.tableau import solved_form
from ...crn.complexes import Form, Vector, linear_combination, transposed
from ...crn.errors import LimitError

_MAX_STEPS = 1_000_000  # The most that one block may take, as the sum is only a plainer reason.
_SMALL = 400  # Up to so many entries, the exact search is quicker than importing HiGHS.
_MAX_TERMS, _MAX_PIVOTS = 2_500, 20_000  # HiGHS takes seconds past these.
_MAX_DENOMINATOR = 1_000  # Of the simple fractions that are tried in place of floats.
_PLAIN_WEIGHT, _MAX_TIED = 12, 16  # Larger weights are made smaller, on up to so many species.
_NOISE = 1e-12  # A smaller weight from HiGHS is a rounded zero.


def obvious_falling_sum(columns: Sequence[Vector]) -> Vector | None:
    """Return one species that only falls or only rises, or such a total of a block of W."""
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
    """Return plain weights on few species. None proves nothing, as large blocks are left out."""
    for block in sorted(blocks(columns), key=len):
        part = [columns[j] for j in block]
        species = {x for column in part for x in column}
        if len(species) * len(part) <= _SMALL:
            weights = _first_sum(part, species)
            for x in sorted(weights):
                if x in weights:
                    weights = _first_sum(part, weights.keys() - {x}) or weights
        else:
            weights = _propose(part) if len(part) <= _MAX_TERMS else {}
            weights = weights if _falls(weights, part) else _first_sum(part, weights)
        if weights := {x: n for x, n in sorted(weights.items()) if n}:
            signs = {x: n / abs(n) for x, n in weights.items()}
            return signs if _falls(signs, part) else with_smaller_weights(weights, part)
    return None


def with_smaller_weights(weights: Vector, columns: Sequence[Vector]) -> Vector:
    """Return a falling sum of these species with small weights, by making close ones equal."""
    best = primitive(weights)
    if max(map(abs, best.values())) <= _PLAIN_WEIGHT or len(best) > _MAX_TIED:
        return best
    order = sorted(best, key=best.__getitem__)
    leader = {x: x for x in order}
    for x, y in sorted(pairwise(order), key=lambda pair: abs(best[pair[0]] / best[pair[1]] - 1)):
        tied = {z: leader[x] if first == leader[y] else first for z, first in leader.items()}
        joined = [
            linear_combination((n, {tied[z]: ONE}) for z, n in column.items() if z in tied)
            for column in columns
        ]
        if found := _first_sum(joined, set(tied.values())):
            other = primitive({z: found[tied[z]] for z in weights if tied[z] in found})
            leader, best = tied, min(best, other, key=lambda w: max(map(abs, w.values())))
    return best


def falling_rates(rows: Mapping[str, Form], effort: Effort) -> Iterator[Iterator[Form]]:
    """For each block of W, yield vectors −c·W that show which terms are zero at a steady state.

    The first of a block has no negative entry. Later ones may, on terms that are zero by then.
    """
    fluxes = solved_form(list(rows.values()), effort)
    return (fluxes.forced_zeros(block) for _, block in fluxes.blocks())


def weights_of(
    rate: Form, rows: Mapping[str, Form], effort: Effort | None = None
) -> dict[str, fmpq]:
    """Return weights c with c·W = −rate, for a vector that `falling_rates` gives."""
    names = list(rows)
    solved, _ = solve(list(rows.values()), [scaled(rate, -1)], effort)
    return {names[i]: n for i, form in solved.items() if (n := form.get(len(names)))}


def _first_sum(columns: Sequence[Vector], species: Collection[str]) -> dict[str, fmpq]:
    """Return a falling sum of these species, or `{}`."""
    parts = (primitive({x: n for x, n in c.items() if x in species}) for c in columns if species)
    distinct = {tuple(part.items()): part for part in parts}
    rows, effort = transposed(enumerate(distinct.values())), Effort(_MAX_STEPS)
    with suppress(LimitError):
        for rate in chain.from_iterable(falling_rates(rows, effort)):
            return weights_of(rate, rows, effort)
    return {}


def _falls(weights: Vector, columns: Sequence[Vector]) -> bool:
    slopes = [dot(weights, column) for column in columns]
    return any(slopes) and max(slopes) <= 0


def _propose(columns: Sequence[Vector]) -> dict[str, fmpq]:
    """Return simple fractions near the weights of least 1-norm that HiGHS finds."""
    units = [scaled(column, 1 / max(map(abs, column.values()))) for column in columns]
    rows = transposed(enumerate(units))
    # Each weight is the difference of two non-negative unknowns. The last bound is on the total.
    entries = [row | {len(units): sum(row.values())} for row in rows.values()]
    unknowns = [(1, {j: s * float(n) for j, n in row.items()}) for row in entries for s in (1, -1)]
    bounds = [*[(-inf, 0)] * len(units), (-inf, -1)]
    solver = minimize(unknowns, bounds, parallel="off", simplex_iteration_limit=_MAX_PIVOTS)
    if solver.getModelStatus().name != "kOptimal":
        return {}
    x = solver.getSolution().col_value
    weights = {s: c for i, s in enumerate(rows) if abs(c := x[2 * i] - x[2 * i + 1]) > _NOISE}
    unit = max(map(abs, weights.values()), default=1)
    simple = {s: Fraction(c / unit).limit_denominator(_MAX_DENOMINATOR) for s, c in weights.items()}
    return {s: fmpq(*n.as_integer_ratio()) for s, n in simple.items()}
