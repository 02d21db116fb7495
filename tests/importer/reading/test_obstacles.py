"""Obstacles, limits and malformed files."""

import copy
import random
from pathlib import Path

import pytest
from lxml import etree

from sbml_wrdef1.crn.errors import Error, InputError
from sbml_wrdef1.crn.process_state import own_settings
from tests.importer.reading.tools import document, equation, kinds, rate, reaction, read, with_law

MODELS = sorted((Path(__file__).parents[3] / "models").glob("*.xml"))


def test_an_obstacle_names_its_element_formula_and_way_out():
    [obstacle] = read("function f(x, K) x/(K + x) end\nv3: S -> P; f(S, Km); Km = 2").obstacles
    assert (obstacle.element, obstacle.formula) == ("v3", "f(S, Km)")
    assert obstacle.option == "--assume-mass-action"
    assert obstacle.message == (
        "Reaction v3 divides by Km + S, so the model is not polynomial. "
        "To study the network alone, add --assume-mass-action."
    )


def test_obstacles_are_listed_in_full_and_the_network_is_still_there():
    model = read(
        "R1: A -> B; A/(1 + A)*time; R2: B -> C; ; R3: C -> A; C^a + C^b; x' = delay(x, 1); "
        "E: at time > 1: A = 2; 0 = y - A; var y"
    )
    assert [(o.kind, o.element) for o in model.obstacles if o.kind != "algebraic-rule"] == [
        ("events", "E"),
        ("non-polynomial", "R1"),
        ("time", "R1"),
        ("no-kinetic-law", "R2"),
        ("missing-value", "a"),
        ("missing-value", "b"),
        ("delay", "x"),
    ]
    assert kinds(model)[1] == "algebraic-rule"
    assert model.system is None
    assert len(model.reactions) == 3


def test_mass_action_is_not_offered_where_there_is_no_network():
    assert [o.option for o in read("-> n A; 1; n := sin(A)").obstacles] == [None]


def test_a_fast_reaction_is_an_obstacle():
    text = with_law("A").replace('reversible="false"', 'reversible="false" fast="true"')
    assert kinds(read(text)) == ["fast"]


@pytest.mark.parametrize("text", ["$A -> $B; 1", "A -> B; k*A; k = 0", "x' = x - x"])
def test_a_model_in_which_nothing_changes_has_no_dynamics(text):
    assert kinds(read(text)) == ["no-dynamics"]


def test_a_required_package_is_an_obstacle_only_if_it_is_used():
    url = "http://www.sbml.org/sbml/level3/version1/arrays/version1"
    root = f'xmlns:arrays="{url}" arrays:required="true"'
    text = with_law("A").replace('level="3"', f'{root} level="3"')
    assert kinds(read(text)) == []
    [obstacle] = read(text.replace("</model>", "<arrays:listOfDimensions/></model>")).obstacles
    assert (obstacle.kind, obstacle.element) == ("package", "arrays")


def doubling(name, first, step, count=60):
    """Definitions each of which reads the one before it twice."""
    return {f"{name}0": first} | {
        f"{name}{i}": step.replace("@", f"{name}{i - 1}") for i in range(1, count + 1)
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "law", "parts"),
    [
        ("undefined-symbol", "0*nothing", {}),
        ("undefined-symbol", "f(A)", {}),
        ("cycle", "a", {"rules": {"a": "b", "b": "a + 1"}}),
        ("cycle", "a*A", {"initial": {"a": "b", "b": "a"}}),
        ("cycle", "R + 1", {}),
        ("cycle", "rateOf(A)", {}),
        ("cycle", "f(A)", {"functions": {"f": "lambda(x, f(x))"}}),
        ("division-by-zero", "A/0", {}),
        ("division-by-zero", "A/(a - b)", {"a": 1, "b": 1}),
        ("division-by-zero", "A/(k*B + k*C)", {"k": 0}),
        ("division-by-zero", "k^-0.5", {"k": 0}),
        ("division-by-zero", "1/(sqrt(2)^2 - 2)", {}),
        ("division-by-zero", '<cn type="rational">1<sep/>0</cn>', {}),
        ("undefined-value", "ln(0)", {}),
        ("undefined-value", "(-8)^0.5", {}),
        ("undefined-value", "factorial(0.5)", {}),
        ("undefined-value", "INF*A", {}),
        ("undefined-value", "piecewise(1, false)", {}),
        ("missing-value", "k*A", {"k": "NaN"}),
        ("missing-value", "k*A", {"initial": {"k": "2*q"}, "q": "NaN"}),
        ("invalid-math", "<apply><divide/><ci>A</ci></apply>", {}),
        ("invalid-math", "<apply><curl/><ci>A</ci></apply>", {}),
        ("invalid-math", "<cn>1,5</cn>", {}),
        ("invalid-math", "<ci>A</ci><ci>B</ci>", {}),
        ("invalid-math", "f(A, B)", {"functions": {"f": "lambda(x, x)"}}),
        ("too-large", "(A + B + C)^100000", {}),
        ("too-large", "7^(10^12)", {}),
        ("too-large", "k^(10^12)", {"k": 7}),
        ("too-large", "k^10000", {"k": 1234567}),
        ("too-large", "k^n", {"k": 7, "n": "1000000000000.5"}),
        ("too-large", "A^(10^12)", {}),
        ("too-large", "factorial(10^9)", {}),
        ("too-large", "exp(exp(exp(10)))", {}),
        ("too-large", "<cn>1e999999999</cn>", {}),
        ("too-large", "k*A", {"k": "1e-999999999"}),
        ("too-large", "a60", {"rules": doubling("a", "3", "@*@")}),
        ("too-large", "a60", {"rules": doubling("a", "A", "@*@")}),
        ("too-large", "a60", {"rules": doubling("a", "A + B + C", "@*@")}),
        (
            "too-large",
            "f60(A)",
            {"functions": doubling("f", "lambda(x, x)", "lambda(x, @(x) + @(x))")},
        ),
        ("too-large", "a2000", {"rules": doubling("a", "A", "@", 2000)}),
    ],
)
def test_a_formula_without_a_value_is_an_obstacle(kind, law, parts):
    model = read(with_law(law, **parts))
    assert kinds(model) == [kind]
    assert [r.id for r in model.reactions] == ["R"]


