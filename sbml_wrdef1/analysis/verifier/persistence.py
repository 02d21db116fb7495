"""Check the proofs that positive runs stay bounded and away from zero, or that none can."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from flint import fmpq

from ...crn.complexes import Vector, difference, transposed
from ...crn.persistence import Ceiling, Confinement, Floor, Region
from ...crn.sign_proofs import PositiveTerms
from .checks import require
from .linear_algebra import dot
from .orders import UNIT, Orders, Quotient, power_of
from .term_bounds import Column, Functions, columns_of


class _Clause(NamedTuple):
    """One of the first variables is zero, or one of the others is not."""

    zero: frozenset[str]
    positive: frozenset[str]


class RunChecks:
    """The checks for one system, in the region that a confinement is confirmed to give."""

    def __init__(self, terms: PositiveTerms, confinement: Confinement) -> None:
        self._terms, self._columns = terms, columns_of(terms)
        self._functions = Functions(terms.kinetics, terms.all_values)
        self._rows = transposed(enumerate(column.change for column in self._columns))
        self._all, self._region = frozenset(terms.kinetics.variables), Region()
        for step in confinement.steps:
            self._region = self._floor(step) if isinstance(step, Floor) else self._ceiling(step)
        require(self._region == confinement.region, "the steps give the region")

    def check_regular(self) -> None:
        """Require that each term is bounded in a bounded run, and each loss stops at zero."""
        orders = self._orders(self._all, self._region.present)
        for column in self._columns:
            high = orders.of_monomial(column.monomial).high
            require(orders.at_most(high, UNIT), "no term has a pole")
            for x in (x for x, n in column.change.items() if n < 0):
                stops = x in self._region.present or orders.vanishes_beside(high, UNIT, x)
                require(stops, "each loss stops at zero")

    def check_draining(self, weights: Vector, species: Sequence[str]) -> None:
        """Require that the sum has a lower bound, and falls steadily unless a species is small."""
        self._check_steady_fall(weights, self._region.bounded, frozenset(species))

    def check_growing(self, weights: Vector) -> None:
        """Require that the sum rises steadily while all variables are bounded."""
        self._check_steady_fall(
            {x: -n for x, n in weights.items()}, self._all, self._region.present
        )

    def check_siphons(
        self, laws: Sequence[Vector], excepted: Sequence[str], spend: Callable[[int], None]
    ) -> None:
        """Require that each siphon holds a law, a variable with a floor, or the excepted set."""
        clauses = [_Clause(frozenset(), frozenset([x])) for x in sorted(self._region.present)]
        if excepted:
            clauses.append(_Clause(frozenset(), frozenset(excepted)))
        for law in laws:
            require(min(law.values()) > 0 and not any(self._slopes(law)), "each law is conserved")
            clauses.append(_Clause(frozenset(), frozenset(law)))
        orders = self._orders(self._all, self._region.present)
        for column in self._columns:
            raised = [x for x, n in column.change.items() if n > 0]
            for needs in _enough(orders.of_monomial(column.monomial).low):
                clauses += [_Clause(needs, frozenset([x])) for x in raised if x not in needs]
        require(not _has_solution(clauses, self._all, spend), "no siphon is critical")

    def _orders(self, bounded: frozenset[str], present: frozenset[str]) -> Orders:
        return Orders(self._terms, self._functions, Region(bounded, present))

    def _slopes(self, weights: Vector) -> dict[int, fmpq]:
        """Return what each column adds to the derivative of a sum, where that is not zero."""
        touched = {j for x in weights for j in self._rows.get(x, ())}
        return {j: n for j in touched if (n := dot(weights, self._columns[j].change.items()))}

    def _signed(self, weights: Vector) -> tuple[list[Column], list[Column]]:
        slopes = self._slopes(weights).items()
        gains = [self._columns[j] for j, n in slopes if n > 0]
        return gains, [self._columns[j] for j, n in slopes if n < 0]

    def _check_steady_fall(
        self, weights: Vector, bounded: frozenset[str], present: frozenset[str]
    ) -> None:
        require(all(n > 0 or x in bounded for x, n in weights.items()), "the sum cannot go far")
        orders, (gains, losses) = self._orders(bounded, present), self._signed(weights)
        is_steady = any(orders.at_most(UNIT, orders.of_monomial(c.monomial).low) for c in losses)
        require(is_steady and not gains, "the sum moves one way, and does not slow down")

    def _floor(self, floor: Floor) -> Region:
        (bounded, present), x = self._region, floor.variable
        orders = self._orders(bounded | {x}, present - {x})
        gains, losses = self._signed({x: fmpq(1)})
        lows = [orders.of_monomial(gain.monomial).low for gain in gains]
        for loss in losses:
            high = orders.of_monomial(loss.monomial).high
            require(any(orders.vanishes_beside(high, low, x) for low in lows), "a gain prevails")
        return Region(bounded, present | {x})

    def _ceiling(self, ceiling: Ceiling) -> Region:
        (bounded, present), (weights, degrees) = self._region, ceiling
        require(all(n > 0 for n in (*weights.values(), *degrees.values())), "weights are positive")
        orders, (gains, losses) = self._orders(bounded, present), self._signed(weights)
        if gains:
            require(degrees.keys() == weights.keys() - bounded, "each variable has a loss")
            lows = [orders.of_monomial(loss.monomial).low for loss in losses]
            for x, degree in degrees.items():
                large = self._orders(bounded, present | {x})
                own = (low for low in lows if low and any(x in dict(y) for y in low[0]))
                require(any(large.at_most(power_of(x, degree), q) for q in own), "a loss grows")
            for gain in gains:
                high = orders.of_monomial(gain.monomial).high
                require(self._is_outgrown(high, degrees), "the losses outgrow each gain")
        return Region(bounded.union(weights), present)

    def _is_outgrown(self, high: Quotient, degrees: Vector) -> bool:
        """Tell whether it is at most a constant times a power below 1 of 1 + Σ x^degree."""
        bounded, present = self._region

        def power(exponents: Vector) -> fmpq:
            total = fmpq(0)
            for x, n in exponents.items():
                if x not in (bounded if n > 0 else present):
                    total += n / degrees[x] if n > 0 and x in degrees else 1
            return total

        return high is not None and all(
            min(power(difference(y, z)) for z in high[1]) < 1 for y in high[0]
        )


def _enough(low: Quotient) -> Iterator[frozenset[str]]:
    """Yield sets of variables that keep a bounded run's term away from zero, if they stay away."""
    for y in sorted(low[0]) if low else ():
        assert low
        yield frozenset(x for z in low[1] for x, n in difference(y, z).items() if n > 0)


