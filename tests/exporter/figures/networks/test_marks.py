import pytest

from sbml_wrdef1 import analyze, draw
from sbml_wrdef1.exporter.report.html import parts
from tests.exporter.figures.networks.pictures import (
    EDELSTEIN,
    MODELS,
    antimony,
    place,
    ring,
    seen,
    words,
)

RUNAWAY = MODELS / "runaway.xml"
ENZYME_CYCLE = """
bind: E + S -> C; E*S - C; make: C => E + P; C
rebind: F + P -> D; F*P - D; unmake: D => F + S; D"""


def marked(drawing):
    """The complexes with a double frame, and the dashed arrows: what grey print still shows."""
    nodes, edges = seen(drawing)
    dashed = [e for e in edges if e.get("style") == "dashed"]
    return (
        {node["label"] for node in nodes if node.get("peripheries") == "2"},
        {(edge["tail"]["label"], edge["head"]["label"]) for edge in dashed},
    )


def text(drawing):
    return " ".join(words(drawing.to_svg()))


def reason(model, verdict="weakly_reversible"):
    return getattr(analyze(model, steady_states=False), verdict).reason


def test_a_step_that_nothing_undoes_is_marked_and_explained():
    """In x' = x^2 - x nothing lies below the complex X, so no cycle can hold its decay."""
    drawing = draw(RUNAWAY)
    assert marked(drawing) == ({"X"}, {("X", "0")})
    assert "Double frame: the complex at fault, X." in text(drawing)
    assert "Thick dashes: the reaction decay" in text(drawing)
    assert reason(RUNAWAY).message in text(drawing)


def test_the_reason_says_for_which_values_it_holds():
    assert "for all positive parameter values" in text(draw(RUNAWAY))
    only_now = "J: -> X; 1 - a*X; K: X => 2 X; b*X; a = 1; b = 2"
    assert "At the current values, no weakly reversible" in text(draw(only_now))


def test_the_unbinding_from_the_same_complex_is_not_blamed():
    assert marked(draw(ENZYME_CYCLE)) in [({"C"}, {("C", "E + P")}), ({"D"}, {("D", "F + S")})]


def test_a_drain_is_marked_and_no_complex():
    model = "swap: A -> B; A - B; leak: B => ; B^2"
    assert reason(model).kind == "no-positive-kernel"
    assert marked(draw(model)) == (set(), {("B", "0")})


def test_only_the_direction_at_fault_is_marked():
    """x' = 1 + x: the outflow of J pulls the other way, and is outweighed."""
    assert marked(draw("J: -> X; 1 - X; K: X => 2 X; 2*X"))[1] == {("0", "X"), ("X", "2 X")}


def test_a_reaction_with_a_negative_law_is_marked_the_way_it_runs():
    assert marked(draw("J: 3 X -> 2 X; -X^2; K: -> X; 1 - X"))[1] == {("2 X", "3 X")}


def test_a_fault_in_a_rate_rule_is_named_as_it_has_no_arrow():
    drawing = draw("A -> B; A - B; y' = 1; y = 0")
    assert marked(drawing) == (set(), set())
    assert "no arrow to mark: the equation of y" in text(drawing)


def test_a_count_of_dimensions_marks_nothing_and_says_so():
    model = "; ".join(f"{n} X -> {n + 1} X; X^{n} - {n + 2}*X^{n + 1}" for n in range(1, 7))
    assert reason(model, "deficiency_one").kind == "kernel-dimension"
    assert marked(draw(model)) == (set(), set())
    assert "Nothing is marked" in text(draw(model))
    assert "of deficiency one has these equations" in text(draw(model))


@pytest.mark.parametrize(
    "model",
    [EDELSTEIN, MODELS / "hidden.xml", "S => P; S/(1 + S)"],
    ids=["yes", "yes for another network", "not decided"],
)
def test_without_a_no_there_is_no_mark(model):
    assert draw(model).to_dot() == draw(model, marks=False).to_dot()


def test_the_marks_can_be_left_out():
    drawing = draw(RUNAWAY, marks=False)
    assert marked(drawing) == (set(), set())
    assert "fault" not in text(drawing)


def test_a_class_with_straight_arrows_keeps_its_mark():
    model = antimony(ring(20, 40) | {("X3", "waste")})
    assert marked(draw(model))[1] == {("X3", "waste")}


def test_in_the_plane_a_ring_surrounds_the_complex():
    drawing = draw("-> X; 1 - X; -> Y; 1 - Y; 2 Y => 3 Y; Y^2", plane=True)
    nodes = {node["name"]: node for node in seen(drawing)[0]}
    (name,) = (name.removesuffix("_mark") for name in nodes if name.endswith("_mark"))
    assert place(nodes[f"{name}_mark"]) == place(nodes[name])
    assert nodes[f"{name}_label"]["label"] == "2 Y"
    assert "Ring: the complex at fault, 2 Y." in text(drawing)


def test_the_page_and_the_notebook_show_the_marks_with_their_legend():
    report = analyze(RUNAWAY, steady_states=False)
    for html in report.to_html(), report._repr_html_():
        assert "stroke-dasharray" in html
        assert "Double frame: the complex at fault, X." in html


def test_a_page_with_too_many_classes_keeps_the_marked_one():
    pairs = "\n".join(f"A{i} -> B{i}; A{i} - B{i}" for i in range(parts.MAX_CLASSES + 5))
    page = analyze(f"{pairs}\nleak: Y => Z; Y", steady_states=False).to_html()
    assert "stroke-dasharray" in page
