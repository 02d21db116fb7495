"""Ids, text and formulas as Antimony spells them."""

import re
from collections.abc import Iterable, Mapping

from ....crn.formula import Formula, show_formula
from ..realized.namespace import Namespace
from ..realized.numbers import with_short_numbers

# Antimony has no way to quote an id, so these cannot be one.
RESERVED = frozenset(
    """
    DNA FALSE False INF NAN NaN TRUE True __main abs acos acosh acot acoth acsc acsch after and
    arccos arccosh arccot arccoth arccsc arccsch arcsec arcsech arcsin arcsinh arctan arctanh area
    asec asech asin at atan atanh avogadro bernoulli binomial cauchy ceil ceiling chisquare
    compartment const constraint cos cosh cot coth csc csch delay delete divide end eq equals event
    exp exponential exponentiale ext extent factorial false floor formula function gamma gene
    geneProduct geq gt has implies import in inf infinity is laplace length leq ln log log10
    lognormal lt max maximize min minimize minus model module nan neq normal not notanumber operator
    or pi piecewise plus poisson pow power quotient rateOf rayleigh reaction rem root sec sech sin
    sinh species sqr sqrt substance substanceOnly tan tanh time time_unit times true
    truncatedExponential truncatedGamma truncatedNormal truncatedPoisson uniform unit var volume xor
    """.split()  # noqa: SIM905
)
# Antimony replaces these even inside a longer id.
_MANGLED = re.compile("truncated(?=Exponential|Gamma|Normal|Poisson)")
_ARITHMETIC = {"plus", "minus", "times", "divide", "power"}
_RELATIONS = {"eq", "neq", "gt", "geq", "lt", "leq"}
_CONSTANTS = {"pi", "exponentiale", "true", "false", "infinity", "notanumber", "time", "avogadro"}


def renamings(ids: Iterable[str], reserved: frozenset[str], names: Namespace) -> dict[str, str]:
    """A free id, such as `gamma_`, for each one that Antimony keeps for itself."""
    return {
        id: names.fresh(_MANGLED.sub("truncated_", id) + "_")
        for id in ids
        if id in reserved or _MANGLED.search(id)
    }


def quoted(text: str) -> str:
    """A string on one line."""
    text = "".join([c if c.isprintable() else " " for c in text])
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def fenced(xhtml: str) -> str:
    """Notes. Antimony passes XHTML on as it is, and only a backtick could end it early."""
    return f"```{xhtml.replace('`', '&#96;')}```"


def infix(formula: Formula, renamed: Mapping[str, str]) -> str:
    text = show_formula(_respelled(with_short_numbers(formula), renamed))
    # Antimony takes (4/3) for one number, brackets and all, and so cannot read ln(4/3).
    return re.sub(r"(\(-?\d+/)(\d+)\)", r"\1(\2))", text)


def _respelled(formula: Formula, renamed: Mapping[str, str]) -> Formula:
    if isinstance(formula, str):
        return renamed.get(formula, formula)
    if not isinstance(formula, tuple) or formula[0] in _CONSTANTS:
        return formula
    operator, parts = formula[0], [_respelled(part, renamed) for part in formula[1:]]
    if operator == "call" or (operator in _ARITHMETIC and parts):
        return (operator, *parts)
    if operator in _RELATIONS and len(parts) == 2:
        return (operator, *parts)
    # && and || bind equally tightly in Antimony, so logic too is written as calls.
    return ("call", operator, *parts)