@pytest.mark.slow
def test_formulas_within_the_limits_are_read():
    deep = "<apply><plus/><cn>1</cn>" * 990 + "<ci>A</ci>" + "</apply>" * 990
    with own_settings():
        assert rate(deep) == {"1": 990, "A": 1}
    powers = (f"<apply><power/><ci>A</ci><cn>{i % 5000 + 1}</cn></apply>" for i in range(100_000))
    assert set(rate(f"<apply><plus/>{''.join(powers)}</apply>").values()) == {20}
    assert sum(rate("(A + B + C)^100").values()) == 3**100
    assert rate("a60", rules=doubling("a", "A", "@ + @")) == {"A": 2**60}


def test_one_oversized_law_does_not_hide_the_other_obstacles():
    more = reaction("R2", "A", "", "(A + B)*(A + 1)") + reaction("R3", "A", "", "time")
    assert kinds(read(with_law("(A + B + C + 1)^1000", more=more))) == ["too-large", "time"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('id="B"', 'id="A"', "id of another element"),
        ('id="B"', 'id="2 B"', "not an SBML id"),
        ('id="B"', "", "has no id"),
        ('species="B"', 'species="V"', "names V, which is not a species"),
        ('id="B" compartment="V"', 'id="B" compartment="W"', "W, which is not a compartment"),
        ('value="2"', 'value="two"', "not a number"),
        ('value="2"', 'value="1_0"', "not a number"),
        ('reversible="false"', 'reversible="no"', "neither true nor false"),
        ('id="B" ', 'id="B" initialConcentration="1" ', "both an initial amount"),
        ("listOfReactants", "listOfReactans", "does not belong there"),
        ("listOfRules", "listOfRule", "does not belong there"),
    ],
)
def test_a_malformed_model_is_refused_with_its_line(old, new, message):
    with pytest.raises(InputError, match=rf"on line \d+ .*{message}"):
        read(with_law("k*A", k=2).replace(old, new))


def test_a_document_without_a_model_is_refused():
    with pytest.raises(InputError, match=r"no <?model"):
        read(document("").replace('<model id="m" ></model>', ""))


TEXTS = [
    "",
    "0",
    "-1",
    "0.5",
    "1e400",
    "1e-99999",
    "NaN",
    "INF",
    "true",
    "A",
    "X",
    "k1",
    "a b",
    "é",
]
TAGS = [
    "power",
    "divide",
    "minus",
    "root",
    "log",
    "piecewise",
    "apply",
    "ci",
    "cn",
    "and",
    "lambda",
]


def mutate(root, draw):
    elements = list(root.iter(etree.Element))[1:]
    element, other = draw.choice(elements), draw.choice(elements)
    ids = [e.get("id") for e in elements if e.get("id")]
    text = draw.choice(TEXTS + ids)
    match draw.randrange(7):
        case 0 if element.getparent() is not root:
            element.getparent().remove(element)
        case 1:
            element.addnext(copy.deepcopy(element))
        case 2:
            element.append(copy.deepcopy(other))
        case 3 if element.attrib:
            del element.attrib[draw.choice(element.keys())]
        case 4 if element.attrib:
            element.set(draw.choice(element.keys()), text)
        case 5 if "MathML" in element.tag:
            element.tag = f"{{{etree.QName(element).namespace}}}{draw.choice(TAGS)}"
        case _:
            element.text = text


@pytest.mark.slow
@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_a_mutated_model_gives_a_model_or_our_own_error(path):
    outcomes = set()
    for seed in range(120):
        draw, root = random.Random(seed), etree.parse(path).getroot()
        for _ in range(draw.randint(1, 3)):
            mutate(root, draw)
        options = {name: draw.random() < 0.25 for name in ("reduce", "assume_mass_action")}
        try:
            model = read(etree.tostring(root), **options)
        except Error:
            outcomes.add("refused")
            continue
        assert (model.system is None) == bool(model.obstacles)
        if model.system:
            assert any(equation(model, x) for x in model.system.variables)
        outcomes.add(model.status)
    assert {"refused", "polynomial", "unsupported"} <= outcomes
