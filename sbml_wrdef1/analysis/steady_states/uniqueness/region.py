"""The region in which all pools are positive: in words, and against the model's own class."""

from collections.abc import Mapping

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE
from ....algebra.simplex import widest_solution
from ....crn.conservation import CompatibilityClass
from ....crn.formula import Formula
from ....crn.kinetics import Expanded, Kinetics
from ....crn.parameters import Product, Symbol, as_formula, evaluate, multiply_products
from ....crn.sign_proofs import POOL
from ...structure.conservation import compatibility_class


def region(kinetics: Kinetics) -> tuple[Formula, ...]:
    """Return a statement for each pool, such as `concentration(X) < T`."""
    return tuple(_statement(pool, kinetics) for pool in _pools(kinetics))


def covers_class(kinetics: Kinetics, original: Kinetics, effort: Effort) -> bool:
    """Tell whether the model's totals keep each pool positive wherever all variables are."""
    own_class = compatibility_class(original)
    return all(_is_positive(pool, kinetics, own_class, effort) for pool in _pools(kinetics))


def _pools(kinetics: Kinetics) -> list[Expanded]:
    return [arguments[0] for operator, arguments in kinetics.stand_ins.values() if operator == POOL]


def _is_positive(
    pool: Expanded, kinetics: Kinetics, own_class: CompatibilityClass, effort: Effort
) -> bool:
    """Tell whether no positive point with these totals has pool + slack = 0 for a slack ≥ 0."""
    symbols = kinetics.symbols
    if any(symbols[s].rounded for c in pool.values() for product in c for s, _ in product):
        return False
    columns: dict[str, dict[int, fmpq]] = {}
    target = {-1: -evaluate(pool.get((), {}), symbols)}
    for monomial, coefficient in pool.items():
        if monomial and (slope := evaluate(coefficient, symbols)):
            if monomial[1:] or monomial[0][1] != 1:
                return False
            columns[monomial[0][0]] = {-1: slope}
    for k, law in enumerate(own_class.laws):
        if isinstance(law.total, fmpq):
            target[k] = law.total
            for x, weight in law.weights.items():
                columns.setdefault(x, {})[k] = weight
    target = {k: n for k, n in target.items() if n}
    solution = widest_solution([*columns.values(), {-1: ONE}], target, effort).solution
    return solution is None or not solution.keys() >= set(range(len(columns)))


def _statement(pool: Expanded, kinetics: Kinetics) -> Formula:
    """Say that a pool is positive, in concentrations if that is shorter than in amounts."""
    sizes: dict[str, str | None] = {}
    if graph := kinetics.graph:
        nodes = {x: graph.nodes[place] for x, place in graph.sizes.items()}
        sizes = {x: str(n.content) if n.operator == "parameter" else None for x, n in nodes.items()}
    used = sorted({s for c in pool.values() for product in c for s, _ in product})
    scales: list[Product] = [((s, -1),) for s in used if s in sizes.values()]
    scales = [scale for scale in scales if kinetics.symbols[scale[0][0]].value > 0]
    terms, symbols = min(
        (_shown(pool, scale, sizes, kinetics) for scale in ((), *scales)),
        key=lambda shown: sum(map(len, shown[0])),
    )
    gains, losses = (
        as_formula({p: sign * n for p, n in terms.items() if sign * n > 0}, symbols)
        for sign in (1, -1)
    )
    return ("lt", losses, gains)


def _shown(
    pool: Expanded, scale: Product, sizes: Mapping[str, str | None], kinetics: Kinetics
) -> tuple[dict[Product, fmpq], Mapping[str, Symbol]]:
    """Return the pool times the scale, with each power of a variable as one more symbol."""
    terms, symbols = {}, dict[str, Symbol]()
    for monomial, coefficient in pool.items():
        for product, multiplier in coefficient.items():
            powers = dict(multiply_products(product, scale))
            for x, n in monomial:
                formula: Formula = ("amount", x) if x in sizes else x
                if (size := sizes.get(x)) and isinstance(n, int) and powers.get(size, 0) * n < 0:
                    formula, powers[size] = ("concentration", x), powers[size] + n
                formula = formula if n == 1 else ("power", formula, fmpq(n))
                symbols[name := f"~{formula}"], powers[name] = Symbol(ONE, formula), 1
            terms[tuple(sorted([power for power in powers.items() if power[1]]))] = multiplier
    return terms, {**kinetics.symbols, **symbols}
