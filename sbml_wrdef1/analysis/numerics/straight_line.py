"""The vector field at one state as generated Python, which is ten times faster than the tape.

The code is made of indices, numbers and the templates here, and never of a model's text.
"""

import math
from collections.abc import Callable
from typing import Any

from .functions import FUNCTIONS
from .vector_field import VectorField

_RELATIONS = {"eq": "==", "gt": ">", "geq": ">=", "lt": "<", "leq": "<="}
_TEMPLATES = {
    "plus": "{a} + {b}",
    "minus": "{a} - {b}",
    "times": "{a} * {b}",
    "divide": "{a} / {b}",
    "power": "pow({a}, {b})",
    "fixed power": "pow({a}, {b})",
    "exp": "exp({a})",
    "ln": "log({a})",
    "where": "{a} + 0 * {b} if {b} else 0.0",
    "and": "1 + 0 * {a} * {b} if {a} and {b} else 0.0",
} | {
    name: "1.0 if {a} " + sign + " {b} else 0.0 if {a} == {a} and {b} == {b} else nan"
    for name, sign in _RELATIONS.items()
}
_ANY_FUNCTION = "float(functions[{function}]({a}, {b}))"
_STEPS_TO_COMPILE_A_LINE, _LINES_RUN_IN_A_STEP = 8, 25


def straight_line(field: VectorField) -> tuple[Callable[[list[float]], list[float]], int]:
    """Return dx/dt as a function of the amounts and then the parameters, and its effort."""
    operations, numbers = field.operations, {name: i for i, name in enumerate(FUNCTIONS)}

    def value(place: int) -> str:
        constant = operations.constants.get(place)
        return f"v{place}" if constant is None else f"({float(constant)!r})"

    lines = ["".join(f"v{i}, " for i in range(operations.inputs)) + "= inputs"]
    for place in field.tape.computed:
        name, a, b = operations.steps[place]
        formula = _TEMPLATES.get(name, _ANY_FUNCTION)
        lines.append(
            f"v{place} = " + formula.format(a=value(a), b=value(b), function=numbers[name])
        )
    for i, terms in enumerate(field.terms):
        lines.append(f"d{i} = 0.0")
        lines += [f"d{i} += {float(w)!r} * {value(field.outputs[flux])}" for flux, w in terms]
    lines.append("return [" + ", ".join(f"d{i}" for i in range(field.size)) + "]")
    field.effort.spend(_STEPS_TO_COMPILE_A_LINE * len(lines))
    names: dict[str, Any] = {n: getattr(math, n) for n in ("pow", "exp", "log", "nan", "inf")}
    names["functions"] = [function.value for function in FUNCTIONS.values()]
    exec("\n    ".join(["def change(inputs):", *lines]), names)
    generated = names["change"]

    def change(inputs: list[float]) -> Any:
        try:
            return generated(inputs)
        except (ArithmeticError, ValueError):
            # Python raises where the tape goes on with NaN, as on a branch that is not taken.
            return field.at(inputs[: field.size], inputs[field.size :]).change[0].tolist()

    return change, 1 + len(lines) // _LINES_RUN_IN_A_STEP
