"""No positive steady state: W has no positive kernel vector, so some sum of amounts only falls."""

from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE, dot, primitive
from ....algebra.tableau import joined
from ....crn.complexes import Complex, Form, Vector, add_multiple
from ....crn.kinetics import Kinetics
from ....crn.parameters import evaluate
from ....crn.sign_proofs import PositiveTerms
from ....crn.uniqueness import NoSteadyState
from ...structure.falling_sum import falling_rates, weights_of, with_smaller_weights
from ...verifier.no_steady_state import check_falling_sum


class Stop(NamedTuple):
    """Vectors a ≥ 0 in the row space of W. A term with a_j > 0 is zero at every steady state."""

    terms: PositiveTerms
    widest: Form
    sparse: Sequence[Form]


def find_stop(terms: PositiveTerms, effort: Effort) -> Stop | None:
    """Return the terms that must stop, or None if W has a positive kernel vector."""
    widest: dict[int, fmpq] = {}
    sparse = []
    for block in map(list, falling_rates(terms.rows, effort)):
        widest |= joined(block, range(len(terms.terms)))
        sparse += [rate for rate in block if min(rate.values()) > 0]
    return Stop(terms, widest, sparse) if widest else None


def no_steady_state(stop: Stop, today: Stop, laws: Sequence[Vector]) -> NoSteadyState:
    """Return the reactions that must stop and the species that run out, once verified.

    `today` is the stop at the current values. It names more, as each monomial is one term there.
    """
    kinetics = stop.terms.kinetics
    weights, is_endless = _falling_sum(stop, laws)
    stopped = {today.terms.terms[j].monomial for j in today.widest}
    _verify(stop.terms, weights, ())
    _verify(today.terms, _weights(today.terms, today.widest, ()), stopped)

    pools = [law for law in laws if min(law.values()) > 0]
    running_out = _running_out(list(_zero_factors(stopped, kinetics).values()), pools)
    constants = (kinetics.terms or {}).get((), {})
    never_slows = is_endless and (
        dot(weights, {x: evaluate(c, kinetics.symbols) for x, c in constants.items()}) < 0
    )
    # It can fall for ever at a fixed rate only if a variable with a negative weight is unbounded.
    growing = {x for x, n in weights.items() if n < 0 and never_slows}.difference(*pools)
    stopping = [
        rate.id
        for rate in kinetics.rates
        for monomial, coefficient in (rate.expanded or {}).items()
        if monomial in stopped and evaluate(coefficient, kinetics.symbols)
    ]
    return NoSteadyState(
        weights,
        tuple(dict.fromkeys(stopping)),
        tuple(x for x in kinetics.variables if x in running_out and not is_endless),
        tuple(x for x in kinetics.variables if x in growing),
        stop.terms.all_values,
        never_slows,
    )


def _falling_sum(stop: Stop, laws: Sequence[Vector]) -> tuple[Vector, bool]:
    """Return the plainest weights, and whether their sum has a term that can never stop."""
    terms = stop.terms
    factors = _zero_factors([terms.terms[j].monomial for j in stop.widest], terms.kinetics)
    endless = {j for j in stop.widest if not factors[terms.terms[j].monomial]}

    def fits(row: Form) -> bool:
        return not endless or not endless.isdisjoint(row)

    for x, row in terms.rows.items():
        if len({n > 0 for n in row.values()}) == 1 and fits(row):
            return {x: -ONE if max(row.values()) > 0 else ONE}, bool(endless)
    shortest = min(filter(fits, stop.sparse), key=len, default=stop.widest)
    weights = _weights(terms, shortest, laws)
    if not terms.all_values:
        columns = [term.net_vector for term in terms.terms]
        smaller = with_smaller_weights(weights, columns)
        if not endless or any(dot(smaller, columns[j]) for j in endless):
            weights = smaller
    return weights, bool(endless)


def _verify(terms: PositiveTerms, weights: Vector, stopped: Collection[Complex]) -> None:
    check_falling_sum(terms.kinetics, weights, stopped, terms.scales if terms.all_values else None)


def _weights(terms: PositiveTerms, row: Form, laws: Sequence[Vector]) -> Vector:
    """Return whole weights c, on few species, for which c·W is a negative multiple of the row."""
    weights = weights_of(row, terms.rows)
    for law in laws:
        for x in [x for x in law if x in weights][:3]:
            other = dict(weights)
            add_multiple(other, -weights.get(x, fmpq(0)) / law[x], law)
            weights = min(weights, other, key=len)
    kinetics = terms.kinetics
    for x, scale in terms.scales.items():
        if x in weights:
            weights[x] *= abs(evaluate({scale: ONE}, kinetics.symbols))
    return primitive({x: weights[x] for x in kinetics.variables if x in weights})


def _zero_factors(monomials: Collection[Complex], kinetics: Kinetics) -> dict[Complex, set[str]]:
    """Return for each monomial the variables of which one is zero wherever it is, if any."""

    def of_monomial(monomial: Complex) -> set[str]:
        return {x for name, n in monomial if n > 0 for x in of_factor(name)}

    @cache
    def of_factor(name: str) -> set[str]:
        if name not in kinetics.stand_ins:
            return {name}
        operator, arguments = kinetics.stand_ins[name]
        found: set[str] = set()
        for argument in arguments[: {"exp": 0, "power": 1}.get(operator)]:
            present = [y for y, c in argument.items() if evaluate(c, kinetics.symbols)]
            if all(inner := list(map(of_monomial, present))):
                found.update(*inner)
        return found

    return {monomial: of_monomial(monomial) for monomial in monomials}


def _running_out(causes: Sequence[set[str]], pools: Collection[Vector]) -> set[str]:
    """Return each variable that is a term's only factor, and the factors of the other terms.

    The last member of a conserved pool is left out, as it holds the whole total.
    """
    certain = {x for factors in causes if len(factors) == 1 for x in factors}
    holding = {x for pool in pools if len(rest := pool.keys() - certain) == 1 for x in rest}
    return certain.union(*[factors - holding for factors in causes if not factors & certain])
