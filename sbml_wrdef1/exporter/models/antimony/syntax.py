"""Ids, text and formulas as Antimony spells them."""

import re
from collections.abc import Iterable, Mapping

from ....crn.formula import PLAIN, RELATIONS, Dialect, Formula, Printed
from ....crn.namespace import Namespace
from ....crn.sbml.numbers import with_short_numbers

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
# && and || bind equally tightly in Antimony, so logic is written as calls.
_SIGNS = {name: sign for name, sign in PLAIN.signs.items() if name not in ("and", "or")}


def renamings(ids: Iterable[str], reserved: frozenset[str], names: Namespace) -> dict[str, str]:
    """Return a free id, such as `gamma_`, for each one that Antimony keeps for itself."""
    return {
        id: names.fresh(_MANGLED.sub("truncated_", id) + "_")
        for id in ids
        if id in reserved or _MANGLED.search(id)
    }


def quoted(text: str) -> str:
    """Return the text as a string literal on one line."""
    text = "".join([c if c.isprintable() else " " for c in text])
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def fenced(xhtml: str) -> str:
    """Return notes as a block. Antimony passes XHTML on, and only a backtick could end it."""
    return f"```{xhtml.replace('`', '&#96;')}```"


def infix(formula: Formula, renamed: Mapping[str, str]) -> str:
    """Return the formula in Antimony's notation, with some ids renamed."""

    def special(antimony: Dialect, tree: tuple[Formula, ...]) -> Printed | None:
        if tree[0] == "call":
            return antimony.call(antimony.show(tree[1]), tree[2:])
        is_chain = tree[0] in RELATIONS and len(tree) > 3
        return antimony.call(str(tree[0]), tree[1:]) if is_chain else None

    antimony = Dialect(_SIGNS, PLAIN.constants, lambda id: renamed.get(id, id), special=special)
    # Antimony takes (4/3) for one number, brackets and all, and so cannot read ln(4/3).
    return re.sub(r"(\(-?\d+/)(\d+)\)", r"\1(\2))", antimony.show(with_short_numbers(formula)))
