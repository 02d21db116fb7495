"""Complex-balanced and detailed-balanced realizations.

If one exists, one exists on the monomials, and it is balanced at every positive steady state
(Horn and Jackson). So any one positive steady state settles the question.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from math import log10, prod

from flint import arb, ctx, fmpq

from ....algebra.elimination import TooCostlyError, back_substitute, eliminate, rows_of
from ....algebra.graph import connected_components, strong_components
from ....algebra.linear import dot, solve
from ....algebra.rounding import rounded, simplest
from ....crn.causes import Cause
from ....crn.complexes import Complex, Vector, add_multiple, difference, linear_combination
from ....crn.kinds import FACTS
from ....crn.refusals.realizations import no_precise_steady_state, too_large_for_balance
from ....crn.results import Balance, Edge, Rates, Reason
from ....crn.system import System
from ...structure.deficiency import successors
from ..direct import Problem, deficiency_zero
from ..targets import possible_targets
from ..weak_reversibility import densest_rates
from .binomials import Binomials, near_solution, rational_solution
from .candidate import Candidate, Request
from .fluxes import Bounds, Unbalanced, balanced_rates
from .precise_states import box, monomial, steady_states
from .reversible import densest_reversible, is_reversible, possible_partners

MAX_SIZE = 400
"""The most variables, and the most monomials, for which a steady state is searched for."""

_SHOWN_DIGITS = 16
_MAX_RESIDUAL = fmpq(1, 10**12)  # The largest imbalance that rounding the state may leave.

Proposal = tuple[Candidate | Reason, tuple[Vector, fmpq] | None]
"""An answer, with the centre and radius of any box in which it needs a steady state."""


@dataclass(frozen=True)
class _Search(Request):
    digits: int
    """To how many digits an irrational balance is tested: far more than any coefficient has."""

    @property
    def detailed(self) -> bool:
        return FACTS[self.kind].reversible


def balanced(request: Request) -> Iterator[Proposal]:
    """Try the network as written, that of deficiency zero and the densest, then a steady state."""
    system, kind, effort = request.system, request.kind, request.effort
    height = max(n.height_bits() for w in system.net_vectors.values() for n in w.values())
    search = _Search(**vars(request), digits=40 + int(2 * height * log10(2)))
    problem = Problem(system.net_vectors)
    known = [*filter(None, [search.written.weakly_reversible_rates, deficiency_zero(problem)])]
    if not search.detailed:
        known.append(densest_rates(problem, effort))
    elif isinstance(widest := densest_reversible(system, effort), Reason):
        yield widest, None
        return
    else:
        known = [*filter(is_reversible, known), widest.rates]
    for rates in known:
        effort.check()
        with suppress(TooCostlyError):
            if found := _if_balanced(search, rates):
                yield found, None
    if max(len(system.variables), len(system.net_vectors)) > MAX_SIZE:
        raise too_large_for_balance(kind, MAX_SIZE)
    for state in steady_states(system, 3 * search.digits, effort):
        yield from _at_steady_state(search, state, known[-1])
    raise no_precise_steady_state(kind)


def _if_balanced(search: _Search, rates: Rates) -> Candidate | None:
    """Return a candidate with these rates, if some state balances them."""
    variables = search.system.variables
    binomials = reverse_ratios(rates) if search.detailed else tree_ratios(rates)
    if state := rational_solution(variables, binomials, search.effort):
        return Candidate(rates, balance=Balance(state))
    state = near_solution(variables, binomials, 2 * search.digits)
    if _imbalance(search, rates, state) * 10**search.digits < 1:
        return _with_residual(search, rates, state)
    return None


def reverse_ratios(rates: Rates) -> Binomials:
    return [(difference(z, y), rate / rates[Edge(z, y)]) for (y, z), rate in rates.items() if y < z]


def tree_ratios(rates: Rates) -> Binomials:
    """Return the equations that make x^Y proportional to the Laplacian's kernel in each class."""
    laplacian: dict[Complex, dict[Complex, fmpq]] = {}
    for (y, z), rate in rates.items():
        add_multiple(laplacian.setdefault(y, {}), rate, {y: fmpq(-1), z: fmpq(1)})
    binomials = []
    for members in connected_components(rates):
        size = len(members)
        echelon = eliminate(
            rows_of(laplacian[y] for y in members), size, may_give_up=size > MAX_SIZE
        )
        for j, row in back_substitute(echelon, range(size) - dict(echelon.pivots).keys()).items():
            ((free, ratio),) = row.items()
            binomials.append((difference(members[j], members[free]), ratio))
    return binomials


def _at_steady_state(search: _Search, near: Vector, densest: Rates) -> Iterator[Proposal]:
    system = search.system
    exact = _rational_state(search, near, densest)
    radius = fmpq(0) if exact else fmpq(1, 10**search.digits)
    if search.detailed:
        targets = possible_partners(system)
    else:
        possible = possible_targets(system.net_vectors, among=system.net_vectors)
        targets = {y: possible(y) for y in system.net_vectors}
    bounds = _exact_bounds(system.net_vectors, exact) if exact else _bounds(search, near, radius)
    answer = balanced_rates(system, targets, bounds, search.effort, detailed=search.detailed)
    if isinstance(answer, list):
        yield from _refuted(search, exact or near, radius, answer)
    elif exact:
        yield Candidate(answer, balance=Balance(exact)), None
    else:
        shorter = (_shortened(system, answer, digits) for digits in _doubling_digits(search.digits))
        found = (_with_residual(search, rates, near) for rates in chain(shorter, [answer]) if rates)
        if candidate := next(filter(None, found), None):
            yield candidate, (near, radius)


