"""Check whether a face repels the positive runs, or a cycle of saddles on the boundary draws them.

Let the equations on a face be linear, and bring each of its runs to one state p. If the absent
variables fall no faster than in proportion, then a run that is close to the face has been so for a
long time, and so is close to p. A sum of the absent variables that grows there keeps it away.
"""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from flint import arb, ctx, fmpq

from ...crn.complexes import Vector
from ...crn.conservation import ConservedSum
from ...crn.kinetics import Kinetics
from ...crn.persistence import Region
from ...crn.sign_proofs import PositiveTerms
from .balls.functions import ONE, ZERO, Real, UndefinedError
from .balls.interval_newton import PRECISION
from .checks import require
from .linear_algebra import dot, rank
from .orders import Orders, power_of
from .states.rates import Rates
from .term_bounds import Functions, columns_of


class Repeller(NamedTuple):
    """The proof that no bounded positive run comes close to a face."""

    growing: Vector
    """Positive weights on the absent variables, whose sum grows near the state."""
    state: Vector
    """The amounts of the variables that the absent ones depend on, with the zeros."""
    settling: Vector
    """Positive weights on those variables, whose sum no linear term of the face raises."""
    laws: Sequence[ConservedSum]
    """The laws that single out the state, with the model's totals."""


def absent_block(
    kinetics: Kinetics, absent: Sequence[str], state: Vector
) -> dict[str, dict[str, Real]] | None:
    """Return the absent variables' block of the Jacobian, or None if it may not exist."""
    rates = Rates(kinetics)
    places = {x: rates.places[x] for x in absent}
    point = [ZERO if x in places else state.get(x, ONE) for x in rates.places]
    try:
        with ctx.workprec(PRECISION):
            _, jacobian = rates.at(point, range(len(point)))
    except UndefinedError:
        return None
    if not all(arb(n).is_finite() for i in places.values() for n in jacobian[i].values()):
        return None
    return {x: {y: jacobian[i].get(j, ZERO) for y, j in places.items()} for x, i in places.items()}


def check_repeller(terms: PositiveTerms, region: Region, proof: Repeller) -> None:
    """Require that the face repels each run in the region. The terms are for the current values."""
    growing, state, settling, laws = proof
    require(not terms.all_values, "the terms have the current values")
    require(not any(s.rounded for s in terms.kinetics.symbols.values()), "no constant is rounded")
    orders = Orders(terms, Functions(terms.kinetics, all_values=False), region)
    absent = frozenset(((x, 1),) for x in growing), frozenset([()])
    linear, columns = dict[str, Vector](), columns_of(terms)
    for column in columns:
        y, high = column.monomial, orders.of_monomial(column.monomial).high
        own = {x: n for x, n in column.change.items() if x in growing}
        others = {x: n for x, n in column.change.items() if x in state}
        if own:
            reads = all(x in growing or x in state for x in column.elasticities)
            stops = all(n > 0 or orders.at_most(high, power_of(x, 1)) for x, n in own.items())
            require(reads and stops and orders.at_most(high, absent), "the face is invariant")
        elif others and not orders.at_most(high, absent):
            name = y[0][0] if y else ""
            require(not y or (y == ((name, 1),) and name in state), "the face is linear")
            require(all(n > 0 or x == name for x, n in others.items()), "the face is cooperative")
            linear[name] = others
    slopes = [column for name, column in linear.items() if name]
    require(all(settling.get(x, 0) > 0 for x in state), "the settling weights are positive")
    require(all(dot(settling, column.items()) <= 0 for column in slopes), "the face settles")
    for x in state:
        change = sum((c.get(x, 0) * state.get(name, ONE) for name, c in linear.items()), ZERO)
        require(not change, "the state is steady")
    for law in laws:
        require(all(x in state or x in growing for x in law.weights), "each law is on the face")
        require(not any(dot(law.weights, c.change.items()) for c in columns), "each law holds")
        require(dot(law.weights, state.items()) == law.total, "the state has the totals")
    kept = [{x: n for x, n in law.weights.items() if x in state} for law in laws]
    require(rank(slopes) + rank(kept) == len(state), "the state is the only one")
    block = absent_block(terms.kinetics, list(growing), state)
    with ctx.workprec(PRECISION):
        grows = block and all(
            growing[y] > 0 and sum((n * block[x][y] for x, n in growing.items()), ZERO) > 0
            for y in growing
        )
    require(grows, "the absent variables invade")


def has_attracting_saddles(terms: PositiveTerms, order: Sequence[str]) -> bool:
    """Tell whether three competitors replace each other in this order, in a cycle that attracts.

    The equations must be x′ = x·(r − Σ a·x) with all r and a positive. Each species must invade the
    one before it and not the one after it. The cycle attracts if the product of the rates of
    decline exceeds that of the rates of invasion (Hofbauer, Sigmund 1998).
    """
    kinetics = terms.kinetics
    if terms.all_values or any(symbol.rounded for symbol in kinetics.symbols.values()):
        return False
    given = {(x, c.monomial): n for c in columns_of(terms) for x, n in c.change.items()}
    growth = {x: given.pop((x, ((x, 1),)), ZERO) for x in order}
    crowding = {
        (x, y): -given.pop((x, ((x, 2),) if x == y else tuple(sorted([(x, 1), (y, 1)]))), ZERO)
        for x in order
        for y in order
    }
    if len(order) != 3 or given or min([*growth.values(), *crowding.values()]) <= 0:
        return False

    def invasion(x: str, resident: str) -> fmpq:
        return growth[x] - crowding[x, resident] * growth[resident] / crowding[resident, resident]

    rises = [invasion(order[i], order[i - 1]) for i in range(3)]
    falls = [-invasion(order[i - 1], order[i]) for i in range(3)]
    return min(rises + falls) > 0 and prod(falls, start=ONE) > prod(rises, start=ONE)
