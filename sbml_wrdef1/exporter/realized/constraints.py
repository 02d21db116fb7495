"""The conditions of a realization as tests that a simulator can make in doubles."""

from dataclasses import dataclass

from flint import fmpq

from ...crn.formula import Formula, show_formula
from .rewriting import joined

TOLERANCE = fmpq(1, 10**9)


@dataclass(frozen=True, slots=True)
class Constraint:
    test: Formula
    message: str


def as_constraint(condition: Formula) -> Constraint:
    """Rounding must not break a condition that holds exactly, such as 0.1 + 0.2 == 0.3."""
    message = f"This network is a realization only while {show_formula(condition)}."
    return Constraint(_tolerant(condition), message)


def _tolerant(condition: Formula) -> Formula:
    match condition:
        case ("and" | "or" as operator, *parts):
            return (operator, *[_tolerant(part) for part in parts])
        case ("eq" | "geq" | "leq" as relation, left, right):
            sizes: list[Formula] = [("abs", t) for t in _terms(left) + _terms(right) if t != 0]
            if len(sizes) < 2:
                return condition
            gap: Formula = ("minus", right, left) if relation == "geq" else ("minus", left, right)
            slack = ("times", TOLERANCE, joined("plus", sizes))
            return ("leq", ("abs", gap) if relation == "eq" else gap, slack)
    return condition


def _terms(formula: Formula) -> list[Formula]:
    if isinstance(formula, tuple) and formula[0] in ("plus", "minus"):
        return [term for part in formula[1:] for term in _terms(part)]
    return [formula]
