"""Persistence in spite of one critical siphon, because it invades the state where it is absent.

The verifier's `boundary` has the theorem.
"""

from collections.abc import Mapping, Sequence

from flint import arb, fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE, ZERO, rank, scaled, solve
from ....algebra.simplex import nonnegative_solution
from ....crn.complexes import Vector, transposed
from ....crn.conservation import ConservedSum
from ...equations.positive_factors import doubtful_factors
from ...steady_states.permanence import Runs
from ...structure.conservation import compatibility_class
from ...structure.orders import Order, TermOrders, is_at_most
from ...verifier.boundary import Repeller, absent_block, check_repeller
from ..thresholds.absent_states import upstream, variables_in


def invading_siphon(runs: Runs, effort: Effort) -> tuple[str, ...]:
    """Return the only critical siphon of a bounded system, if it is proved not to die out.

    The terms must be those of the current values.
    """
    kinetics, siphons = runs.terms.kinetics, runs.open_siphons
    if not siphons.is_complete or len(siphons.critical) != 1 or kinetics.graph is None:
        return ()
    if doubtful_factors(kinetics) or any(symbol.rounded for symbol in kinetics.symbols.values()):
        return ()
    absent, own_class = siphons.critical[0].species, compatibility_class(kinetics)
    present = upstream(kinetics, absent, [law.weights for law in own_class.laws])
    laws = [law for law in own_class.laws if law.weights.keys() <= {*present, *absent}]
    linear = _linear_face(runs, absent, present, effort)
    if linear is None or not own_class.has_positive_point:
        return ()
    slopes = {x: linear.get(x, {}) for x in present}
    state = _only_state(slopes, linear.get("", {}), laws, effort)
    block = None if state is None else absent_block(kinetics, absent, state)
    if state is None or block is None:
        return ()
    rises = {
        y: {x: -(n.mid().fmpq() if isinstance(n, arb) else n) for x, n in column.items()}
        for y, column in transposed(block.items()).items()
    }
    settling, growing = _weights(slopes, ZERO, effort), _weights(rises, -ONE, effort)
    if settling is None or growing is None:
        return ()
    runs.check_only_critical(absent)
    check_repeller(runs.terms, runs.region, Repeller(growing, state, settling, laws))
    return absent


def _linear_face(
    runs: Runs, absent: Sequence[str], present: Sequence[str], effort: Effort
) -> dict[str, Vector] | None:
    """Return the face's column for each variable, and for "" its constant, if it is linear."""
    orders, region = TermOrders(runs.terms, runs.region, effort), runs.region
    size, known = Order(tuple(((x, 1),) for x in absent)), {*absent, *present}
    linear: dict[str, Vector] = {}
    for term in runs.terms.terms:
        y, upper = term.monomial, orders.upper(term)
        own = {x: n for x, n in term.net_vector.items() if x in absent}
        others = {x: n for x, n in term.net_vector.items() if x in present}
        if own:
            stops = (
                n > 0 or is_at_most(upper, Order((((x, 1),),)), region) for x, n in own.items()
            )
            reads = known.issuperset(variables_in(y, runs.terms.kinetics))
            if not (reads and all(stops) and is_at_most(upper, size, region)):
                return None
        elif others and not is_at_most(upper, size, region):
            name = y[0][0] if y else ""
            is_linear = not y or (y == ((name, 1),) and name in present)
            if not is_linear or any(n < 0 and x != name for x, n in others.items()):
                return None
            linear[name] = others
    return linear


def _only_state(
    slopes: Mapping[str, Vector], constant: Vector, laws: Sequence[ConservedSum], effort: Effort
) -> Vector | None:
    """Return the steady state of a linear system, if the laws single one out."""
    totals = {k: law.total for k, law in enumerate(laws) if isinstance(law.total, fmpq)}
    weights = transposed(enumerate(law.weights for law in laws))
    kept = [weights.get(x, {}) for x in slopes]
    if len(totals) < len(laws) or rank(list(slopes.values())) + rank(kept) != len(slopes):
        return None
    columns = [
        scaled(slope, 1) | dict(law) for slope, law in zip(slopes.values(), kept, strict=True)
    ]
    target = scaled(constant, -1) | {k: n for k, n in totals.items() if n}
    solved, is_solvable = solve(columns, [target], effort)
    if not is_solvable or len(solved) < len(slopes):
        return None
    return {x: solved[i].get(len(slopes), ZERO) for i, x in enumerate(slopes)}


def _weights(columns: Mapping[str, Vector], most: fmpq, effort: Effort) -> Vector | None:
    """Return weights of 1 or more on the same variables, with weights·column ≤ most for each."""
    rows = transposed((y, {x: n for x, n in c.items() if n}) for y, c in columns.items())
    target = {y: n for y, c in columns.items() if (n := most - sum(c.values(), ZERO))}
    unknowns = [*(rows.get(x, {}) for x in columns), *({y: ONE} for y in columns)]
    more = nonnegative_solution(unknowns, target, effort).solution
    return None if more is None else {x: ONE + more.get(i, 0) for i, x in enumerate(columns)}
