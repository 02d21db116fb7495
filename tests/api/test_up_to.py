"""`up_to` and `groups` in the API, the commands, pictures and the report's section."""

import json
import pickle
import subprocess
import sys
from dataclasses import replace

import pytest

from sbml_wrdef1 import InputError, NoRealizationError, UnsupportedError, draw, realize, verify
from sbml_wrdef1.analysis.questions import analyze_model
from sbml_wrdef1.analysis.realizations.up_to.best import best_up_to
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.exporter.report.sections.up_to import SECTION
from sbml_wrdef1.exporter.report.text import as_text
from sbml_wrdef1.exporter.report.whole_report import report_lines, summaries

BOTH = "a' = k*(b^2 - a)/(K + a); b' = k*(a - b^2)/(K + a); k = 3; K = 5; a = 1; b = 2"
ASKED = {"kind": "deficiency-zero", "up_to": "scaling,time"}


def command(*arguments):
    run = [sys.executable, "-m", "sbml_wrdef1", *map(str, arguments)]
    return subprocess.run(run, capture_output=True, text=True)


def words(text):
    return " ".join(text.split())


def test_json_always_has_a_scaling_and_a_denominator():
    plain = realize("x' = 1 - x", kind="deficiency-zero").to_dict()
    assert (plain["scaling"], plain["denominator"], plain["up_to"]) == ({"x": "1"}, None, [])
    found = realize(BOTH, **ASKED).to_dict()
    assert (found["scaling"], found["denominator"]) == ({"a": "2", "b": "1"}, "K + a")
    numbers = realize(BOTH, numeric=True, **ASKED).to_dict()
    assert (numbers["denominator"], numbers["scaling_formulas"]) == ("5 + a", None)


def test_text_page_and_pictures_say_what_the_network_is_up_to():
    found = pickle.loads(pickle.dumps(realize(BOTH, **ASKED)))
    pictures = [draw(BOTH, plane=plane, **ASKED).to_dot() for plane in (False, True)]
    for shown in [str(found), found._repr_html_(), *pictures]:
        shown = words(shown.replace("\\l", " ").replace("\\n", " "))
        assert "up to scaling and a change of time" in shown
        assert "2 for a" in shown
        assert "D = K + a" in shown


def test_the_written_model_has_the_same_equations():
    assert verify(BOTH, realize(BOTH, **ASKED))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"up_to": "units"}, "takes scaling, time or scaling,time, not units"),
        ({"up_to": True}, "not True"),
        ({"up_to": "scaling", "kind": "sparse"}, "not available for the kind sparse"),
        ({"up_to": "scaling", "kind": "mass-action"}, 'mass-action takes only up_to="time"'),
    ],
)
def test_a_wrong_equivalence_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        realize(BOTH, **arguments)


def test_a_picture_up_to_something_needs_a_kind():
    with pytest.raises(InputError, match="Say which with `kind`"):
        draw(BOTH, up_to="time")


def test_a_refusal_names_what_would_work():
    with pytest.raises(UnsupportedError, match='use up_to="scaling,time"'):
        realize(BOTH, kind="deficiency-zero")
    with pytest.raises(NoRealizationError, match=r"(?s)up to a change of time\..*scaling,time"):
        realize(BOTH, kind="deficiency-zero", up_to="time")
    with pytest.raises(UnsupportedError, match='use kind="mass-action", up_to="time"'):
        realize("x' = x/(1 + x)")
    with pytest.raises(UnsupportedError, match="clears only denominators"):
        realize("x' = 1 - exp(x)", up_to="time")


def test_the_command_names_no_groups_where_there_is_a_conservation_law(tmp_path):
    out = tmp_path / "out.xml"
    asked = ["realize", BOTH, "--as", "deficiency-zero", "--up-to", "time,scaling", "-o", out]
    grouped = command(*asked, "--json")
    assert json.loads(grouped.stdout)["up_to"] == ["scaling", "time"]
    assert "--no-groups" in grouped.stderr
    assert "listOfGroups" in out.read_text()
    assert "--no-groups" not in command(*asked, "--no-groups").stderr
    assert "listOfGroups" not in out.read_text()


def section_of(source):
    model = read(source, {})
    return replace(analyze_model(model), up_to=best_up_to(model))


def test_the_section_of_a_yes():
    analysis = section_of(BOTH)
    assert "of deficiency zero" in " ".join(summaries(analysis))
    assert "Deficiency Zero Theorem" in words(as_text(SECTION.text(analysis)))
    assert "D = K + a" in " ".join(SECTION.note(analysis))
    assert SECTION.cells(analysis) == {"up_to": "deficiency-zero up to scaling,time"}
    assert SECTION.json(analysis)["up_to"]["scaling"] == {"a": "2", "b": "1"}


def test_the_section_keeps_a_no_apart_from_not_decided():
    no, unknown = section_of("x' = x - x*y; y' = x*y - y"), section_of("x' = 1 - x/(3 - x)")
    assert [SECTION.json(a)["up_to"]["exists"] for a in (no, unknown)] == [False, None]
    assert [SECTION.cells(a)["up_to"] for a in (no, unknown)] == ["none", None]
    assert "not decided" in words(as_text(report_lines(unknown, full=True)))
    assert "no weakly reversible" not in words(as_text(report_lines(unknown, full=True)))
