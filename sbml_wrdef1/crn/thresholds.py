"""The reproduction number of a siphon at a steady state where it is absent."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from flint import fmpq

from .formula import Formula

Matrix: TypeAlias = Mapping[str, Mapping[str, fmpq]]
"""The entries that are not zero, row by row."""


class Invasion(NamedTuple):
    """The absent variables' block F − V of the Jacobian, and the spectral radius of F·V⁻¹."""

    amounts: Mapping[str, fmpq]
    """The state, in the variables that the block depends on."""
    gains: Matrix
    transitions: Matrix
    radius: fmpq
    """Right to more digits than a float has, for this F and V."""


@dataclass(frozen=True)
class Threshold:
    """The number R that tells whether some absent species can invade a steady state.

    They can if R is above 1, and cannot if it is below. For an epidemic, R is R₀.

    Attributes
    ----------
    absent : tuple of str
        The ids of the variables, which form a minimal siphon.
    formula : str or None
        R in the model's ids. None if it is too long, or is a root that has no such formula.
    value : float or None
        R at the current values. None if some value that it needs is not given.
    new_infections : tuple of str
        The reactions, or variables with rate rules, whose terms count as making new members.
    amounts : dict
        The steady state, in the other variables that R depends on. Empty without a value.
    variables_are : {"initial", "steady"}
        Whether a variable in the formula stands for its initial amount, or for that at the state.
    parameters : dict
        The value of each id in the formula that has one.
    conditions : tuple of str
        Statements about parameters, true today, on which the formula rests.
    """

    absent: tuple[str, ...]
    formula: str | None
    value: float | None
    new_infections: tuple[str, ...] = field(repr=False)
    amounts: dict[str, float] = field(repr=False)
    variables_are: str = field(repr=False)
    parameters: dict[str, float] = field(repr=False)
    conditions: tuple[str, ...] = field(repr=False)
    _tree: "Formula | None" = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Thresholds:
    found: tuple[Threshold, ...] = ()
    is_cut_short: bool = False
    """Whether a limit kept some siphon or state from being looked at."""
