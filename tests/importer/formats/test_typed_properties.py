"""What is printed can be typed back in, and no text gives a traceback."""

import random
from fractions import Fraction as F

import pytest
from flint import fmpq

from sbml_wrdef1 import analyze, matrices, realize, verify
from sbml_wrdef1.crn.complexes import make_complex
from sbml_wrdef1.crn.errors import Error, InputError
from sbml_wrdef1.crn.formula import show_formula
from sbml_wrdef1.crn.notation import show_complex, show_number
from sbml_wrdef1.exporter.report.sections.equations import right_hand_sides
from sbml_wrdef1.exporter.report.text import lay_out
from tests.importer.formats.test_typed import no_antimony  # noqa: F401
from tests.importer.reading.tools import read

pytestmark = pytest.mark.usefixtures("no_antimony")

NAMES = [
    "A",
    "B2",
    "E",
    "E1",
    "e",
    "e5",
    "t",
    "k1",
    "R1",
    "time",
    "pi",
    "gamma",
    "rate",
    "_",
    "dt",
    "exp",
    "W",
]
AMOUNTS = [1, 1, 1, 2, 3, 12, fmpq(1, 2), fmpq(1, 3), fmpq(1, 10**7), -1, -2]
RATES = [fmpq(1), fmpq(17, 2), fmpq(2, 7), fmpq(1, 10**9), fmpq(3 * 10**12)]


def random_network(chance):
    names, edges = chance.sample(NAMES, 4), {}
    while len(edges) < 4:
        source, target = (
            make_complex(
                {x: chance.choice(AMOUNTS) for x in chance.sample(names, chance.randint(0, 3))}
            )
            for _ in range(2)
        )
        if source != target:
            edges[source, target] = chance.choice(RATES)
    return edges


def printed(edges, *, with_rates=True):
    return [
        f"{show_complex(y)} -> {show_complex(z)}" + f"  {show_number(rate)}" * with_rates
        for (y, z), rate in edges.items()
    ]


def net_vectors(edges):
    vectors = {}
    for (source, target), rate in edges.items():
        vector = vectors.setdefault(source, {})
        for sign, side in ((-1, source), (1, target)):
            for x, n in side:
                vector[x] = vector.get(x, 0) + sign * rate * n
    return {y: {x: n for x, n in w.items() if n} for y, w in vectors.items() if any(w.values())}


def test_a_printed_network_reads_back_as_itself():
    chance = random.Random(1)
    for _ in range(100):
        edges = random_network(chance)
        bare = read(", ".join(printed(edges, with_rates=False)))
        assert [(r.reactant, r.product) for r in bare.reactions] == list(edges)
        assert read(printed(edges)).system.net_vectors == net_vectors(edges)


@pytest.mark.slow
def test_printed_equations_and_matrices_read_back_as_themselves():
    chance = random.Random(2)
    for _ in range(100):
        edges = random_network(chance)
        sides = right_hand_sides(read(printed(edges)).system)
        for text in ([f"d{x}/dt = {s}" for x, s in sides.items()], str(matrices(printed(edges)))):
            assert read(text).system.net_vectors == net_vectors(edges)


def random_formula(chance, depth):
    if not depth:
        return chance.choice(["x", "y", fmpq(2), fmpq(-1, 3), fmpq(5, 2)])
    operator = chance.choice(["plus", "minus", "times", "divide", "power", "negate"])
    left = random_formula(chance, chance.randrange(depth))
    if operator in ("divide", "power"):
        return (operator, left, chance.choice([fmpq(2), fmpq(3)]))
    return (
        ("minus", left)
        if operator == "negate"
        else (operator, left, random_formula(chance, depth - 1))
    )


def test_a_printed_formula_has_the_value_that_python_gives_it():
    chance, point = random.Random(3), {"x": F(2, 7), "y": F(-5, 3)}

    def value(formula):
        if not isinstance(formula, tuple):
            return point[formula] if isinstance(formula, str) else F(str(formula))
        a, b = [0, *map(value, formula[1:])][-2:]
        results = {"plus": a + b, "minus": a - b, "times": a * b}
        return (
            results.get(formula[0])
            if formula[0] in results
            else a / b
            if formula[0] == "divide"
            else a**b
        )

    for _ in range(200):
        formula = random_formula(chance, 4)
        model = read(f"dz/dt = z + {show_formula(formula)}, x = 2/7, y = -5/3")
        assert F(str(model.system.net_vectors.get((), {"z": 0})["z"])) == value(formula)


@pytest.mark.parametrize("name", ["edelstein", "net-decay", "extra-complex", "two-ways"])
def test_a_whole_report_can_be_pasted(name):
    path = f"models/{name}.xml"
    found = realize(path)
    narrow = "\n".join(row for row, _ in lay_out(found._lines(), 24))
    rows = [row for row in str(found).split("\n") if row.startswith(("    ", "  Linkage class"))]
    for text in (str(analyze(path, all=True)), str(found), narrow, rows):
        assert verify(path, text).equivalent


def test_a_report_that_is_cut_short_is_refused():
    ring = [f"X{i} -> X{(i + 1) % 70}, 1" for i in range(70)]
    with pytest.raises(InputError, match="only some reactions"):
        read(str(realize(ring, kind="deficiency-zero")))


def test_mutated_text_gives_a_model_or_one_of_our_errors():
    samples = [
        "v: 2A + $S <-> 1/3 B -> 0, k, 2, 1e-3\nB -> A; V B/(K + B), K = 2, A(0) = 1",
        "dx/dt = αx − βxy², y' = piecewise(1, x < 2 && y > 0, e^(-t)) - [y], u := √x",
        "Linkage class 1\n  0 -> X  6  = k0*(1 + c)\n  X -> 0\n    rate ~1.5\n",
        "W  1  x^2\nx  1   -1/3\n",
    ]
    pieces = [
        *"()[]{},;:=+-*/^'²⁻$#~.\n\\0129etx∅→\0\u0307ж",
        "->",
        "<->",
        "/*",
        "(0)",
        "(t)",
        "d",
        " ",
        "inf",
    ]
    chance, outcomes = random.Random(4), []
    for number in range(2000):
        letters = list(chance.choice(samples))
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(letters))
            letters[at : at + chance.randint(0, 3)] = [chance.choice([*pieces, "", "", ""])]
        text = "".join(letters).encode()
        try:
            outcomes.append(bool(read(text) if number % 30 else str(analyze(text))))
        except Error:
            outcomes.append(False)
    assert 100 < sum(outcomes) < 1900
