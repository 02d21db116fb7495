"""What may differ between two models with the same equations: initial values and sizes."""

from collections.abc import Iterator

from flint import arb, fmpq

from ...algebra.functions import rounded
from ...algebra.graph_values import constant_values
from ...crn.model import Model
from .tolerance import is_close


def differing_initial_values(a: Model, b: Model, tolerance: fmpq) -> Iterator[str]:
    """Yield the variables of both models that are not seen to start from the same amount."""
    for x, quantity in a.quantities.items():
        if quantity.role == "variable" and x in b.quantities:
            first, second = _initial_amount(a, x), _initial_amount(b, x)
            if not _agree(first, second, tolerance):
                yield x


def differing_sizes(
    a: Model, b: Model, tolerance: fmpq
) -> Iterator[tuple[str, fmpq | None, fmpq | None]]:
    """Yield each variable of both models whose compartments differ in size, with the two sizes."""
    first, second = _sizes(a), _sizes(b)
    for x, size in first.items():
        if x in second and not _agree(size, second[x], tolerance):
            yield x, size, second[x]


def _agree(first: object, second: object, tolerance: fmpq) -> bool:
    if isinstance(first, fmpq) and isinstance(second, fmpq):
        return is_close(first, second, tolerance)
    return type(first) is type(second) and first == second


def _initial_amount(model: Model, id: str) -> object:
    """Return the initial amount if it is a plain number, and else what the file defines it by."""
    quantity = model.quantities[id]
    by_formula = quantity.formula is not None
    value = quantity.formula if by_formula else quantity.value
    is_amount = quantity.symbol_is_amount if by_formula else quantity.value_is_amount
    if quantity.kind != "species" or is_amount or not isinstance(value, fmpq):
        return value
    size = _initial_amount(model, quantity.compartment)
    return value * size if isinstance(size, fmpq) else (value, size)


def _sizes(model: Model) -> dict[str, fmpq | None]:
    """Return each variable's compartment size: 1 if it has none, None if missing or changing."""
    if model.kinetics is None or (graph := model.kinetics.graph) is None:
        return {}
    values = constant_values(graph, graph.sizes.values())
    sizes: dict[str, fmpq | None] = dict.fromkeys(model.kinetics.variables, fmpq(1))
    for x, place in graph.sizes.items():
        size = values[place]
        sizes[x] = rounded(size) if isinstance(size, arb) else size
    return sizes
