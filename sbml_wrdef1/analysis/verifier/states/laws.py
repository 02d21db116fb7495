"""Conservation laws: checking them, and solving them for some of the variables."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from flint import arb, fmpq

from ....crn.complexes import add_multiple
from ....crn.conservation import ConservedSum
from ....crn.kinetics import Kinetics
from ....crn.parameters import Product, evaluate
from ..balls.elimination import Spend
from ..checks import require


class Law(NamedTuple):
    """A conserved sum, with its weights by the places of the variables."""

    weights: dict[int, fmpq]
    total: fmpq | arb


def check_laws(kinetics: Kinetics, laws: Sequence[ConservedSum]) -> None:
    """Require that each sum is constant: no rate changes it, or its terms cancel exactly."""
    holders: dict[str, list[tuple[int, fmpq]]] = {x: [] for x in kinetics.variables}
    for k, law in enumerate(laws):
        for x, weight in law.weights.items():
            holders[x].append((k, fmpq(weight)))
    changed = set[int]()
    for rate in kinetics.rates:
        sums: dict[int, fmpq] = {}
        for x, n in rate.change.items():
            add_multiple(sums, n, dict(holders[x]))
        changed.update(sums)
    if not changed:
        return
    claim, symbols = "each conserved sum is constant", kinetics.symbols
    require(kinetics.terms is not None, claim)
    for row in (kinetics.terms or {}).values():
        # The value of a rounded constant is not used: its multiples must cancel among themselves.
        rest: dict[tuple[int, Product], fmpq] = {}
        for x, coefficient in row.items():
            for product, n in coefficient.items() if holders[x] else ():
                rounded = tuple(power for power in product if symbols[power[0]].rounded)
                exact = tuple(power for power in product if power not in rounded)
                if value := evaluate({exact: n}, symbols):
                    add_multiple(rest, value, {(k, rounded): weight for k, weight in holders[x]})
        require(not rest, claim)


def solved_laws(
    laws: Sequence[Law], sizes: Mapping[int, float], spend: Spend
) -> tuple[dict[int, Law], list[Law]]:
    """Return the laws in reduced echelon form by their pivots, and those left without a pivot.

    Pivots are taken among the keys of `sizes`, the largest first.
    """
    solved: dict[int, Law] = {}
    others = []
    for given in laws:
        spend(len(given.weights) + len(solved) // 10)
        law = Law(dict(given.weights), given.total)
        for pivot in [i for i in law.weights if i in solved]:
            law = _without(pivot, law, solved[pivot])
        if not (free := [i for i in law.weights if i in sizes]):
            others.append(law)
            continue
        scale = law.weights[pivot := max(free, key=sizes.__getitem__)]
        law = Law({i: weight / scale for i, weight in law.weights.items()}, law.total / scale)
        for i in [i for i, other in solved.items() if pivot in other.weights]:
            solved[i] = _without(pivot, solved[i], law)
        solved[pivot] = law
    return solved, others


def _without(pivot: int, law: Law, solved: Law) -> Law:
    factor = -law.weights[pivot]
    add_multiple(law.weights, factor, solved.weights)
    return Law(law.weights, law.total + factor * solved.total)
