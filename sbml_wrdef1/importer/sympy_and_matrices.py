"""Models from equations that never were SBML: SymPy right-hand sides, or the matrices Y and W."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from flint import fmpq

from ..crn.errors import InputError
from ..crn.formula import Formula
from ..crn.model import Quantity
from ..crn.namespace import unused_id
from ..crn.notation import counted
from ..crn.process_state import own_settings
from .declarations import Declarations, Math, ids_read, is_sid
from .options import exact_value


@own_settings()
def declare_sympy(equations: Mapping[Any, Any] | Iterable[Any]) -> Declarations:
    """Return the model of `{x: rhs, ...}`, or of `[Eq(Derivative(x(t), t), rhs), ...]`.

    Every other free symbol is a parameter without a value.
    """
    from .sympy_trees import rate_rules

    return _declarations(rate_rules(equations))


def declare_matrices(Y: Any, W: Any, variables: Iterable[object] | None = None) -> Declarations:
    """Return the model of dx/dt = W x^Y, where both have a row for each variable.

    The variables are x1, x2, ... unless they are given, or are the index of a DataFrame.
    """
    names = _variable_names(Y, W, variables)
    exponents, coefficients = _rows("Y", Y), _rows("W", _aligned(W, Y))
    shapes = [f"{len(rows)} by {len(rows[0])}" for rows in (exponents, coefficients)]
    if shapes[0] != shapes[1]:
        raise InputError(
            f"Y is {shapes[0]} and W is {shapes[1]}. "
            "Both need a row for each variable and a column for each monomial."
        )
    names = [f"x{i}" for i in range(1, len(exponents) + 1)] if names is None else names
    if len(names) != len(exponents):
        raise InputError(
            f"There are {counted(len(names), 'name')} for {counted(len(exponents), 'row')}. "
            "Give one for each row."
        )
    if len(set(names)) != len(names):
        raise InputError("Two variables have the same name. Give each its own.")
    terms: dict[str, list[Formula]] = {x: [] for x in names}
    for y, w in zip(zip(*exponents, strict=True), zip(*coefficients, strict=True), strict=True):
        powers = [("power", x, n) for x, n in zip(names, y, strict=True) if n]
        for x, entry in zip(names, w, strict=True):
            if entry:
                terms[x].append(("times", entry, *powers))
    return _declarations({x: ("plus", *terms[x]) for x in names})


def _declarations(rules: Mapping[str, Math]) -> Declarations:
    """Return the model with these rate rules, for amounts in one compartment of size 1."""
    read = [id for math in rules.values() for id in ids_read(math)]
    parameters = sorted(set(read).difference(rules))
    for name in (*rules, *parameters):
        if not is_sid(name):
            raise InputError(
                f"The name {name!r:.60} cannot be an SBML id. "
                "Rename it, with ASCII letters, digits and underscores only, and no digit first."
            )
    home, one = unused_id("compartment_1", {*rules, *parameters}), fmpq(1)
    species = Quantity("", "species", "constant", value_is_amount=True, symbol_is_amount=True)
    quantities = [
        Quantity(home, "compartment", "constant", one, dimensions=fmpq(3), constant=True),
        *[replace(species, id=x, compartment=home) for x in rules],
        *[Quantity(id, "parameter", "constant", constant=True) for id in parameters],
    ]
    return Declarations("", "", {q.id: q for q in quantities}, rate_rules=rules)


def _variable_names(Y: Any, W: Any, variables: Iterable[object] | None) -> list[str] | None:
    if isinstance(variables, str) or not isinstance(variables, Iterable | None):
        raise InputError("The variables must be a list of names, one for each row.")
    if variables is None:
        labelled = (m.index for m in (Y, W) if _is_frame(m))
        variables = next((i for i in labelled if all(isinstance(x, str) for x in i)), None)
    return None if variables is None else [str(x) for x in variables]


def _is_frame(matrix: object) -> bool:
    return hasattr(matrix, "iloc") and hasattr(matrix, "columns")


def _aligned(W: Any, Y: Any) -> Any:
    """Return W in the order of Y, if both are DataFrames with the same labels."""
    if _is_frame(W) and _is_frame(Y):
        for axis, (own, wanted) in enumerate(zip(W.axes, Y.axes, strict=True)):
            if own.is_unique and wanted.is_unique and set(own) == set(wanted):
                W = W.reindex(wanted, axis=axis)
    return W


def _rows(name: str, matrix: Any) -> list[list[fmpq]]:
    if _is_frame(matrix):
        # Column by column, so that whole numbers beside floats are not rounded.
        matrix = list(matrix.itertuples(index=False))
    elif hasattr(matrix, "toarray"):
        matrix = matrix.toarray()
    rows = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    if not _is_list(rows) or not len(rows) or not all(map(_is_list, rows)):
        raise InputError(f"{name} is not a matrix. Give a list of rows, one for each variable.")
    if len(set(map(len, rows))) > 1:
        raise InputError(f"The rows of {name} differ in length. Give an entry for each monomial.")
    return [
        [exact_value(entry, f"{name}[{i}][{j}]") for j, entry in enumerate(row)]
        for i, row in enumerate(rows)
    ]


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0
