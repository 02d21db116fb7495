import random
import re

import pytest
import sympy
from flint import fmpq

from sbml_wrdef1 import UnsupportedError, analyze, matrices, realize
from sbml_wrdef1.exporter.formulas import latex_breaks as breaks
from sbml_wrdef1.exporter.formulas.latex import formula, symbol
from sbml_wrdef1.exporter.formulas.latex_text import comment, escaped
from sbml_wrdef1.exporter.formulas.symbolic import expression
from tests.exporter.figures.networks.pictures import EDELSTEIN
from tests.exporter.report.latex.reading import definitions, read, rows

A, B, C, S, P, K, V, k, x = sympy.symbols("A B C S P K V k x")


def report(model, **options):
    return analyze(model, steady_states=False, **options)


def test_a_network_has_a_row_for_each_reaction_or_reversible_pair():
    latex = report("E + S <-> C, C -> E + P, 2 P -> 0").network.to_latex()
    assert latex.startswith("\\begin{align*}\n% sbml-wrdef1 LaTeX, version 1.")
    assert set(rows(latex)) == {
        r"E + S &\rightleftharpoons C",
        r"C &\longrightarrow E + P",
        r"2\,P &\longrightarrow 0",
    }


def mass_action(latex):
    """The equations that a reader gets from the arrows and the rate constants."""
    constants, sides = definitions(latex), {}
    arrow = r"(.*) &(?:\\xrightarrow\{(\S+)\}|\\underset\{(\S+)\}\{\\overset\{(\S+?\})\}\S+) (.*)"
    for found in filter(None, (re.fullmatch(arrow, row) for row in rows(latex))):
        left, right = read(found[1]), read(found[5])
        for name, source, target in (found[2] or found[4], left, right), (found[3], right, left):
            powers = [y ** source.coeff(y) for y in source.free_symbols]
            for y in (target - source).free_symbols if name else ():
                change = (target - source).coeff(y) * constants[name] * sympy.Mul(*powers)
                sides[y] = sympy.expand(sides.get(y, 0) + change)
    return sides


def test_a_realization_read_from_the_page_has_the_equations_and_its_condition():
    realization = realize("x' = 6 + x - k*x + 6*x^2 - x^3; k = 12")
    side = 6 + x - k * x + 6 * x**2 - x**3
    assert mass_action(realization.to_latex()) == {x: side}
    assert r"&\text{if } k > 1" in rows(realization.to_latex())
    assert mass_action(realization.to_latex(numeric=True)) == {x: side.subs(k, 12)}
    assert "if" not in realization.to_latex(numeric=True).split()


def test_one_way_arrows_have_their_own_constants():
    assert mass_action(realize("x' = 1 + x - x^2").to_latex()) == {x: 1 + x - x**2}


def test_a_change_of_time_is_shown_with_its_denominator():
    model = "x' = k - V*x/(K + x); k = 1; V = 3; K = 2"
    latex = realize(model, kind="deficiency-zero", up_to="time").to_latex()
    assert r"\frac{dx_i}{dt} &= \frac{f_i(x)}{\Delta(x)}" in rows(latex)
    latex = latex.replace(r"\frac{dx_i}{dt} &=", "")
    side = mass_action(latex)[x] / definitions(latex)[r"\Delta(x)"]
    assert sympy.cancel(side - (k - V * x / (K + x))) == 0


def test_a_scaling_is_shown_with_its_factors():
    model = "A' = -A + 6*B^2; B' = A - 6*B^2"
    latex = realize(model, kind="deficiency-zero", up_to="scaling").to_latex()
    assert r"\frac{dx_i}{dt} &= \gamma_i\,f_i(x)" in rows(latex)
    latex = latex.replace(r"\frac{dx_i}{dt} &=", "")
    sides = {y: definitions(latex)[rf"\gamma_{{{y}}}"] * f for y, f in mass_action(latex).items()}
    assert {y: sympy.expand(f) for y, f in sides.items()} == {A: 6 * B**2 - A, B: A - 6 * B**2}


def test_matrices_come_with_the_equations_in_numbers():
    latex = matrices(EDELSTEIN).to_latex()
    assert definitions(latex)[r"\frac{dB}{dt}"] == -B / 5 + 2 * C - A * B
    assert r"W & A & B & C & A\,B & A^{2} \\ \hline" in latex
    assert "A & 8.5 & 0 & 1 & -1 & -1" in rows(latex)


def test_a_long_equation_is_broken_and_loses_no_term():
    side = sum((-1) ** n * (n + 2) * x**n for n in range(40))
    latex = matrices({x: side}).to_latex()
    assert definitions(latex)[r"\frac{dx}{dt}"] == side
    assert latex.count(r"&\quad") > 2
    assert sum(row.count("&") for row in rows(latex) if row.startswith("W &")) == 40


def test_polynomial_equations_keep_their_parameters_and_assumptions():
    latex = report("x' = k*x - (K + V)*x^2; k = 1; K = 2; V = 3", values={"k": 4}).to_latex()
    assert definitions(latex) == {r"\frac{dx}{dt}": k * x - (K + V) * x**2}
    assert re.search(r"\\text\{.*\bk\b.*4", latex)


