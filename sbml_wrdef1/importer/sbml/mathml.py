"""Reading MathML as formulas."""

import math
import re
from collections.abc import Mapping
from sys import intern, maxsize
from urllib.parse import unquote

from flint import fmpq
from lxml.etree import _Element as Element

from ...algebra.decimals import bounded, read_decimal
from ...algebra.faults import Fault, division_by_zero
from ...crn.formula import FOREIGN, Formula
from ...crn.model import Function, Label
from ...crn.time_limit import check_time_limit
from ..declarations import Math

MATHML = "{http://www.w3.org/1998/Math/MathML}"
MATH, CI, _CN, _APPLY = (MATHML + name for name in ("math", "ci", "cn", "apply"))

TRIGONOMETRIC = [
    arc + name + h
    for arc in ("", "arc")
    for name in ("sin", "cos", "tan", "sec", "csc", "cot")
    for h in ("", "h")
]
# operator: (the fewest arguments, the most)
ARITY = {
    **dict.fromkeys(["plus", "times", "and", "or", "xor"], (0, maxsize)),
    **dict.fromkeys(["eq", "gt", "geq", "lt", "leq", "min", "max"], (1, maxsize)),
    **dict.fromkeys(["divide", "power", "neq", "quotient", "rem", "implies"], (2, 2)),
    **dict.fromkeys(["abs", "exp", "ln", "floor", "ceiling", "factorial", "not"], (1, 1)),
    **dict.fromkeys(["root", "log", *TRIGONOMETRIC], (1, 1)),
    "minus": (1, 2),
}
_OPERATORS = {MATHML + name: (name, *arity) for name, arity in ARITY.items()}
_QUALIFIERS = {"root": (MATHML + "degree", 2), "log": (MATHML + "logbase", 10)}
_CONSTANTS = {"pi", "exponentiale", "true", "false", "infinity", "notanumber"}
_SYMBOLS = "http://www.sbml.org/sbml/symbols/"
_SYMBOL_ARITY = {"time": 0, "avogadro": 0, "rateOf": 1, "delay": 2}
_is_integer = re.compile(r"\s*[+-]?[0-9]+\s*").fullmatch


def read_math(element: Element | None, renamed: Mapping[str, str]) -> "Math | None":
    """Return the formula in `<math>`, with some ids renamed; None if there is none."""
    if element is None or not len(element):
        return None
    check_time_limit()
    try:
        return _formula(_only_child(element), renamed)
    except Fault as fault:
        return fault.with_traceback(None)


def read_function(id: str, element: Element | None, label: Label) -> Function | Fault:
    """Return the function whose `<lambda>` is in this `<math>`."""
    try:
        if element is None or not len(element):
            raise _invalid("a function without a body")
        definition = _only_child(element)
        while definition.tag == MATHML + "semantics" and len(definition):
            definition = definition[0]
        if definition.tag != MATHML + "lambda" or not len(definition):
            raise _invalid("a function without a body")
        *bound, body = definition
        names = [_formula(_only_child(v), {}) for v in bound if v.tag == MATHML + "bvar"]
        arguments = tuple(name for name in names if isinstance(name, str))
        if len(set(arguments)) != len(bound):
            raise _invalid("a function whose arguments are not distinct names")
        return Function(id, arguments, _formula(body, {}), label)
    except Fault as fault:
        return fault.with_traceback(None)


def _formula(element: Element, renamed: Mapping[str, str]) -> Formula:
    tag = element.tag
    if tag == CI:
        id = _id(element)
        return renamed.get(id, id)
    if tag == _APPLY:
        return _application(element[:], renamed)
    if tag == _CN:
        return _number(element)
    name = _name(element)
    if name in _CONSTANTS:
        return (name,)
    if name == "csymbol":
        return _symbol(element, [])
    if name == "piecewise":
        return _piecewise(element, renamed)
    if name == "semantics" and len(element):
        return _formula(element[0], renamed)
    raise _invalid(f"<{name:.60}> where a value belongs")


