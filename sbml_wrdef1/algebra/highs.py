"""Linear programs in floats, by HiGHS. What it finds is a proposal for exact arithmetic."""

from collections.abc import Iterable, Mapping
from math import inf
from typing import Any


def minimize(
    columns: Iterable[tuple[float, Mapping[int, float]]],
    rows: Iterable[tuple[float, float]],
    **options: Any,
) -> Any:
    """Minimize a cost over non-negative unknowns, and return the solver after its run.

    Each column is a cost and its entries by row, and each row a lower and an upper bound.
    """
    import highspy

    highs: Any = highspy.Highs()
    highs.silent()
    for name, value in options.items():
        highs.setOptionValue(name, value)
    for low, high in rows:
        highs.addRow(low, high, 0, [], [])
    for cost, entries in columns:
        highs.addCol(cost, 0.0, inf, len(entries), list(entries), list(entries.values()))
    highs.run()
    return highs
