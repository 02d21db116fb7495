"""SBML for a model that never was a file: SymPy equations, or the matrices Y and W."""

from collections.abc import Mapping

from ....crn.formula import Formula
from ....crn.model import Quantity
from ...formulas import mathml
from .sbml import show_value

_TAGS = {
    "compartment": '<compartment id="{id}" spatialDimensions="3" size="{value}" constant="true"/>',
    "species": '<species id="{id}" compartment="{compartment}" initialAmount="{value}"'
    ' hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>',
    "parameter": '<parameter id="{id}" value="{value}" constant="true"/>',
}
_LISTS = {"compartment": "Compartments", "species": "Species", "parameter": "Parameters"}


def plain_sbml(quantities: Mapping[str, Quantity], rate_rules: Mapping[str, Formula]) -> bytes:
    """Level 3 Version 1, where each variable is the amount of a species with a rate rule."""
    lists = {
        name: [
            _TAGS[kind].format(id=q.id, compartment=q.compartment, value=show_value(q.value))
            for q in quantities.values()
            if q.kind == kind
        ]
        for kind, name in _LISTS.items()
    }
    lists["Rules"] = [
        f'<rateRule variable="{x}">{mathml.math(rule, 3)}</rateRule>'
        for x, rule in rate_rules.items()
    ]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">',
        "  <model>",
    ]
    for name, members in lists.items():
        if members:
            lines += [
                f"    <listOf{name}>",
                *[f"      {m}" for m in members],
                f"    </listOf{name}>",
            ]
    return "\n".join([*lines, "  </model>", "</sbml>", ""]).encode()
