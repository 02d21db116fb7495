"""Linear forms in log-ratios, and the balances that relate their signs."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from flint import fmpq

from ...crn.complexes import add_multiple

Form: TypeAlias = Mapping[int, fmpq]
"""A linear form in numbered unknowns. The first of those are μ = log(x′/x), by variable."""

Balance: TypeAlias = Sequence[Form]
"""Forms that cancel with positive weights: one is positive exactly if another is negative."""

ONE = fmpq(1)


def scaled(form: Form, factor: int | fmpq) -> dict[int, fmpq]:
    return {i: n * factor for i, n in form.items()}


def minus(left: Form, right: Form) -> dict[int, fmpq]:
    difference = dict(left)
    add_multiple(difference, -1, right)
    return difference


def inside(number: Form, forms: Iterable[Form]) -> Balance:
    """The number is strictly between the least and the greatest form, or equal to them all."""
    return [minus(form, number) for form in forms]
