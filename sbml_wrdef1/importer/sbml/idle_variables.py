"""The variables of a realized model that are in no reaction.

SBML can call such a species a variable only by a rate rule of zero, and libRoadRunner finds no
steady state of a model with one. So a realized model lists them in its notes, which all tools keep.
"""

from collections.abc import Container, Mapping

from flint import fmpq
from lxml.etree import _Element as Element

from ...crn.model import Quantity
from ...crn.realized_marks import IDLE_CLASS
from ..declarations import Math, SourceReaction


def with_idle_variables(
    rate_rules: Mapping[str, Math],
    model: Element,
    quantities: Mapping[str, Quantity],
    reactions: Mapping[str, SourceReaction],
    assignment_rules: Container[str],
) -> Mapping[str, Math]:
    """Return the rate rules, with one of zero for each listed species that nothing changes."""
    marks = model.iterfind(f"{{*}}notes//{{*}}p[@class='{IDLE_CLASS}']/{{*}}code")
    listed = [(mark.text or "").strip() for mark in marks]
    if not listed:
        return rate_rules
    reacting = {x for reaction in reactions.values() for x in reaction.species}
    idle: dict[str, Math] = {
        id: fmpq(0)
        for id in listed
        if (species := quantities.get(id))
        and species.kind == "species"
        and not (species.boundary or species.constant or id in reacting or id in assignment_rules)
    }
    return {**idle, **rate_rules}
