"""Check whether there is room for an extra complex, by trying each whole point of a box."""

from collections import Counter
from itertools import product
from math import prod

from flint import fmpq, fmpq_mat

from ...crn.complexes import Complex
from ...crn.errors import LimitError
from ...crn.results import Rates
from ...crn.time_limit import check_time_limit
from .reaction_graph import successors

MAX_POINTS = 200_000
"""The most points to try for one complex, which takes a few seconds."""


def has_extra_complex(zero: Rates) -> bool:
    """Whether some complex and its targets have a whole point, not one of them, in their hull."""
    return any(_has_whole_point([y, *targets]) for y, targets in successors(zero).items())


def _has_whole_point(vertices: list[Complex]) -> bool:
    if {n for y in vertices for _, n in y} <= {1}:
        return False
    uses = Counter(s for y in vertices for s, _ in y)
    face = [y for y in vertices if all(n != 1 or uses[s] > 1 for s, n in y)]
    if face != vertices:  # The others' weights are coordinates of the point, so 0 or 1.
        return _has_whole_point(face)
    rows = [[fmpq(1)] * len(vertices), *([fmpq(dict(y).get(s, 0)) for y in vertices] for s in uses)]
    square: list[list[fmpq]] = []
    for row in sorted(rows, key=lambda row: (len(set(row)) > 1, max(row) - min(row))):
        if fmpq_mat([*square, row]).rank() > len(square):
            square.append(row)
    boxes = [range(int(min(row).ceil()), int(max(row).floor()) + 1) for row in square]
    if prod(box.stop - box.start for box in boxes) > MAX_POINTS:
        raise LimitError(f"To rule out an extra complex takes more than {MAX_POINTS:,} points.")
    inverse, coordinates = fmpq_mat(square).inv(), fmpq_mat(rows)
    for values in product(*boxes):
        check_time_limit()
        weights = inverse * fmpq_mat([[value] for value in values])
        if all(0 <= weight < 1 for weight in weights.entries()) and all(
            n >= 0 and n.q == 1 for n in (coordinates * weights).entries()
        ):
            return True
    return False
