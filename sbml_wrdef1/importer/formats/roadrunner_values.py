"""Giving a model the values and stoichiometries that RoadRunner or Tellurium has for it now."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any

from lxml import etree

from ...crn.formula import with_readers
from ...crn.notation import show_some
from ..document import local_name
from .xml_parsing import remove

_VALUES = ("value", "size", "initialAmount", "initialConcentration")
_INTEGRATION_ERROR = 1e-6
"""The relative change that a simulation may leave in a total, at RoadRunner's own tolerance."""


def set_current_values(root: etree._Element, runner: Any) -> list[str]:
    """Change the constants and totals of the model that `runner` has. Returns the assumptions.

    RoadRunner's own `getCurrentSBML` would round every value, replace every initial assignment by
    a number, and move the initial state to the end of the last simulation.
    """
    model = root.findall("{*}model")[0]
    assignments = {
        assignment.get("symbol", ""): assignment
        for assignment in model.iterfind("{*}listOfInitialAssignments/{*}initialAssignment")
    }
    _set_stoichiometries(model, runner)
    constants = _constants(model) | _named_stoichiometries(model, runner)
    for rule in model.iterfind("{*}listOfRules/*"):
        constants.pop(rule.get("variable", ""), None)
    changed = [x for x in constants if _differs(constants[x], x in assignments, runner)]
    # RoadRunner does not evaluate an initial assignment again when something that it reads is set.
    reads = [
        (rule.get("symbol") or rule.get("variable", ""), (ci.text or "").strip())
        for rule in model.iter("{*}initialAssignment", "{*}assignmentRule")
        for ci in rule.iter("{*}ci")
    ]
    taken = {name: constants[name] for name in with_readers(changed, reads) & constants.keys()}
    moved = _moved_variables(model, runner)
    has_new_totals = bool(moved) and _has_new_totals(runner)
    for name, element in (taken | moved if has_new_totals else taken).items():
        attribute, selection = _value_of(element)
        etree.strip_attributes(element, *_VALUES)
        element.set(attribute, _literal(runner.getValue(selection)))
        if name in assignments:
            remove(assignments[name])
    start = f"Runs and totals start from RoadRunner's {{}} values of {show_some(moved)}"
    if has_new_totals:
        return [start.format("current") + ", since a total differs from that of the initial ones."]
    return [start.format("initial") + ", not from the current ones."] if moved else []


def _moved_variables(model: etree._Element, runner: Any) -> dict[str, etree._Element]:
    """Return the variables whose current value in RoadRunner is not the initial one."""
    ruled = {rule.get("variable") for rule in model.iterfind("{*}listOfRules/{*}rateRule")}
    variables = {*runner.model.getFloatingSpeciesIds(), *ruled}
    variables -= {rule.get("variable") for rule in model.iter("{*}assignmentRule")}
    return {
        name: element
        for element in model.iter("{*}species", "{*}parameter", "{*}compartment")
        if (name := element.get("id", "")) in variables and _is_global(element, model)
        if (start := _value_if_known(runner, f"init({name})")) is not None
        if not math.isclose(runner.getValue(name), start, rel_tol=_INTEGRATION_ERROR)
    }


def _is_global(element: etree._Element, model: etree._Element) -> bool:
    return list(element.iterancestors())[1] is model


def _has_new_totals(runner: Any) -> bool:
    """Tell whether the reactions cannot lead from the initial amounts to the current ones."""
    import numpy as np

    if not runner.model.getNumReactions() or not runner.model.getNumFloatingSpecies():
        return False
    matrix = runner.getFullStoichiometryMatrix()
    now = np.array([runner.getValue(id) for id in matrix.rownames])
    start = np.array([runner.getValue(f"init({id})") for id in matrix.rownames])
    changes = np.array(matrix)
    if not np.isfinite([now, start]).all() or not np.isfinite(changes).all():
        return False
    reacting = changes.any(axis=1)
    extents = np.linalg.lstsq(changes, now - start)[0]
    missed = np.abs(now - start - changes @ extents)[reacting]
    return bool(missed.max(initial=0) > _INTEGRATION_ERROR * np.abs([now, start]).max())


def _constants(model: etree._Element) -> dict[str, etree._Element]:
    reacting = {reference.get("species") for reference in model.iter("{*}speciesReference")}
    return {
        name: element
        for path in ("Compartments/{*}compartment", "Species/{*}species", "Parameters/{*}parameter")
        for element in model.iterfind("{*}listOf" + path)
        if (name := element.get("id", "")) not in reacting
        or element.get("boundaryCondition") in ("true", "1")
    }


def _references(reaction: etree._Element) -> Iterator[tuple[etree._Element, int]]:
    """Yield each species reference without a formula, with -1 if a reactant and 1 if a product."""
    for side, sign in (("Reactants", -1), ("Products", 1)):
        for reference in reaction.iterfind(f"{{*}}listOf{side}/{{*}}speciesReference"):
            if reference.find("{*}stoichiometryMath") is None:
                yield reference, sign


def _named_stoichiometries(model: etree._Element, runner: Any) -> dict[str, etree._Element]:
    """Return the references that RoadRunner knows by an id."""
    return {
        name: reference
        for reaction in model.iterfind("{*}listOfReactions/{*}reaction")
        for reference, _ in _references(reaction)
        if (name := reference.get("id", "")) and _value_if_known(runner, name) is not None
    }


def _set_stoichiometries(model: etree._Element, runner: Any) -> None:
    """Copy RoadRunner's stoichiometries that have no id, where a species comes only once."""
    for reaction in model.iterfind("{*}listOfReactions/{*}reaction"):
        counts = Counter(r.get("species") for r in reaction.iterfind("*/{*}speciesReference"))
        for reference, sign in _references(reaction):
            species, name = reference.get("species"), reference.get("id")
            if counts[species] > 1 or (name and _value_if_known(runner, name) is not None):
                continue
            net = _value_if_known(runner, f"stoich({species}, {reaction.get('id')})")
            if net is not None and sign * net != float(reference.get("stoichiometry", "1")):
                reference.set("stoichiometry", _literal(sign * net))


def _value_if_known(runner: Any, selection: str) -> float | None:
    """Return RoadRunner's value, or None if it has none, as for a boundary stoichiometry."""
    try:
        return float(runner.getValue(selection))
    except RuntimeError:
        return None


def _value_of(element: etree._Element) -> tuple[str, str]:
    """Return the attribute that holds a quantity's value, and RoadRunner's name for that value."""
    name, kind = element.get("id", ""), local_name(element)
    if kind != "species":
        return {"compartment": "size", "speciesReference": "stoichiometry"}.get(kind, "value"), name
    if "initialConcentration" in element.attrib:
        return "initialConcentration", f"[{name}]"
    return "initialAmount", name


def _differs(element: etree._Element, is_assigned: bool, runner: Any) -> bool:
    attribute, selection = _value_of(element)
    if is_assigned or attribute not in element.attrib:
        before = runner.getValue(f"init({selection})")
    else:
        before = float(element.attrib[attribute])
    # A concentration comes back from an amount, through a product and a quotient.
    tolerance = 4e-16 if attribute == "initialConcentration" else 0
    return not math.isclose(runner.getValue(selection), before, rel_tol=tolerance)


def _literal(value: float) -> str:
    return repr(float(value)).replace("inf", "INF").replace("nan", "NaN")