def _application(children: list[Element], renamed: Mapping[str, str]) -> Formula:
    if not children:
        raise _invalid("an empty <apply>")
    head = children.pop(0)
    if (known := _OPERATORS.get(str(head.tag))) is None:
        arguments = [_formula(child, renamed) for child in children]
        if head.tag == CI:
            return ("call", _id(head), *arguments)
        if _name(head) == "csymbol":
            return _symbol(head, arguments)
        raise _invalid(f"the operator <{_name(head):.60}>, which SBML does not have")
    operator, fewest, most = known
    parts: list[Formula] = [operator]
    if operator in _QUALIFIERS:
        tag, default = _QUALIFIERS[operator]
        given = next((child for child in children if child.tag == tag), None)
        parts.append(fmpq(default) if given is None else _formula(_only_child(given), renamed))
        children = [child for child in children if child is not given]
    if not fewest <= len(children) <= most:
        raise _invalid(f"<{operator}> with the wrong number of arguments ({len(children)})")
    for child in children:
        parts.append(_formula(child, renamed))
    return tuple(parts)


def _symbol(element: Element, arguments: list[Formula]) -> Formula:
    url = element.get("definitionURL", "").strip()
    if url.startswith(FOREIGN):
        what = unquote(url.removeprefix(FOREIGN))
        raise Fault("foreign", f"needs {what:.120}, which SBML cannot express")
    name = url.removeprefix(_SYMBOLS)
    if name == url or name not in _SYMBOL_ARITY:
        raise _invalid(f"the symbol {url!r:.80}, which is not in core SBML")
    if len(arguments) != _SYMBOL_ARITY[name]:
        raise _invalid(f"{name} with the wrong number of arguments ({len(arguments)})")
    return (name, *arguments)


def _piecewise(element: Element, renamed: Mapping[str, str]) -> Formula:
    pieces = [child for child in element if child.tag == MATHML + "piece" and len(child) == 2]
    otherwise = [c for c in element if c.tag == MATHML + "otherwise" and len(c) == 1][:1]
    if not len(element) or len(pieces) + len(otherwise) != len(element):
        raise _invalid("a <piecewise> that is not made of pieces, each a value and a test")
    return ("piecewise", *[_formula(part, renamed) for c in pieces + otherwise for part in c])


def _number(element: Element) -> Formula:
    kind = element.get("type", "real").strip()
    parts = [element.text or "", *[separator.tail or "" for separator in element]]
    number: fmpq | float | None = None
    if element.get("base", "10").strip() != "10":
        raise _invalid("a number that is not in base 10")
    if len(parts) == 1 and kind in ("real", "double", "integer"):
        number = read_decimal(parts[0])
    elif len(parts) == 2 and kind == "e-notation" and _is_integer(parts[1]):
        # Some tools write an exponent in the mantissa too.
        number, scale = read_decimal(parts[0]), read_decimal(f"1e{parts[1].strip()}")
        if isinstance(number, fmpq) and isinstance(scale, fmpq):
            number = bounded(number * scale)
    elif len(parts) == 2 and kind == "rational":
        above, below = map(read_decimal, parts)
        if isinstance(above, fmpq) and isinstance(below, fmpq):
            if not below:
                raise division_by_zero()
            number = bounded(above / below)
    if number is None:
        raise _invalid(f"{' '.join(parts).strip()!r:.40}, which is no number of type {kind!r:.20}")
    if isinstance(number, fmpq):
        return number
    if math.isnan(number):
        return ("notanumber",)
    return ("infinity",) if number > 0 else ("minus", ("infinity",))


def _id(element: Element) -> str:
    id = (element.text or "").strip()
    if not id.isidentifier() or len(element):
        raise _invalid(f"{id!r:.40} where an id belongs")
    return intern(id)


def _only_child(element: Element) -> Element:
    if len(element) != 1:
        raise _invalid(f"a <{_name(element):.60}> that does not hold exactly one expression")
    return element[0]


def _name(element: Element) -> str:
    return str(element.tag).removeprefix(MATHML)


def _invalid(what: str) -> Fault:
    return Fault("invalid-math", f"has {what}")
