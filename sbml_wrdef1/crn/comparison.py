"""The result of comparing the differential equations of two models."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from flint import fmpq

CERTAIN_DIGITS = 15
"""The digits that are left of a product or a sum of constants that are rounded to 17."""


@dataclass(frozen=True)
class Difference:
    """A term in which the equations of two models differ.

    Attributes
    ----------
    variable : str
        The id of the variable in whose equation the term stands.
    monomial : str
        The term without its coefficient, such as ``x^2`` or ``S/(2 + S)``.
    a, b : Fraction
        Its coefficients in the first and in the second model; 0 where the term is absent.

    Examples
    --------
    >>> verify("x' = -x", "x' = -2*x").differences
    (Difference(variable='x', monomial='x', a=Fraction(-1, 1), b=Fraction(-2, 1)),)
    """

    variable: str
    monomial: str
    a: Fraction
    b: Fraction


@dataclass(frozen=True)
class Outcome:
    """How two models differ. Their equations, in amounts, are the same without `differences`."""

    differences: tuple[Difference, ...]
    assumptions: tuple[str, ...]
    """The assumptions under which either model was read."""
    rounded: bool
    """Whether either model has an irrational constant."""
    within_rounding: bool
    """Whether some coefficients with such constants agree only to `CERTAIN_DIGITS`."""
    non_negative: tuple[str, ...]
    """The variables that the equations were simplified for as if they were never negative."""
    may_turn_negative: tuple[str, ...]
    """Those of them that start below zero, or have a loss that does not stop at zero."""
    has_denominators: bool
    """Whether a rate of either model divides by something that varies."""
    unshared: tuple[str, ...]
    """The variables of one model only."""
    initial_values: tuple[str, ...]
    """The variables that are not seen to start from the same amount."""
    sizes: Mapping[str, tuple[fmpq | None, fmpq | None]]
    """By variable, the sizes of its compartments if they differ. None is missing or changing."""