def test_rational_laws_stand_as_the_model_has_them_with_their_rules():
    model = """compartment c = 2; species S in c, P in c
    J1: S => 2 P; c*V*S/(K + S); J2: P => S; k*P; V := 3*k; K = 1; k = 1"""
    c, first, second = sympy.symbols("c nu_J1 nu_J2")
    assert definitions(report(model).to_latex()) == {
        r"\frac{d(c\,S)}{dt}": second - first,
        r"\frac{d(c\,P)}{dt}": 2 * first - second,
        r"\nu_{J_{1}}": c * V * S / (K + S),
        r"\nu_{J_{2}}": k * P,
        "V": 3 * k,
    }


def test_a_function_that_a_law_calls_is_defined():
    model = "function hill(s, h)\n s^h/(1 + s^h)\nend\nx' = hill(x, 2) - x; x = 1"
    shown = rows(report(model).to_latex())
    assert r"\frac{dx}{dt} &= \operatorname{hill}\left(x, 2\right) - x" in shown
    assert r"&\operatorname{hill}\left(s, h\right) = \frac{s^{h}}{1 + s^{h}}" in shown


def test_the_compartment_that_antimony_made_up_stays_out():
    saturating = "J1: S => P; V*S/(K + S); V = 1; K = 2"
    binding = "A + B -> C; k*A*B - K*C; k = 1; K = 2"
    assert definitions(report(saturating).to_latex())[r"\frac{dP}{dt}"] == sympy.Symbol("nu_J1")
    assert definitions(report(binding).to_latex())[r"\frac{dC}{dt}"] == k * A * B - K * C
    assert "default" not in realize(binding, kind="deficiency-zero").to_latex()


def test_a_call_with_many_arguments_is_broken_between_them():
    names = [f"parameter_number_{i}" for i in range(9)]
    pieces = breaks.terms(("times", "cell", ("call", "f", *names)))
    assert [re.sub(r"\D", "", piece) for piece in pieces] == ["", *"012345678"]
    assert not any(r"\left" in piece for piece in pieces)


def test_events_are_named_beside_the_equations():
    assert "between the model's events" in report("x' = -x; x = 2; at x < 1: x = 2").to_latex()


def test_a_reaction_without_a_law_gives_an_error_that_names_it():
    with pytest.raises(UnsupportedError, match="J2"):
        report("J1: A => B; A; J2: B => A; ; A = 1; B = 1").to_latex()


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice(["x", "k1", "K_m", "cell", fmpq(2), fmpq(-1), fmpq(-3, 7), fmpq(1, 4)])
    operator = rng.choice(["plus", "minus", "times", "times", "divide", "power"])
    counts = {"plus": (2, 3), "minus": (1, 2), "times": (2, 3), "divide": (2,), "power": (1,)}
    parts = [random_formula(rng, rng.randrange(depth)) for _ in range(rng.choice(counts[operator]))]
    return (operator, *parts, *[fmpq(rng.choice([-1, -1, 2, -2]))] * (operator == "power"))


@pytest.mark.parametrize("room", [2, 12, 1000])
def test_a_formula_read_from_the_page_has_its_value_wherever_it_is_broken(room, monkeypatch):
    monkeypatch.setattr(breaks, "_WIDEST_PIECE", room)
    monkeypatch.setattr(breaks, "_WIDEST_FRACTION", room)
    rng, compared = random.Random(1), 0
    values = dict(zip(sympy.symbols("x k1 K_m cell"), (3, 5, 11, 17), strict=True))
    for tree in (random_formula(rng, 3) for _ in range(300)):
        if (expected := expression(tree).subs(values)).is_Rational:
            math = " ".join(breaks.terms(tree))
            assert read(math).subs(values) == expected, math
            compared += 1
    assert compared > 250


def test_a_power_of_minus_one_and_a_factor_of_minus_one_are_written_as_people_do():
    rest = ("plus", fmpq(1), ("times", fmpq(-1), "M"))
    assert formula(("times", "V", ("power", rest, fmpq(-1)))) == r"\frac{V}{1 - M}"


def test_different_ids_look_different():
    ids = ["k1", "k_1", "k01", "K1", "e", "t", "ab", "a_b", "pi"]
    constants = [formula((name,)) for name in ("exponentiale", "time", "pi")]
    assert len({*map(symbol, ids), *constants}) == len(ids) + 3


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\input{x}", r"\ensuremath{\backslash}input\ensuremath{\{}x\ensuremath{\}}"),
        ("50% of $a_1 & #2", r"50\% of \$a\_1 \& \#2"),
        ("^^5c", r"\textasciicircum{}\textasciicircum{}5c"),
        ("a\n\nb", "a  b"),
        ("NF-κB in Schlögl", r"NF-\ensuremath{\kappa}B in Schl\"{o}gl"),
        ("酵", "{[}U+9175{]}"),
        ("\N{FULLWIDTH REVERSE SOLIDUS}x", r"\ensuremath{\backslash}x"),
    ],
)
def test_text_stays_text(text, expected):
    assert escaped(text) == expected


def test_a_comment_stays_on_its_line():
    assert comment("a\r\\bye\n\u2028b") == r"% a \bye b"
