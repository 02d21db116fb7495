"""A reader of the LaTeX that we write, as a person would read it: into SymPy."""

import re

import sympy
from sympy.parsing.sympy_parser import parse_expr

_GROUP = r"\{([^{}]*)\}"


def rows(latex):
    """The rows of all environments, with each broken equation on one row again."""
    lines = [line for line in latex.splitlines() if not line.startswith(("%", r"\begin", r"\end"))]
    joined = "\n".join(line.removesuffix(r" \\") for line in lines)
    return joined.replace("\n&\\quad {} ", " ").splitlines()


def read(math):
    """Ids lose their typesetting: `k_{1}` is k1, and the rate `\\nu_{J_{0}}` is nu_J0."""
    text = re.sub(rf"\\(?:mathrm|text){_GROUP}", r"\1", math).replace(r"\_", "_")
    text = re.sub(r"(?<![a-z\\])([A-Za-z])_\{(\d+)\}", r"\1\2", text)
    text = re.sub(rf"\\(nu|kappa|gamma)_{_GROUP}", r"\1_\2", text)
    text = re.sub(r"\\big[lr]?", "", text)
    for sign, meaning in {r"\left": "", r"\right": "", r"\cdot": "*", r"\times": "*"}.items():
        text = text.replace(sign, meaning)
    text = text.replace(r"\,", "*").replace(r"\frac", "").replace("}{", "}/{").replace("^", "**")
    text = text.replace("{", "(").replace("}", ")")
    names = {name: sympy.Symbol(name) for name in re.findall(r"[A-Za-z_]\w*", text)}
    return sympy.nsimplify(parse_expr(text, names), rational=True)


def definitions(latex):
    """Each left side, as it is typeset, with what follows its first sign of equality."""
    pairs = (row.split(" &= ") for row in rows(latex) if " &= " in row)
    return {left: read(re.split(r" = | \\approx ", right)[0]) for left, right in pairs}
