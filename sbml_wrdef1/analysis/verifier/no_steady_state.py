"""Check that a weighted sum of amounts falls at every positive state."""

from collections.abc import Collection, Mapping
from functools import cache
from math import prod

from flint import fmpq

from ...crn.complexes import Complex, Vector
from ...crn.kinetics import Expanded, Kinetics
from ...crn.parameters import Coefficient, Product, multiply_products
from .checks import require

_ALONE = {"": fmpq(1)}


def check_falling_sum(
    kinetics: Kinetics,
    weights: Vector,
    stopped: Collection[Complex],
    scales: Mapping[str, Product] | None,
) -> None:
    """Require that no term of the sum's derivative is positive, and the `stopped` are negative.

    With `scales`, that is checked for all parameter values of the same signs that meet the
    preconditions, where each weight varies in proportion to its scale. Without them it is checked
    at the current values. Of a rounded symbol, only the sign is ever used.
    """
    symbols = kinetics.symbols
    stated = set(kinetics.preconditions)
    varying = {
        name
        for name, s in symbols.items()
        if s.rounded or (scales is not None and ("eq", s.formula or name, s.value) not in stated)
    }

    def signs(parts: Mapping[str, Coefficient], weights: Vector) -> set[int]:
        """Return the signs in Σ weight·coefficient, once terms that vary alike are added."""
        totals: dict[Product, fmpq] = {}
        for x in parts.keys() & weights.keys():
            for product, n in parts[x].items():
                scaled = multiply_products(product, (scales or {}).get(x, ()))
                key = tuple(power for power in scaled if power[0] in varying)
                value = prod((symbols[s].value ** k for s, k in product), start=weights[x] * n)
                totals[key] = totals.get(key, fmpq(0)) + value
        return {1 if total > 0 else -1 for total in totals.values() if total}

    def monomial_sign(monomial: Complex) -> int:
        """Return its sign at positive states, or 0 if that is not known."""
        return prod(factor_sign(name) ** (2 - int(n) % 2) for name, n in monomial)

    def sum_sign(expanded: Expanded) -> int:
        found = {s * monomial_sign(y) for y, c in expanded.items() for s in signs({"": c}, _ALONE)}
        return found.pop() if len(found) == 1 else 0

    @cache
    def factor_sign(name: str) -> int:
        if name not in kinetics.stand_ins:
            return 1
        operator, arguments = kinetics.stand_ins[name]
        if operator in ("sum", "tanh", "sinh", "arctan", "arcsinh"):
            return sum_sign(arguments[0])
        if operator == "abs":
            return abs(sum_sign(arguments[0]))
        deciding: Mapping[str, tuple[Expanded, ...]] = {
            "exp": (),
            "power": arguments[:1],
            "piecewise": arguments[::2],
            "min": arguments,
            "max": arguments,
        }
        return int(operator in deciding and all(sum_sign(a) > 0 for a in deciding[operator]))

    falling = set()
    for monomial, row in (kinetics.terms or {}).items():
        for sign in signs(row, weights):
            require(sign * monomial_sign(monomial) < 0, "no term makes the falling sum rise")
            falling.add(monomial)
    require(falling, "the falling sum falls")
    require(falling.issuperset(stopped), "each term that is said to stop makes a sum fall")
