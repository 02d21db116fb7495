from dataclasses import replace

import pytest
from lxml import html

from sbml_wrdef1 import analyze, realize
from sbml_wrdef1.crn.results import Reason, Verdict
from sbml_wrdef1.exporter.report.html import parts
from sbml_wrdef1.exporter.report.html.pages import report_page
from tests.exporter.figures.networks.pictures import EDELSTEIN, MODELS, antimony, ring


def page(model, **options):
    return html.fromstring(analyze(model, **options).to_html())


def said(element):
    return " ".join(element.text_content().split())


def all_said(document, css_class):
    return [said(element) for element in document.find_class(css_class)]


def rows(document):
    return [[said(cell) for cell in row] for row in document.findall(".//tbody/tr")]


def test_edelstein():
    document = page(EDELSTEIN)
    assert document.xpath("//meta[@name='sbml-wrdef1-report']/@content") == ["1"]
    assert all_said(document, "wr-answer") == ["✕ no", "✓ yes, Type II"]
    assert ["1", "A → 2 A", "8.5", "k1"] in rows(document)
    assert ["2", "B → C", "0.2", "k6"] in rows(document)
    assert "dC/dt = 0.2·B − 2·C + A·B" in all_said(document, "wr-equation")
    assert "Valid for all positive parameter values." in said(document)
    assert "the model settles" in all_said(document, "wr-headline")[0]
    assert "exactly three positive steady states" in said(document)
    assert "not decided" not in said(document)
    assert "Whether there are several is not decided." in said(page(EDELSTEIN, steady_states=False))


def test_a_network_is_drawn_and_counted_once():
    document = page(EDELSTEIN)
    assert said(document).count("5 complexes") == 1
    assert len(document.find_class("wr-boxes")) == 1
    assert len(page(MODELS / "hidden.xml").find_class("wr-boxes")) == 2


def test_conditions_are_stated():
    assert "Valid while k2 > k1." in said(page(MODELS / "net-decay.xml"))


def test_a_no_has_its_reason_and_no_rates():
    report = analyze(MODELS / "lotka-volterra.xml")
    document = html.fromstring(report.to_html())
    assert report.deficiency_one.reason.message in said(document)
    assert "This holds for all positive parameter values." in said(document)
    assert all_said(document, "wr-answer") == ["✕ no"]
    assert not document.find_class("wr-rates")


def test_obstacles_have_element_formula_and_option():
    document = page("v3: S => P; S*time")
    (obstacle,) = document.find_class("wr-obstacle")
    assert "Reaction v3" in said(obstacle)
    assert [said(code) for code in obstacle.xpath(".//code")] == ["S*time"]
    assert said(document).count("--freeze-time T") == 1
    assert "wr-open" in document.find_class("wr-verdict")[0].classes
    assert not document.find_class("wr-no")
    assert len(document.findall(".//svg")) == 1


def test_a_limit_is_not_a_no():
    undecided = Verdict("deficiency-one", None, reason=Reason("limit", "Out of time."))
    analysis = replace(analyze(EDELSTEIN)._analysis, deficiency_one=undecided)
    document = html.fromstring(report_page(analysis))
    assert "wr-open" in document.find_class("wr-verdict")[0].classes
    assert all_said(document, "wr-answer") == ["✕ no", "? not decided", "✓ yes"]
    assert "Out of time." in said(document)


def test_all_realizations_are_shown():
    tables = page(MODELS / "two-ways.xml", all=True).find_class("wr-rates")
    assert sorted(sorted(row[1] for row in rows(table)) for table in tables) == [
        ["0 → 2 X", "2 X → 0", "3 X → X", "X → 3 X"],
        ["0 → 3 X", "2 X → X", "3 X → 0", "X → 2 X"],
    ]


def test_deficiency_zero_comes_before_type_one():
    headings = [said(h) for h in page(MODELS / "extra-complex.xml").xpath("//h2 | //h3")]
    zero = headings.index("Deficiency-zero realization")
    assert headings.index("Deficiency-one realization, Type I") > zero
    assert "In the plane" in headings


def test_assumptions_are_in_page_and_fragment():
    model = "A -> B; A - B; at time > 1: A = 2"
    realization = realize(model, kind="deficiency-zero", numeric=True, ignore_events=True)
    fragment = html.fromstring(realization._repr_html_())
    for document, option in (
        (page(model, ignore_events=True), "--ignore-events"),
        (fragment, "ignore_events=True"),
    ):
        assert option in all_said(document, "wr-special")[0]
        assert [row[1:3] for row in rows(document)] == [["A → B", "1"], ["B → A", "1"]]


def test_what_is_left_out_is_counted():
    pairs = {reaction for i in range(50) for reaction in ring(2, prefix=f"P{i}_")}
    document = page(antimony(pairs | ring(1_000, prefix="A")))
    assert "1,000 complexes, 1,000 reactions. Too large" in all_said(document, "wr-undrawn")[0]
    assert len(rows(document)) == 1_000
    for rest in "11 linkage classes", "100 reactions", "100 equations":
        assert f"Left out here: {rest}." in said(document)


@pytest.mark.parametrize(
    ("formula", "typeset"),
    [
        ("-2*A^2 - 1e-7*B", "−2·A<sup>2</sup> − 1e-7·B"),
        ("x^(-1/3)*y^0.5 + x^1e-7", "x<sup>−1/3</sup>·y<sup>0.5</sup> + x<sup>1e-7</sup>"),
        ("2^ln(k)", "2^ln(k)"),
        ("a <= b && c < d", "a ≤ b &amp;&amp; c &lt; d"),
    ],
)
def test_typesetting_keeps_the_meaning(formula, typeset):
    assert str(parts.typeset(formula)).replace("<wbr>", "") == typeset


def test_a_long_formula_is_cut_between_numbers():
    shown = parts.typeset(" + ".join(["1234567"] * 1_000))
    assert shown.endswith("(cut short)")
    assert set(shown.removesuffix("(cut short)").split()) == {"1234567", "+", "…"}
