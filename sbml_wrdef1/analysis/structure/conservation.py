"""Conservation laws: the weights c with c·W = 0, non-negative where that is possible."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from flint import arb, ctx, fmpq

from ...algebra.effort import Effort
from ...algebra.functions import PRECISION
from ...algebra.graph import blocks
from ...algebra.graph_values import Constant, constant_values, needed_nodes
from ...algebra.linear import ONE, Column, basis_vectors, dot, independent, primitive, solve
from ...algebra.simplex import nonnegative_solution
from ...algebra.tableau import Tableau, first_basis
from ...crn.complexes import Vector, add_multiple, transposed
from ...crn.conservation import CompatibilityClass, ConservedSum
from ...crn.errors import LimitError
from ...crn.kinetics import Kinetics
from ...crn.parameters import evaluate

MAX_STEPS = 300_000
"""The most work for the search for non-negative weights, which only make laws easier to read."""


def compatibility_class(kinetics: Kinetics) -> CompatibilityClass:
    """Return the class of the model's initial state, at its current parameter values."""
    amounts: dict[str, Constant] = dict.fromkeys(kinetics.variables)
    if graph := kinetics.graph:
        values = constant_values(graph, graph.initial_amounts.values())
        amounts = {x: values[place] for x, place in graph.initial_amounts.items()}
    laws = conservation_laws(kinetics.variables, directions(kinetics))
    with_totals = tuple(ConservedSum(law, weighted_sum(law, amounts)) for law in laws)
    pool = _empty_pool(laws, amounts)
    if pool is None:
        empty = (law.weights for law in with_totals if law.total is not None and law.total <= 0)
        pool = next((weights for weights in empty if min(weights.values()) > 0), None)
    return CompatibilityClass(
        with_totals, amounts, None if pool is None else not pool, pool or None
    )


def directions(kinetics: Kinetics) -> list[Vector]:
    """Return vectors that span every direction in which the state can move.

    A product of irrational constants keeps a vector of its own, so no rounding enters.
    """
    if kinetics.terms is None:
        return [{x: fmpq(n) for x, n in rate.change.items()} for rate in kinetics.rates]
    symbols = kinetics.symbols
    irrational = {name for name, symbol in symbols.items() if symbol.rounded}
    vectors: dict[object, dict[str, fmpq]] = {}
    for monomial, row in kinetics.terms.items():
        for x, coefficient in row.items():
            for product, n in coefficient.items():
                exact = tuple([power for power in product if power[0] not in irrational])
                key = monomial, tuple([power for power in product if power[0] in irrational])
                add_multiple(vectors.setdefault(key, {}), 1, {x: evaluate({exact: n}, symbols)})
    return [vector for vector in vectors.values() if vector]


def conservation_laws(variables: Sequence[str], vectors: Sequence[Vector]) -> list[Vector]:
    """Return a basis of the weights that are orthogonal to all vectors, in the variables' order."""
    rows = transposed(enumerate(vectors))
    weights = Tableau(Effort(), solve([rows.get(x, {}) for x in variables], [])[0])
    _pivot_to_nonnegative(weights)
    laws, effort = basis_vectors(weights.solved, len(variables)), Effort(MAX_STEPS)
    found = [law for b in blocks(laws) for law in _most_nonnegative([laws[j] for j in b], effort)]
    found.sort(key=lambda law: (min(law.values()) < 0, sorted(law)))
    return [{variables[i]: n for i, n in sorted(primitive(law).items())} for law in found]


def has_totals_in_laws(kinetics: Kinetics, laws: Sequence[Vector]) -> bool:
    """Tell whether the rates read a value that also sets a total, as `N = S + I` makes them do."""
    if not (graph := kinetics.graph):
        return False
    starts = needed_nodes(graph, {graph.initial_amounts[x] for law in laws for x in law})
    shared = set(starts).intersection(needed_nodes(graph, graph.rates))
    shared.difference_update(needed_nodes(graph, graph.sizes.values()))
    return any(graph.nodes[place].operator == "parameter" for place in shared)


