"""The report as a modeller reads it."""

import re
import subprocess
import sys

import pytest
from flint import fmpq

from sbml_wrdef1 import analyze, annotate, realize, steady_states
from sbml_wrdef1.crn.notation import show_rounded
from sbml_wrdef1.exporter.report.text import Line, lay_out
from tests.exporter.figures.networks.pictures import EDELSTEIN, MODELS

# A cycle of three Michaelis-Menten steps.
ENZYMES = "v1: A -> B; A/(1 + A); v2: B -> C; B/(2 + B); v3: C -> A; C/(3 + C); A = 1; B = 1; C = 1"
# Type II, and injective: it never has two positive steady states.
SINGLE = "J1: A + B -> 2 A; A*B - A^2; J2: A -> ; A - 2; J3: B -> ; 3*B - 1; A = 1; B = 1"
PULSED = "J: A -> B; A - B; at time > 1: A = 2; A = 1; B = 0"
BINDING = "J: A + B -> C; k1*A*B - k2*C; A = 1; B = 1; C = 0; k1 = 1; k2 = 2"
# With a compartment that is not named, so that Antimony makes one up.
UNNAMED = (
    "species A, B, C; J1: A + B -> C; k1*A*B - k2*C; J2: C -> A + B; k3*C; "
    "A = 1; B = 1; C = 0; k1 = 1; k2 = 2; k3 = 3; A is 'enzyme'"
).replace("'", '"')


def words(result):
    return " ".join(str(result).split())


def opening(result):
    return words(str(result).split("\n\n")[1])


def test_the_answer_comes_first():
    text = opening(analyze(EDELSTEIN))
    in_order = [
        "From its initial values the model settles",
        "exactly three positive steady states: two stable and one unstable.",
        "It is a switch",
        "no species dies out",
        "stable limit cycle",
        "a weakly reversible realization of deficiency one, Type II.",
    ]
    places = [text.index(words) for words in in_order]
    assert places == [0, *sorted(places[1:])]


def test_uniqueness_is_claimed_of_positive_states_only():
    # It has two stable states, but one of them is zero.
    report = analyze("x' = x^2 - x; x = 0.5")
    assert "It cannot switch between positive steady states" in opening(report)
    assert "cannot be a switch" not in words(report)


def test_a_condition_stands_beside_its_claim():
    repressed = "x' = 1/(1 + x^n) - x; n = 2; x = 1"
    assert "give it two, as long as n = 2." in opening(steady_states(repressed))


def test_type_two_says_which_case_it_is():
    assert "Type II. As shown above, several positive" in words(analyze(EDELSTEIN))
    assert "Type II. As shown above, at most one positive" in words(analyze(SINGLE))
    unasked = words(analyze(SINGLE, steady_states=False))
    assert "Whether there are several is not decided." in unasked


def test_laws_with_a_denominator_share_a_sentence_and_hide_no_answer():
    report = analyze(ENZYMES)
    assert "exactly one positive steady state" in opening(report)
    for text in words(report), report.to_html(), annotate(ENZYMES).decode().split("<findings")[0]:
        assert "Not decided" not in text
        assert text.count("The laws of v1, v2, v3 have a denominator") == 1
        assert "divides by" not in text


def test_other_laws_get_one_example():
    text = words(analyze("v1: A -> B; exp(A); v2: B -> A; exp(B); A = 1; B = 1"))
    assert text.count("not polynomial") == 1
    assert "that concerns v1, v2" in text


def test_a_long_denominator_is_named_by_its_variables():
    terms = " + ".join(f"{n}*x^{n}" for n in range(2, 20))
    report = analyze(f"x' = 1 - x/(1 - 900*x + {terms})", steady_states=False)
    assert "The denominator in x has a negative term" in words(report)


def test_robustness_is_not_claimed_against_a_variable_that_is_held():
    model = "J1: A + B + E -> 2 B + E; A*B*E; J2: B -> A; B; A = 3; B = 1; E = 2"
    assert "robustness). It may depend on E." in words(steady_states(model))


def test_shared_advice_is_given_once():
    text = words(analyze("v1: A -> B; A*time; v2: B -> A; B*time^2; A = 1; B = 1"))
    assert "What stands in the way - Reaction v1" in text
    assert "- Reaction v2" in text
    assert text.count("freeze_time") == 1


def test_an_event_does_not_make_a_model_not_polynomial():
    report = analyze(PULSED)
    assert opening(report).startswith("Not decided: events change the model during a run. To leave")
    assert "polynomial" not in words(report) + report.to_html()


def test_deficiency_zero_needs_no_word_on_deficiency_one():
    report = analyze(BINDING)
    assert report.deficiency_one.exists is False
    assert "deficiency one" not in (words(report) + report.to_html()).lower()


@pytest.mark.parametrize(
    ("model", "blamed"),
    [
        (
            "bind: S + E -> C; S*E - C; cat: C -> P + E; C; back: P -> S; P",
            "Nothing can undo reaction back (P -> S)",
        ),
        ("x' = x^2 - x", "The term in x"),
    ],
)
def test_a_reason_names_the_step_and_the_json_keeps_the_geometry(model, blamed):
    reason = analyze(model, steady_states=False).to_dict()["weakly_reversible"]["reason"]
    assert reason["message"].startswith(blamed)
    assert reason["kind"] == "points-outward"
    assert set(reason["witness"]) == {"complex", "weights"}


