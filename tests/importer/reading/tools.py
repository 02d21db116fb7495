"""Tiny models in memory, and their equations as plain fractions."""

from fractions import Fraction

import libsbml

from sbml_wrdef1.crn.formula import show_formula
from sbml_wrdef1.crn.notation import show_monomial
from sbml_wrdef1.crn.process_state import own_settings
from sbml_wrdef1.importer.options import Options
from sbml_wrdef1.importer.reading import build_model
from sbml_wrdef1.importer.sbml.model import read_declarations
from sbml_wrdef1.importer.sources import load

MATH = '<math xmlns="http://www.w3.org/1998/Math/MathML">{}</math>'


@own_settings()
def read_model(document, options=None):
    return build_model(read_declarations(document), options or Options())


def read(source, **options):
    """The model in Antimony or SBML text, or at a path."""
    return read_model(load(source), Options(**options))


def mathml(formula):
    """`<math>` for an infix formula, or around MathML that is already written."""
    if formula.startswith("<"):
        return MATH.format(formula)
    tree = libsbml.parseL3Formula(formula)
    assert tree is not None, libsbml.getLastParseL3Error()
    return libsbml.writeMathMLToString(tree).partition("?>")[2]


def document(body, level=3, model="", root=""):
    path, version = ("level3/version2/core", 2) if level == 3 else ("level2/version4", 4)
    return (
        f'<sbml xmlns="http://www.sbml.org/sbml/{path}" level="{level}" version="{version}" {root}>'
        f'<model id="m" {model}>{body}</model></sbml>'
    )


def species(id, start='initialAmount="1"', amount=True, boundary=False, more=""):
    return (
        f'<species id="{id}" compartment="V" {start} hasOnlySubstanceUnits="{str(amount).lower()}" '
        f'boundaryCondition="{str(boundary).lower()}" constant="false" {more}/>'
    )


def with_law(law, *, rules=None, functions=None, initial=None, size='size="1"', more="", **values):
    """SBML for the reaction R: A + B -> C in amounts, with this law and these parameters."""
    rules, functions, initial = rules or {}, functions or {}, initial or {}
    parameters = dict.fromkeys([*rules, *initial]) | values
    lists = {
        "FunctionDefinitions": [
            f'<functionDefinition id="{id}">{mathml(f)}</functionDefinition>'
            for id, f in functions.items()
        ],
        "Compartments": [f'<compartment id="V" {size} constant="true"/>'],
        "Species": [species(id) for id in "ABC"],
        "Parameters": [
            f'<parameter id="{id}" constant="{str(id not in rules).lower()}"'
            + ("/>" if value is None else f' value="{value}"/>')
            for id, value in parameters.items()
        ],
        "InitialAssignments": [
            f'<initialAssignment symbol="{id}">{mathml(f)}</initialAssignment>'
            for id, f in initial.items()
        ],
        "Rules": [
            f'<assignmentRule variable="{id}">{mathml(f)}</assignmentRule>'
            for id, f in rules.items()
        ],
        "Reactions": [reaction("R", "AB", "C", law), more],
    }
    return document("".join(f"<listOf{n}>{''.join(x)}</listOf{n}>" for n, x in lists.items()))


def reaction(id, reactants, products, law, local=""):
    def side(names):
        return "".join(f'<speciesReference species="{x}" stoichiometry="1"/>' for x in names)

    kinetics = "" if law is None else f"<kineticLaw>{mathml(law)}{local}</kineticLaw>"
    return (
        f'<reaction id="{id}" reversible="false"><listOfReactants>{side(reactants)}'
        f"</listOfReactants><listOfProducts>{side(products)}</listOfProducts>{kinetics}</reaction>"
    )


def fraction(number):
    return Fraction(int(number.p), int(number.q))


def equation(model, x):
    """The right-hand side for one variable, as {monomial: coefficient}."""
    assert model.system is not None, model.obstacles
    vectors = model.system.net_vectors
    return {show_monomial(y): fraction(w[x]) for y, w in vectors.items() if x in w}


def rate(law, **parts):
    """What the law of `with_law` expands to."""
    return equation(read(with_law(law, **parts)), "C")


def kinds(model):
    return [obstacle.kind for obstacle in model.obstacles]


def preconditions(model):
    return [show_formula(precondition) for precondition in model.system.preconditions]
