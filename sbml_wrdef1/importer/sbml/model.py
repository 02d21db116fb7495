"""Reading all that a `<model>` declares."""

from dataclasses import replace

from lxml.etree import _Element as Element

from ...crn.errors import InputError
from ...crn.model import Obstacle
from ..declarations import Declarations, Event, Math, is_sid
from ..document import Document, default_note, local_name
from ..formats.packages import declared_packages, may_change_math, package_name, unused_package
from .attributes import children, label, malformed, math_in, pass_over, sid
from .idle_variables import with_idle_variables
from .mathml import read_function, read_math
from .quantities import Inventory
from .reactions import ReactionReader
from .units import read_units

_UNNAMED = "__main"
"""What Antimony and Tellurium call a model that has no name."""
_RULES = ("assignmentRule", "rateRule", "algebraicRule")
_LISTS = {
    f"listOf{name}"
    for name in (
        *("FunctionDefinitions", "UnitDefinitions", "CompartmentTypes", "SpeciesTypes"),
        *("Compartments", "Species", "Parameters", "InitialAssignments", "Rules"),
        *("Constraints", "Reactions", "Events"),
    )
}


def read_declarations(document: Document) -> Declarations:
    """Return all that the document declares. Raises `InputError` if it is no usable model."""
    model, level = _model_and_level(document.root)
    units = read_units(model, level)
    elements = children(model, "listOfInitialAssignments", "initialAssignment")
    initial = _assignments(elements, "symbol")
    rules = children(model, "listOfRules", *_RULES)
    assignment, rate, algebraic = ([r for r in rules if local_name(r) == name] for name in _RULES)
    assignment_rules, rate_rules = _assignments(assignment), _assignments(rate)
    for element in rate:
        if (id := sid(element, "variable")) in assignment_rules and id in rate_rules:
            raise malformed(element, f"sets {id}, which an assignment rule sets too")
    events = [_event(n, e) for n, e in enumerate(children(model, "listOfEvents", "event"), 1)]
    targets = [*initial, *assignment_rules, *rate_rules]

    inventory = Inventory(level, units, {*initial, *assignment_rules})
    functions = {
        (id := inventory.declare(element)): read_function(id, math_in(element), label(element))
        for element in children(model, "listOfFunctionDefinitions", "functionDefinition")
    }
    for element in children(model, "listOfCompartments", "compartment"):
        inventory.add_compartment(element)
    conversion_factors = {}
    for element in children(model, "listOfSpecies", "species"):
        inventory.add_species(element)
        for owner in (model, element):
            if owner.get("conversionFactor") is not None:
                conversion_factors[sid(element)] = sid(owner, "conversionFactor")
    for element in children(model, "listOfParameters", "parameter"):
        inventory.add_parameter(inventory.declare(element), element)

    by_id = {inventory.declare(e): e for e in children(model, "listOfReactions", "reaction")}
    reader = ReactionReader(model, inventory, {*targets, *(x for e in events for x in e.targets)})
    reactions = {id: reader.read(id, element) for id, element in by_id.items()}

    quantities = inventory.quantities
    units = units.completed(quantity.units for quantity in quantities.values())
    packages = {
        namespace: may_change_math(model, namespace)
        for namespace, is_required in declared_packages(document.root).items()
        if is_required
    }
    declared = Declarations(
        id if is_sid(id := model.get("id", "")) and id != _UNNAMED else "",
        document.source,
        quantities,
        reactions,
        reader.local_ids,
        functions,
        initial_assignments=inventory.unreadable | initial,
        assignment_rules=assignment_rules,
        rate_rules=rate_rules,
        algebraic_rules={
            element.get("id") or f"algebraic rule {number}": math
            for number, element in enumerate(algebraic, 1)
            if (math := read_math(math_in(element), {})) is not None
        },
        events=events,
        conversion_factors=conversion_factors,
        obstacles=(
            *(_needs(package) for package, matters in packages.items() if matters),
            *(_stray_target(id) for id in dict.fromkeys(targets) if id not in quantities),
        ),
        assumptions=(
            *document.assumptions,
            *(default_note(name, default) for name, default in inventory.defaults.items()),
            *(unused_package(package) for package, matters in packages.items() if not matters),
        ),
        label=replace(about, name="") if (about := label(model)).name == _UNNAMED else about,
        unit_definitions=units.definitions,
        units=units.of_model,
        ignores_case=document.ignores_case,
    )
    return with_idle_variables(declared, model)


def _model_and_level(root: Element) -> tuple[Element, int]:
    level = root.get("level", "").strip()
    if level not in ("2", "3"):
        raise malformed(root, f"has level={level!r:.20}, where 1, 2 or 3 belongs")
    namespace = str(root.tag).removesuffix("sbml")
    models = root.findall(namespace + "model")
    if not models:
        raise InputError("The SBML document holds no model. Give a file with a <model> element.")
    if len(models) > 1:
        raise malformed(root, "holds more than one model")
    for child in models[0]:
        if str(child.tag).removeprefix(namespace) not in _LISTS:
            pass_over(child, namespace)
    return models[0], int(level)


def _assignments(elements: list[Element], attribute: str = "variable") -> dict[str, Math]:
    """Return each formula by the id that it sets. An element without math is passed over."""
    found: dict[str, Math] = {}
    for element in elements:
        id = sid(element, attribute)
        if (math := read_math(math_in(element), {})) is not None:
            if id in found:
                raise malformed(element, f"sets {id} a second time")
            found[id] = math
    return found


def _event(number: int, element: Element) -> Event:
    trigger = element.find("{*}trigger")
    assignments = children(element, "listOfEventAssignments", "eventAssignment")
    return Event(
        element.get("id") or f"event {number}",
        None if trigger is None else read_math(math_in(trigger), {}),
        tuple(sid(assignment, "variable") for assignment in assignments),
    )


def _needs(namespace: str) -> Obstacle:
    package = package_name(namespace)
    return Obstacle(
        "package",
        package,
        f"The model needs the SBML package {package}, which changes what its formulas mean. "
        "Export it as core SBML from the tool that made it.",
    )


def _stray_target(id: str) -> Obstacle:
    return Obstacle(
        "undefined-symbol",
        id,
        f"A rule or an initial assignment sets {id}, which is no compartment, species or "
        "parameter of the model. Declare it, or remove what sets it.",
    )