def _has_solution(
    clauses: Sequence[_Clause], variables: frozenset[str], spend: Callable[[int], None]
) -> bool:
    """Tell whether some variables can be zero, at least one, so that every clause holds (DPLL)."""
    affected: dict[tuple[str, bool], list[_Clause]] = {}
    for clause in clauses:
        for x in clause.zero:
            affected.setdefault((x, False), []).append(clause)
        for x in clause.positive:
            affected.setdefault((x, True), []).append(clause)
    facts = [(x, False) for c in clauses if not c.zero and len(c.positive) == 1 for x in c.positive]
    stack = [(set[str](), set[str](), facts)]
    while stack:
        zeros, positives, pending = stack.pop()
        for x, is_zero in pending:
            if x in (positives if is_zero else zeros):
                break
            if x in (zeros if is_zero else positives):
                continue
            (zeros if is_zero else positives).add(x)
            for zero, positive in affected.get((x, is_zero), ()):
                spend(1 + len(positive) // 50)
                if zero.isdisjoint(zeros) and positive.isdisjoint(positives):
                    left, right = zero - positives, positive - zeros
                    if len(left) + len(right) <= 1:
                        # With no way left, this asks for the opposite of what is known.
                        ways = [(y, True) for y in left] + [(y, False) for y in right]
                        pending += ways or [(x, not is_zero)]
        else:
            # If all the others are positive, only the supply of a zero can fail.
            supplies = [c for x in zeros for c in affected.get((x, True), ()) if c.zero]
            spend(5 + len(supplies) // 4 + len(variables) // 20)
            failing = [c.zero - positives for c in supplies if c.zero.isdisjoint(zeros)]
            if zeros and not failing:
                return True
            shortest = min(map(len, failing), default=0)
            options = [x for ways in failing if len(ways) == shortest for x in ways]
            if choice := min(options or variables - positives, default=None):
                stack.append((set(zeros), set(positives), [(choice, False)]))
                stack.append((zeros, positives, [(choice, True)]))
    return False