def test_a_reaction_that_can_be_undone_is_not_blamed():
    message = analyze("J1: A -> B; A - B; J2: B -> 2 B; B^2; J3: A -> ; A").weakly_reversible.reason
    assert "J1" not in str(message)


def test_answers_about_different_variables_say_so():
    text = words(analyze("x' = 1 - x; z' = x; x = 1; z = 0"))
    assert "That is without z" in text
    assert "no weakly reversible realization. That is for the whole model, including z." in text


@pytest.mark.parametrize("path", sorted(MODELS.glob("*.xml")), ids=lambda path: path.stem)
def test_no_jargon_and_no_long_fraction(path):
    text = words(analyze(path, steady_states=False))
    assert not re.search(r"flag \d|\(Boros\)|compatibility|hull|kernel|\d{3}/\d{2}", text)


def test_a_long_fraction_is_a_decimal_and_the_json_is_exact():
    report = analyze("x' = 492580/647 - x", steady_states=False)
    assert "~761.329" in words(report)
    rates = {reaction["rate"] for reaction in report.to_dict()["deficiency_zero"]["reactions"]}
    assert rates == {"492580/647", "1"}


@pytest.mark.parametrize(
    ("number", "shown"),
    [
        (10 + fmpq(1, 3**40), "~10"),
        (fmpq(10**7, 3), "~3.33333e6"),
        (fmpq(1, 3000), "~0.000333333"),
        (fmpq(1, 3 * 10**7), "~3.33333e-8"),
        (fmpq(2, 3), "2/3"),
    ],
)
def test_rounded_numbers(number, shown):
    assert show_rounded(number) == shown


def test_no_totals_are_spoken_of_where_nothing_is_conserved():
    assert "totals" not in words(analyze("x' = x^2 - x; x = 0.5"))
    assert "no parameter values or totals give it two" in opening(analyze(BINDING))


def test_a_switch_between_states_that_are_not_positive():
    rivals = "x' = x*(1 - x - 2*y); y' = y*(1 - y - 2*x); x = 0.5; y = 0.2"
    assert "two stable steady states, neither of them positive" in opening(steady_states(rivals))


def test_each_term_is_explained_once():
    report = analyze(EDELSTEIN, full=True)
    for text in words(report), report.to_html():
        for start in "A realization is", "A complex is", "Weakly reversible means":
            assert text.count(start) == 1


def test_a_model_without_a_name_is_titled_by_its_variables():
    for model in "A + B <-> C", UNNAMED:
        assert str(analyze(model, steady_states=False)).startswith("Model of A, B, C\n")


def test_a_model_from_tellurium_is_not_titled_main():
    sbml = re.sub(r"<model [^>]*>", '<model id="__main">', EDELSTEIN.read_text())
    assert str(analyze(sbml, steady_states=False)).startswith("Model of A, B, C\n")


def test_the_compartment_that_antimony_made_up_is_not_shown():
    report = analyze(UNNAMED)
    assert "default_compartment" in str(report.to_dict())
    shown = words(report) + report.to_html() + words(realize(UNNAMED, kind="deficiency-zero"))
    assert "default_compartment" not in shown
    resized = analyze(UNNAMED, values={"default_compartment": 2}, steady_states=False)
    assert "k1/default_compartment" in words(resized)


def test_a_concentration_is_in_brackets():
    model = "compartment c = 2; species M in c = 0.5; J: -> M; c*((1 - M)/(2 - M) - M)"
    assert re.search(r"with \[M\] < \d", opening(steady_states(model)))


@pytest.mark.parametrize("width", [30, 40, 60])
def test_a_narrow_screen_loses_no_number(width):
    lines = analyze(EDELSTEIN)._lines()
    rows = [row for row, _ in lay_out(lines, width)]
    assert max(map(len, rows)) <= width
    wide = " ".join(row for row, _ in lay_out(lines))
    assert re.findall(r"\d+\.\d+", " ".join(rows)) == re.findall(r"\d+\.\d+", wide)


def test_a_command_stays_on_one_row():
    command = "sbml-wrdef1 steady-states MODEL --witness OUT.xml"
    line = Line(f"There is more to be found. To search longer, run: {command}")
    assert [row for row, _ in lay_out([line], 70)][1] == command


def test_a_report_without_steady_states_does_not_load_them():
    script = (
        "import sys; from sbml_wrdef1.api.analysis import analyze;"
        "report = analyze(sys.argv[1], steady_states=False); str(report), report.to_dict();"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script, BINDING], text=True).split()
    assert "sbml_wrdef1.exporter.report.whole_report" in loaded
    unwanted = "exporter.steady_states", "api.steady_state_results", "analysis.steady_states.answer"
    assert not {f"sbml_wrdef1.{name}" for name in unwanted} & set(loaded)


def test_the_words_for_steady_states_load_on_their_own():
    module = "sbml_wrdef1.exporter.report.steady_states.evidence"
    subprocess.run([sys.executable, "-c", f"import {module}"], check=True)
