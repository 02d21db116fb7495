"""A realization as an SBML file. docs/realized-models.md says what it holds."""

from dataclasses import replace
from typing import Literal

from flint import fmpq

from ....crn.model import Model
from ....crn.results import Realization
from ....crn.sbml.numbers import GIVEN_DIGITS
from ....crn.sbml.writer import sbml_document
from ..realized.model import realized_model
from ..realized.notes import with_idle_variables, with_remark
from ..realized.quantities import with_short_value
from ..realized.solver_advice import groups_advice
from .level2 import for_level_2

__all__ = ["write_sbml"]


def write_sbml(
    model: Model, realization: Realization, *, level: Literal[2, 3] = 3, groups: bool = True
) -> bytes:
    """Return the realized model as Level 3 Version 1 or Level 2 Version 4.

    Level 3 marks the linkage classes as groups too, unless `groups` is false.
    Raises UnsupportedError if a complex has a negative coefficient.
    """
    realized = realized_model(model, realization)
    groups = groups and level > 2
    label = with_idle_variables(realized.label, realized.idle)
    if groups and (advice := groups_advice(model, realization)):
        label = with_remark(label, advice)
    realized = replace(realized, label=label)
    if groups:
        # libRoadRunner cannot solve this file anyway, and COPASI plots only what has an equation.
        zeros = dict.fromkeys(realized.idle, fmpq(0))
        realized = replace(realized, rate_rules={**realized.rate_rules, **zeros})
    else:
        realized = replace(realized, linkage_classes=())
    if level == 2:
        realized = for_level_2(realized)
    quantities = {x: with_short_value(q, GIVEN_DIGITS) for x, q in realized.quantities.items()}
    return sbml_document(replace(realized, quantities=quantities), level, 4 if level == 2 else 1)
