"""Check the proofs that runs end at one state, or that they cannot.

Let a system be smooth, bounded and persistent, with at most one positive state in a class. Hold the
earlier blocks of a cascade at their state. Then each criterion makes that of the next block
globally stable, and so that of the cascade is:

line
    A motion along a line is monotone.
monotone, with no conservation law
    The positive states are a lattice, on which a cooperative system with one state and compact
    orbits converges (Jiang 1994).
contraction; monotone with a law that rises in its order; monotone-extents with a positive cycle
    The flow expands no distance in a polyhedral norm. Its periods are then bounded (Weller,
    Nussbaum), so a limit set consists of steady states.
"""

from collections.abc import Mapping, Sequence
from math import prod
from typing import Any, TypeAlias

from flint import fmpq

from ...crn.complexes import Complex, Vector, difference, linear_combination, make_complex
from ...crn.cycle_proofs import BlockProof
from ...crn.kinetics import Kinetics
from ...crn.sign_proofs import PositiveTerms
from .checks import require
from .linear_algebra import dot, rank
from .no_cycle import rules_out_cycles
from .term_bounds import columns_of

Weights: TypeAlias = Mapping[Any, fmpq]
"""A block's conservation law by variable, or its cycle by the place of each direction."""


def check_cascade(
    terms: PositiveTerms, blocks: Sequence[BlockProof], balances: Sequence[Weights]
) -> None:
    """Require that the classes are products of those of the blocks, and each meets a criterion."""
    require(rules_out_cycles(terms, {frozenset(): tuple(blocks)}), "each block has its criterion")
    changes, ranks = [column.change for column in columns_of(terms)], 0
    for block, weights in zip(blocks, balances, strict=True):
        own = set(block.variables)
        parts = [part for c in changes if (part := {x: n for x, n in c.items() if x in own})]
        ranks += (dimension := rank(parts))
        if block.criterion == "line":
            holds = dimension <= 1
        elif block.criterion == "monotone-extents":
            cycle = [(weights.get(j, fmpq(0)), way) for j, way in enumerate(block.directions)]
            holds = all(n > 0 for n, _ in cycle) and not linear_combination(cycle)
            holds = (
                holds and rank(block.directions) == rank([*block.directions, *parts]) == dimension
            )
        elif block.criterion == "monotone" and dimension < len(own):
            holds = all(weights.get(x, 0) * block.numbers[x] > 0 for x in own)
            holds = holds and not any(dot(weights, part.items()) for part in parts)
        else:
            holds = block.criterion != "dulac"
        require(holds, "each block converges")
    require(ranks == rank(changes), "no conservation law spans several blocks")


def check_first_integral(kinetics: Kinetics, logarithms: Vector, weights: Vector) -> None:
    """Require that Σ a·ln x + Σ b·x is conserved at the current values, and varies in a class."""
    slope: dict[Complex, fmpq] = {}
    columns = []
    for y, row in (kinetics.terms or {}).items():
        column = {}
        for x, coefficient in row.items():
            terms = (
                prod((kinetics.symbols[s].value ** k for s, k in product), start=n)
                for product, n in coefficient.items()
            )
            if value := sum(terms, fmpq(0)):
                column[x], divided = value, make_complex(difference(y, ((x, 1),)))
                slope[y] = slope.get(y, fmpq(0)) + value * weights.get(x, 0)
                slope[divided] = slope.get(divided, fmpq(0)) + value * logarithms.get(x, 0)
        columns.append(column)
    require(not any(slope.values()), "the first integral is conserved")
    is_curved = len({n > 0 for n in logarithms.values()}) == 1
    moves = any(logarithms.get(x) for column in columns for x in column)
    require(moves and (is_curved or rank(columns) == len(kinetics.variables)), "it is not constant")