def _rational_state(search: _Search, near: Vector, densest: Rates) -> Vector | None:
    """Look for a rational steady state with the same x^v as `near` for each reaction vector v.

    Under balance these numbers are the same at all positive steady states.
    """
    system, digits = search.system, search.digits
    vectors = [difference(z, y) for y, *rest in connected_components(densest) for z in rest]
    with ctx.workprec(12 * digits):
        state = box(near, fmpq(0))
        values = [monomial(tuple(v.items()), state).mid().fmpq() for v in vectors]
    for precision in (digits // 4, 2 * digits):  # A degenerate steady state has few right digits.
        binomials = [(v, simplest(r, precision)) for v, r in zip(vectors, values, strict=True)]
        guess = rational_solution(system.variables, binomials, search.effort)
        if guess and _is_steady(system, guess):
            return guess
    return None


def _is_steady(system: System, state: Vector) -> bool:
    bounds = _exact_bounds(system.net_vectors, state)
    change = linear_combination((bounds[y][0], w) for y, w in system.net_vectors.items())
    return not change and all(low == high for low, high in bounds.values())


def _imbalance(search: _Search, rates: Rates, state: Vector) -> fmpq:
    """Return a bound on the relative difference between any two fluxes that should be equal."""
    bounds = _exact_bounds({y for y, _ in rates}, state)
    gaps: list[fmpq] = []
    for end in (0, 1):  # The least outflow against the most inflow, and the other way round.
        out, into = defaultdict[object, fmpq](fmpq), defaultdict[object, fmpq](fmpq)
        for (y, z), rate in rates.items():
            out[(y, z) if search.detailed else y] += rate * bounds[y][end]
            into[(z, y) if search.detailed else z] += rate * bounds[y][1 - end]
        gaps += [1 - min(out[k], into[k]) / max(out[k], into[k]) for k in {*out, *into}]
    return max(gaps)


def _exact_bounds(monomials: Iterable[Complex], state: Vector) -> Bounds:
    """Return each x^y exactly, or between close bounds where it takes a root."""
    bounds = {}
    for y in monomials:
        if all(isinstance(n, int) or state[x] == 1 for x, n in y):
            value = prod((state[x] ** int(n) for x, n in y), start=fmpq(1))
            bounds[y] = value, value
            continue
        with ctx.workprec(64 + 3 * max(state[x].height_bits() for x, _ in y)):
            ball = monomial(y, {x: arb(state[x]) for x, _ in y})
            bounds[y] = ball.lower().fmpq(), ball.upper().fmpq()
    return bounds


def _bounds(search: _Search, near: Vector, radius: fmpq) -> Bounds:
    """Return decimal bounds on x^y, twice as far out as the box needs."""
    bounds = {}
    with ctx.workprec(12 * search.digits):
        state = box(near, fmpq(0))
        for y in search.system.net_vectors:
            value = rounded(monomial(y, state), search.digits + 3)
            slack = value * radius * (1 + 2 * sum(abs(fmpq(n)) for _, n in y))
            bounds[y] = value - slack, value + slack
    return bounds


def _doubling_digits(most: int) -> list[int]:
    """Return 7, 14, 28 and so on, up to `most`."""
    return [7 * 2**n for n in range((most // 7).bit_length())]


def _shortened(system: System, rates: Rates, digits: int) -> Rates | None:
    """Drop tiny rates, round the free ones and solve for the rest, keeping the net vectors."""
    outgoing: dict[Complex, list[Edge]] = {}
    for edge in sorted(rates, key=rates.__getitem__, reverse=True):
        edges = outgoing.setdefault(edge.source, [edge])
        if edge not in edges and rates[edge] * 10**digits > rates[edges[0]]:
            edges.append(edge)
    short: dict[Edge, fmpq] = {}
    for y, edges in outgoing.items():
        solved, solvable = solve([difference(z, y) for _, z in edges], [system.net_vectors[y]])
        if not solvable:
            return None
        values = [*(rounded(rates[edge], digits) for edge in edges), fmpq(1)]
        for j, row in solved.items():
            values[j] = sum((n * values[k] for k, n in row.items()), fmpq(0))
        short.update(zip(edges, values, strict=False))
    graph = successors(outgoing, short)
    connected = len(strong_components(graph)) == len(connected_components(short))
    return short if connected and min(short.values()) > 0 else None


def _with_residual(search: _Search, rates: Rates, near: Vector) -> Candidate | None:
    state = {x: rounded(amount, _SHOWN_DIGITS) for x, amount in near.items()}
    residual = _imbalance(search, rates, state)
    if residual > _MAX_RESIDUAL:
        return None
    return Candidate(rates, balance=Balance(state, float(residual) if residual else None))


def _refuted(search: _Search, state: Vector, radius: fmpq, proof: Unbalanced) -> Iterator[Proposal]:
    """Yield the reason with each box that suits the proof, those with short numbers first."""
    system = search.system
    slopes = {c["complex"]: dot(c["weights"], system.net_vectors[c["complex"]]) for c in proof}
    coarser = [
        ({x: rounded(amount, 2 * digits) for x, amount in state.items()}, fmpq(1, 10**digits))
        for digits in _doubling_digits(search.digits)
        if radius
    ]
    for centre, size in [*coarser, (state, radius)]:
        search.effort.check()
        with ctx.workprec(64 + 3 * size.height_bits()):
            wider = box(centre, size * 11 / 10)
            suits = size == radius or sum(n * monomial(y, wider) for y, n in slopes.items()) > 0
        if suits:
            terms = [c["complex"] for c in proof if c["weights"]]
            cause = Cause("not_balanced", kind=search.kind, state=centre, monomials=terms)
            certificate = {"steady_state": centre, "radius": size, "complexes": proof}
            yield Reason(f"not-{search.kind}", cause, certificate), (centre, size) if size else None
