"""The words of reaction network theory, each explained under the part where it first appears."""

import re
from collections.abc import Iterable

from .text import Line

_EXPLANATIONS = {
    r"(?<!all )positive (steady|one)": "A state is positive if every variable is above zero.",
    r"\btotals\b": "The totals are the sums that the reactions conserve.",
    r"[Rr]ealization": "A realization is a mass-action network with the same equations.",
    r"[Ww]eakly reversible": "Weakly reversible means that other reactions can undo each step.",
    r"deficiency": "The lower a network's deficiency, the more theorems say about it.",
    r"Type II?\b": "Type I has one positive steady state for given totals; Type II may have more.",
    r"\d complex": (
        "A complex is one side of a reaction, a linkage class is a connected group of complexes, "
        "and the rank is the number of independent reactions. "
        "Deficiency = complexes - linkage classes - rank."
    ),
    r"[Uu]p to scaling": "Scaling multiplies each equation by a constant, as other units would.",
    r"change of time": "A change of time divides all rates by one positive denominator.",
}


def explanations(blocks: Iterable[Iterable[Line]]) -> list[str]:
    """Return for each block the sentences on the words that it is the first to use."""
    left, paragraphs = dict(_EXPLANATIONS), []
    for lines in blocks:
        text = "\n".join(line.label + line.text for line in lines if line.wraps)
        used = [term for term in left if re.search(term, text)]
        paragraphs.append(" ".join(map(left.pop, used)))
    return paragraphs
