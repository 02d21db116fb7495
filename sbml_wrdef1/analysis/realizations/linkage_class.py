"""Decide whether complexes with at most one affine dependence can be a linkage class."""

from collections.abc import Sequence
from typing import TypeAlias

from flint import fmpq

from ...algebra.linear import solve
from ...crn.complexes import Complex, Vector, difference, linear_combination
from ...crn.results import Edge, Rates
from ..structure.deficiency import is_strongly_connected

_Point: TypeAlias = dict[int, fmpq]


def realize_class(options: dict[Complex, list[Rates]]) -> Rates | None:
    """Pick one of each member's `ways_out` so that the class is strongly connected, or None."""
    if not all(options.values()):
        return None
    members = list(options)
    chosen = {y: ways[-1] for y, ways in options.items()}

    def connected(choice: dict[Complex, Rates]) -> bool:
        return is_strongly_connected(members, (edge for way in choice.values() for edge in way))

    if not connected(chosen):
        return None
    for y, ways in options.items():
        chosen[y] = next((way for way in ways[:-1] if connected(chosen | {y: way})), ways[-1])
    return {edge: rate for way in chosen.values() for edge, rate in way.items()}


def ways_out(source: Complex, net_vector: Vector, targets: Sequence[Complex]) -> list[Rates]:
    """Return the rates k ≥ 0 with Σ k·(target − source) = net vector, fewest reactions first.

    The solutions form a point, a segment or a ray. Its ends come first, and an interior point,
    which uses every reaction that any solution uses, comes last.
    """
    solved, solvable = solve([difference(y, source) for y in targets], [net_vector])
    free = [j for j in range(len(targets)) if j not in solved]
    if not solvable or len(free) > 1:  # Two dependences would make the deficiency two.
        return []
    base = {j: row[len(targets)] for j, row in solved.items() if len(targets) in row}
    points = [base]
    if free:
        line = {j: row[free[0]] for j, row in solved.items() if free[0] in row}
        points = _ends_and_interior(base, line | {free[0]: fmpq(1)})
    return [
        {Edge(source, targets[j]): rate for j, rate in point.items()}
        for point in points
        if min(point.values()) > 0
    ]


def _ends_and_interior(base: _Point, line: _Point) -> list[_Point]:
    """Return the ends of the non-negative part of base + t·line, then a point inside it."""

    def at(t: fmpq) -> _Point:
        return linear_combination([(1, base), (t, line)])

    crossings = {j: -base.get(j, fmpq(0)) / slope for j, slope in line.items()}
    low = max(t for j, t in crossings.items() if line[j] > 0)
    high = min((t for j, t in crossings.items() if line[j] < 0), default=None)
    if high is None:
        return [at(low), at(low + min(at(low).values()))]
    return [*sorted([at(low), at(high)], key=len), at((low + high) / 2)]