def _pivot_to_nonnegative(weights: Tableau) -> None:
    """Turn each c_E = c_ES − c_S into c_ES = c_E + c_S. For most models that is all it takes.

    Each exchange shrinks the cone that the free weights span, so the exchanges end.
    """
    exchanged = True
    while exchanged:
        exchanged = False
        for i, row in list(weights.solved.items()):
            positive = [j for j, weight in row.items() if weight > 0]
            if len(positive) == 1 < len(row):
                weights.pivot(i, positive[0])
                exchanged = True


def _most_nonnegative(laws: list[dict[int, fmpq]], effort: Effort) -> list[dict[int, fmpq]]:
    """Return a basis of the same span. Each given law must have its free weight first."""
    found = [law for law in laws if min(law.values()) > 0]
    # Each of these is zero on all laws found, so a law on which it is not is independent of them.
    measures = [{next(iter(law)): ONE} for law in laws if min(law.values()) < 0]
    with suppress(LimitError):
        while measures:
            measure = measures.pop()
            for sign in (ONE, -ONE):
                if law := _nonnegative_law(laws, [measure], [sign], effort):
                    found.append(law)
                    for other in measures:
                        add_multiple(other, -dot(other, law) / sign, measure)
                    break
    if len(found) == len(laws):
        return found
    found += laws
    return [found[k] for k in first_basis(found, Effort())]


def _nonnegative_law(
    laws: Sequence[Column],
    measures: Sequence[Column],
    values: Sequence[fmpq],
    effort: Effort,
) -> dict[Any, fmpq]:
    """Return a combination c ≥ 0 of the laws with measure·c = value for each measure, or `{}`."""
    by_key = transposed(enumerate(laws))
    keys = list(by_key)
    # The weights lie in the span of the laws exactly if they obey the relations among these rows.
    relations = basis_vectors(solve(list(by_key.values()), [], effort)[0], len(keys))
    rows = [*relations, *({i: m[k] for i, k in enumerate(keys) if m.get(k)} for m in measures)]
    columns = transposed(enumerate(rows))
    target = {r: value for r, value in enumerate(values, len(relations)) if value}
    solution = nonnegative_solution(
        [columns.get(i, {}) for i in range(len(keys))], target, effort
    ).solution
    return {keys[i]: weight for i, weight in (solution or {}).items()}


def weighted_sum(law: Mapping[str, int | fmpq | arb], amounts: Mapping[str, Constant]) -> Constant:
    """Return the weighted sum of the amounts, or None if one of them is not given."""
    total: fmpq | arb = fmpq(0)
    with ctx.workprec(PRECISION):
        for x, weight in law.items():
            if (amount := amounts[x]) is None:
                return None
            total += weight * amount
    return total


def _empty_pool(laws: Sequence[Vector], amounts: Mapping[str, Constant]) -> Vector | None:
    """Return a law c ≥ 0 with c·x₀ ≤ 0, or `{}` if there is none, or None if that is open.

    There is one exactly if the class has no positive point (Gordan).
    """
    undecided = False
    effort = Effort(MAX_STEPS)
    for block in blocks(laws):
        members = [laws[j] for j in block]
        start = {x: amounts[x] for law in members for x in law}
        positive = {x for x, amount in start.items() if amount is not None and amount > 0}
        exact = {x: amount for x, amount in start.items() if isinstance(amount, fmpq)}
        if all(x in positive or exact.get(x, -1) == 0 for x in start):
            # Now an empty pool is one that lacks every species that starts positive.
            restricted = [{x: n for x, n in law.items() if x in positive} for law in members]
            if len(independent(restricted)) == len(members):
                continue
            exact = dict.fromkeys(positive, ONE)
        elif len(exact) < len(start):
            undecided = True
            continue
        try:
            # The further weight takes up the slack of c·x₀ ≤ 0.
            measures = [exact | {"": ONE}, dict.fromkeys(start, ONE)]
            pool = _nonnegative_law([*members, {"": ONE}], measures, [fmpq(0), ONE], effort)
        except LimitError:
            undecided = True
            continue
        if pool:
            return primitive({x: pool[x] for x in amounts if x in pool})
    return None if undecided else {}
