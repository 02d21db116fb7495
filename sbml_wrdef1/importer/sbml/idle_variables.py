"""The variables of a realized model that are in no reaction.

SBML can call such a species a variable only by a rate rule of zero, and libRoadRunner finds no
steady state of a model with one. So a realized model lists them in its notes, which all tools keep.
"""

from dataclasses import replace

from flint import fmpq
from lxml.etree import _Element as Element

from ...crn.realized_marks import IDLE_CLASS
from ..declarations import Declarations, Math


def with_idle_variables(model: Declarations, element: Element) -> Declarations:
    """Return the model with a rate rule of zero for each listed species that nothing changes."""
    marks = element.iterfind(f"{{*}}notes//{{*}}p[@class='{IDLE_CLASS}']/{{*}}code")
    idle: dict[str, Math] = {
        q.id: fmpq(0)
        for mark in marks
        if (q := model.quantities.get((mark.text or "").strip())) and q.kind == "species"
        if not (q.boundary or q.constant or q.id in model.reacting)
        if q.id not in model.assignment_rules
    }
    return replace(model, rate_rules={**idle, **model.rate_rules}) if idle else model
