"""At a given state, a balanced realization is a linear program in the fluxes J = k·x^y.

The state may be known only within a box. Then each x^y is an unknown p between two bounds, and
the rates J/p still give W exactly.
"""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE, primitive, scaled
from ....algebra.revised_simplex import large_nonnegative_solution
from ....crn.complexes import Complex, add_multiple, difference
from ....crn.results import Edge, Rates
from ....crn.system import System

Bounds: TypeAlias = Mapping[Complex, tuple[fmpq, fmpq]]

_THROUGH, _WIDTH = 0, 1  # A complex has a row for each species, and these two.

_Column: TypeAlias = dict[tuple[int, str | int], fmpq]

Unbalanced: TypeAlias = list[dict[str, Any]]
"""Farkas' proof that no realization is balanced anywhere within the bounds.

It lists complexes with weights of the species and, for complex balance, with a potential.
"""


def balanced_rates(
    system: System,
    targets: Mapping[Complex, Sequence[Complex]],
    bounds: Bounds,
    effort: Effort,
    *,
    detailed: bool,
) -> Rates | Unbalanced:
    """Return rates that are exactly balanced at some p within the bounds, or why none are."""
    number = {y: i for i, y in enumerate(system.net_vectors)}
    # Under detailed balance a reaction and its reverse share one flux.
    reactions = [
        [Edge(y, z), Edge(z, y)] if detailed else [Edge(y, z)]
        for y in number
        for z in targets[y]
        if not detailed or number[y] < number[z]
    ]
    columns = [_flux_column(edges, number) for edges in reactions]
    right: _Column = {}
    excess = {}  # The column of p − low.
    for y, i in number.items():
        low, high = bounds[y]
        net: _Column = {(i, species): n for species, n in system.net_vectors[y].items()}
        add_multiple(right, low, net)
        if low < high:
            excess[y] = len(columns)
            columns += [scaled(net, -1) | {(i, _WIDTH): ONE}]
            columns += [{(i, _WIDTH): ONE}]
            right[i, _WIDTH] = high - low
    # Fluxes lie many orders of magnitude apart, so each complex's rows get a unit of their own.
    sizes = [bounds[y][0] * max(map(abs, system.net_vectors[y].values())) for y in number]
    keys = (key for column in [*columns, right] for key in column)
    units = {key: right[key] if key[1] == _WIDTH else sizes[key[0]] for key in keys}
    answer = large_nonnegative_solution(columns, right, units, effort)
    if (solution := answer.solution) is None:
        return _unbalanced(list(number), answer.weights)
    p = {y: bounds[y][0] + solution.get(excess.get(y, -1), 0) for y in number}
    used = sorted(j for j in solution if j < len(reactions))
    return {edge: solution[j] / p[edge.source] for j in used for edge in reactions[j]}


def _flux_column(edges: Sequence[Edge], number: Mapping[Complex, int]) -> _Column:
    column: _Column = {}
    for source, target in edges:
        i, j = number[source], number[target]
        column.update({(i, species): n for species, n in difference(target, source).items()})
        if len(edges) == 1:
            column[i, _THROUGH], column[j, _THROUGH] = -ONE, ONE
    return column


def _unbalanced(complexes: Sequence[Complex], weights: _Column) -> Unbalanced:
    entries: dict[int, dict[str, Any]] = {}
    kept = {key: n for key, n in weights.items() if key[1] != _WIDTH}
    for (i, row), n in primitive(kept).items():
        entry = entries.setdefault(i, {"complex": complexes[i], "weights": {}})
        if row == _THROUGH:
            entry["potential"] = n
        else:
            entry["weights"][row] = n
    return [entries[i] for i in sorted(entries)]
