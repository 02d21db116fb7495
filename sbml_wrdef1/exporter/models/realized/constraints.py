"""The conditions of a realization as tests that a simulator can make in doubles."""

from collections.abc import Mapping
from itertools import islice

from flint import fmpq

from ....crn.formula import Formula, combine, ids_in, show_formula, uses
from ....crn.results import Validity
from ....crn.sbml.contents import Constraint

TOLERANCE = fmpq(1, 10**9)

MAX_IDS = 1_000
"""The most ids that a written condition may have. Long chains of rules can give millions."""


def without_long_conditions(holds: Validity) -> Validity:
    """Drop the conditions that are too long to write. If there is one, the scope is unknown."""
    short = [c for c in holds.conditions if not any(islice(ids_in(c), MAX_IDS, None))]
    return holds if len(short) == len(holds.conditions) else Validity("unknown", tuple(short))


def as_constraint(condition: Formula, units: Mapping[str, str]) -> Constraint:
    """Return a test that rounding cannot fail while the condition holds, as 0.1 + 0.2 == 0.3."""
    message = f"This network is a realization only while {show_formula(condition)}."
    test = _tolerant(condition)
    return Constraint(test, message, _number_units(condition, test, units))


def _number_units(condition: Formula, test: Formula, units: Mapping[str, str]) -> str:
    if all(units.get(id) == "dimensionless" for id in ids_in(condition)):
        return "dimensionless"
    match condition:
        case (_, str(id), fmpq()) if test == condition:
            return units.get(id, "")
        case ("eq" | "gt" | "lt", left, right) if all(
            any(ids_in(term)) for term in _terms(left) + _terms(right)
        ):
            return "dimensionless"
    return ""


def _tolerant(condition: Formula) -> Formula:
    match condition:
        case ("and" | "or" as operator, *parts):
            return (operator, *[_tolerant(part) for part in parts])
        # No rounding touches an infinity, and its distance from itself is not a number.
        case ("eq" | "geq" | "leq" as relation, left, right) if not uses(condition, "infinity"):
            sizes: list[Formula] = [("abs", t) for t in _terms(left) + _terms(right) if t != 0]
            if len(sizes) < 2:
                return condition
            gap: Formula = ("minus", right, left) if relation == "geq" else ("minus", left, right)
            slack = ("times", TOLERANCE, combine("plus", sizes))
            return ("leq", ("abs", gap) if relation == "eq" else gap, slack)
    return condition


def _terms(formula: Formula) -> list[Formula]:
    if isinstance(formula, tuple) and formula[0] in ("plus", "minus"):
        return [term for part in formula[1:] for term in _terms(part)]
    return [formula]
