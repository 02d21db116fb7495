"""The rates and initial amounts as one list of operations, ready to be evaluated in order."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq


class Node(NamedTuple):
    """An operator under its MathML name, as in `Formula`, applied to earlier nodes.

    There are four more kinds, without arguments: `number`, the `amount` of a variable, a
    `parameter`, and `undefined`. That stands for time, a delay, a missing value or any other
    obstacle. Where a zero factor or a `piecewise` switches it off, it does no harm.
    """

    operator: str
    arguments: tuple[int, ...] = ()
    content: fmpq | str | None = None
    """The number, or the id of the variable or parameter."""


TIME = Node("undefined", content="time")
"""Time is undefined for every question but the fate of a run, which finds it by this node."""


@dataclass(frozen=True)
class FormulaGraph:
    """Rules and function calls are followed, nothing is rounded, and no node comes twice."""

    nodes: tuple[Node, ...]
    rates: tuple[int, ...]
    """The node of each rate of the kinetics, in amount per time."""
    initial_amounts: Mapping[str, int]
    sizes: Mapping[str, int]
    """For each variable that is a species, the node of its compartment's size."""
    rules: Mapping[str, int]
    """For each id that an assignment rule sets, the node of its value."""
    parameters: Mapping[str, fmpq]
    """The value attributes that the nodes read: of parameters, compartments and species.

    That of a species is its initial amount or concentration, as `Quantity.value_is_amount` says.
    """
    rule_species: tuple[str, ...] = ()
    """The species among the `rules` whose value depends on a variable."""
    fluxes: Mapping[str, int] = field(default_factory=dict)
    """The node of each reaction's law, also where the reaction changes no variable."""
