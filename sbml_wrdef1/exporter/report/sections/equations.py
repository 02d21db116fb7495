"""The differential equations and the names of the species, which only the page shows."""

from ....crn.complexes import Number
from ....crn.notation import show_monomial, show_sum
from ....crn.system import System
from .section import Section


def right_hand_sides(system: System) -> dict[str, str]:
    """The right-hand side of each variable's equation."""
    terms: dict[str, list[tuple[Number, str]]] = {x: [] for x in system.variables}
    for monomial, net_vector in system.net_vectors.items():
        name = show_monomial(monomial)
        for x, entry in net_vector.items():
            terms[x].append((entry, name))
    return {x: show_sum(row) for x, row in terms.items()}


SECTION = Section(template="equations.html")
