"""The phrases for networks, reactions and formulas that all sections share."""

from collections.abc import Mapping

from flint import fmpq

from ...crn.claims import Permanence, Theorem
from ...crn.formula import Formula, combine
from ...crn.model import Quantity
from ...crn.notation import counted, show_complex, show_some
from ...crn.parameters import Symbols
from ...crn.results import Edge, Network
from ...crn.translation import Flux

THEOREM_NAMES: dict[Theorem, str] = {
    "deficiency-zero": "the Deficiency Zero Theorem",
    "horn-jackson": "Horn and Jackson's theorem on complex balance",
    "deficiency-one": "the Deficiency One Theorem",
    "boros": "Boros's theorem on weakly reversible networks",
}

PERMANENCE: dict[Permanence, str] = {
    "one-class": "one linkage class (Gopalkrishnan, Miller and Shiu 2014)",
    "two-species": "at most two species (Craciun, Nazarov and Pantea 2013)",
    "rank-three": "rank three or less (Pantea 2012)",
}

_MADE_UP_COMPARTMENT = "default_compartment"
"""Where Antimony puts the species of a model that names no compartment."""


def describe_network(network: Network) -> str:
    """Return a network's counts, such as `5 complexes, 2 linkage classes, rank 2, ...`."""
    return (
        f"{counted(len(network.complexes), 'complex')}, "
        f"{counted(len(network.linkage_classes), 'linkage class')}, "
        f"rank {network.rank}, deficiency {network.deficiency}, "
        f"{'' if network.weakly_reversible else 'not '}weakly reversible"
    )


def show_edge(edge: Edge) -> str:
    """Return a reaction as text, such as `A + B -> C`."""
    return f"{show_complex(edge.source)} -> {show_complex(edge.target)}"


def show_origin(flux: Flux) -> str:
    """Return where a flux comes from, such as `J1`, `J1 (reverse)` or `a term of x' and y'`."""
    if flux.part == "term":
        equations = [f"{x}'" for x in flux.origin]
        return "a term of " + (
            show_some(equations, 3) if equations[2:] else " and ".join(equations)
        )
    return flux.origin[0] + ("" if flux.part == "whole" else f" ({flux.part})")


def for_display(formula: Formula, symbols: Symbols | Mapping[str, Quantity]) -> Formula:
    """Return the formula without Antimony's default compartment, as long as its size is 1."""
    size = symbols.get(_MADE_UP_COMPARTMENT)
    return _without_compartment(formula) if size and size.value == 1 else formula


def _without_compartment(formula: Formula) -> Formula:
    one = fmpq(1)
    if not isinstance(formula, tuple):
        return one if formula == _MADE_UP_COMPARTMENT else formula
    operator, *arguments = (formula[0], *map(_without_compartment, formula[1:]))
    if operator == "times":
        return combine("times", [factor for factor in arguments if factor != one])
    if (operator == "power" and arguments[0] == one) or (
        operator == "divide" and arguments[1] == one
    ):
        return arguments[0]
    return (operator, *arguments)
