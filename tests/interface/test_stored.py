"""Files that each release wrote for the models in models/. They are never regenerated."""

import csv
import json
import re
import shutil
from pathlib import Path

import pygraphviz
import pytest
import z3
from lxml import etree, html

import sbml_wrdef1 as wr
from sbml_wrdef1.batch.row import COLUMNS
from sbml_wrdef1.batch.table import Table
from tests.exporter.figures.networks.test_tikz import graph
from tests.exporter.report.html.test_content import all_said, rows
from tests.exporter.report.latex import reading

STORED = Path(__file__).with_name("stored")
MODELS = Path(__file__).parents[2] / "models"
EDELSTEIN = MODELS / "edelstein.xml"
PROSE = ("message", "steady_states", "notes")
BRUSSELATOR = "x' = a - (b + 1)*x + x^2*y; y' = b*x - x^2*y; a = 1; b = 1; x = 1; y = 1"


def stored(pattern):
    """Run a test on the file of this name from each release that has one."""
    paths = sorted(STORED.glob(f"*/{pattern}"))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parent.name}/{p.name}")


def assert_contains(new, old, where=""):
    if isinstance(old, dict):
        for key in old.keys() - PROSE:
            assert_contains(new[key], old[key], f"{where}.{key}")
    elif isinstance(old, list):
        for new_item, old_item in zip(new, old, strict=True):
            assert_contains(new_item, old_item, f"{where}[]")
    else:
        assert new == (pytest.approx(old) if isinstance(old, float) else old), where


def table(path):
    with path.open(newline="") as lines:
        return list(csv.DictReader(lines))


@stored("*.json")
def test_new_json_has_every_key_and_value_of_the_stored(path):
    command = getattr(wr, path.stem.replace("-", "_"))
    models = [EDELSTEIN, MODELS / "schloegl.xml"] if path.stem == "verify" else [EDELSTEIN]
    assert_contains(command(*models).to_dict(), json.loads(path.read_text()))


@stored("matrices.json")
def test_stored_matrices_open_as_a_model(path):
    matrices = json.loads(path.read_text())
    assert wr.verify(matrices, EDELSTEIN).equivalent
    assert wr.analyze(matrices, steady_states=False).deficiency_one.type == "II"


@stored("annotated.xml")
def test_an_annotation_is_read_whole_and_can_be_replaced(path, tmp_path):
    annotation = wr.read_annotation(path)
    assert (annotation.version, annotation.tool) == (1, f"sbml-wrdef1 {path.parent.name}")
    assert annotation.findings == json.loads(etree.parse(path).findtext(".//{*}findings"))
    assert not annotation.changed
    assert_contains(wr.analyze(path).to_dict(), annotation.findings)
    wr.annotate(path, tmp_path / "again.xml")
    wr.annotate(EDELSTEIN, tmp_path / "new.xml")
    assert (tmp_path / "again.xml").read_bytes() == (tmp_path / "new.xml").read_bytes()


@stored("realized.*")
def test_a_realized_model_has_the_equations_and_the_parameters_of_its_source(path):
    assert wr.verify(path, EDELSTEIN).equivalent
    changed = wr.matrices(path, values={"k1": 3}).to_dict()["W"]
    assert changed == wr.matrices(EDELSTEIN, values={"k1": 3}).to_dict()["W"]
    assert changed[0][0] == "3"


@stored("realized_up_to_time.xml")
def test_a_realized_model_of_version_2_keeps_its_denominator(path):
    assert etree.parse(path).find(".//{*}realization").get("version") == "2"
    assert wr.verify(path, "dx/dt = 1 - 2*x/(1 + x)").equivalent
    assert not wr.verify(path, "dx/dt = 1 - x").equivalent


@stored("translated.xml")
def test_a_realized_model_of_version_3_has_the_equations_of_its_source(path):
    assert etree.parse(path).find(".//{*}realization").get("version") == "3"
    assert wr.verify(path, "S + E <-> C -> P + E, P + F <-> D -> S + F").equivalent
    assert wr.analyze(path, steady_states=False).network.deficiency == 0


@stored("scan_long_run.csv")
def test_a_scan_table_of_version_3_is_read_with_the_long_run(path):
    switch, centre = Table(path, COLUMNS).earlier_rows()
    assert (switch.format, switch.fate, switch.persistent) == (3, "settles", "yes")
    assert centre.fate == "oscillates"
    assert centre.period > 6.28  # No Lotka–Volterra cycle is shorter than 2π at rates of 1.


@stored("scan.csv")
def test_a_scan_table_is_resumed_with_every_cell(path, tmp_path):
    folder, old = tmp_path / "models", table(path)
    folder.mkdir()
    for row in old:
        shutil.copy(MODELS / row["file"], folder)
    wr.scan(folder, shutil.copy(path, tmp_path), resume=True, jobs=1)
    new = table(tmp_path / path.name)
    assert list(new[0])[: len(old[0])] == list(old[0])
    for row in old:
        del row["fingerprint"], row["format"]  # They name the release that made the row.
    assert_contains(new, old)


@stored("page.html")
def test_a_page_needs_no_other_file_and_a_new_one_has_its_answers_and_tables(path):
    old, new = (
        html.fromstring(path.read_text("utf-8")),
        html.fromstring(wr.analyze(EDELSTEIN).to_html()),
    )
    version = "//meta[@name='sbml-wrdef1-report']/@content"
    assert old.xpath(version) == new.xpath(version) == ["1"]
    assert old.xpath("//@src | //@href") == ["data:,"]
    assert (
        all_said(old, "wr-answer")[:2]
        == all_said(new, "wr-answer")[:2]
        == ["✕ no", "✓ yes, Type II"]
    )
    assert ["1", "A → 2 A", "8.5", "k1"] in rows(old)
    assert [row for row in rows(old) if row not in rows(new)] == []
    assert all_said(old, "wr-equation") == all_said(new, "wr-equation") != []
    assert set(old.xpath("//div/@aria-label")) == set(new.xpath("//div/@aria-label")) != set()


@stored("drawing.dot")
def test_a_script_finds_the_same_graph_in_a_stored_drawing_and_in_a_new_one(path):
    def read(dot):
        graph = pygraphviz.AGraph(string=dot)
        arrows = {(a, a.attr["label"], b, b.attr["label"]) for a, b in graph.edges()}
        return dot.splitlines()[0], arrows, {cluster.name for cluster in graph.subgraphs()}

    old = read(path.read_text())
    assert all(old)
    assert read(wr.draw(EDELSTEIN, kind="deficiency-one").to_dot()) == old


@stored("drawing.tikz")
def test_a_tikz_picture_has_the_graph_and_the_styles_of_a_new_one(path):
    old, new = path.read_text(), wr.draw(EDELSTEIN, kind="deficiency-one").to_tikz()
    assert old.splitlines()[0] == new.splitlines()[0]
    assert graph(old) == graph(new)
    assert len(graph(old)[1]) == 6
    styles = re.compile(r"([\w ]+)/\.style")
    assert set(styles.findall(new)) >= set(styles.findall(old)) != set()


@stored("realization.tex")
def test_latex_has_the_reactions_and_the_constants_of_a_new_one(path):
    old, new = path.read_text(), wr.realize(EDELSTEIN).to_latex()
    assert "sbml-wrdef1 LaTeX, version 1." in new
    assert reading.rows(old)[:3] == reading.rows(new)[:3]
    assert reading.definitions(old) == reading.definitions(new)
    assert len(reading.definitions(old)) == 6


@stored("witness.xml")
def test_a_witness_has_the_states_that_its_note_lists(path):
    listed = re.findall(r"State \d \((\w+)\): \[A\] = ([\d.]+),", path.read_text())
    states = wr.steady_states(path).states
    assert [state.stable for state in states] == [word == "stable" for word, _ in listed]
    levels = [state.concentrations["A"] for state in states]
    assert levels == pytest.approx([float(level) for _, level in listed], rel=1e-5)
    assert len(levels) == 3


@stored("proof.smt2")
def test_every_check_of_a_proof_answers_unsat_in_a_stored_file_and_in_a_new_one(path, tmp_path):
    wr.steady_states(MODELS / "binding.xml", proof=tmp_path / path.name)
    old, new = path.read_text(), (tmp_path / path.name).read_text()
    assert old.splitlines()[0] == new.splitlines()[0]
    for proof in old, new:
        context = z3.Context()
        answers = z3.Z3_eval_smtlib2_string(context.ref(), proof).split()
        assert answers == ["unsat"] * proof.count("(check-sat)") != []


@stored("cycles.csv")
def test_a_table_of_cycles_has_the_columns_and_the_last_cycle_of_a_new_one(path, tmp_path):
    wr.steady_states(BRUSSELATOR, vary="b=1:3", cycles=True, plot=tmp_path / path.name)
    old, new = table(path), table(tmp_path / path.name)
    assert old[0].keys() <= new[0].keys()
    for key in "b", "period", "min(x)", "max(y)", "schema":
        assert float(new[-1][key]) == pytest.approx(float(old[-1][key]), 1e-3)


@stored("plane.csv")
def test_a_table_of_a_plane_has_the_columns_and_the_kinds_of_a_new_one(path, tmp_path):
    wr.steady_states(BRUSSELATOR, vary=["a=0.2:2", "b=0.5:3"], plot=tmp_path / path.name)
    old, new = table(path), table(tmp_path / path.name)
    assert old[0].keys() <= new[0].keys()
    assert {(r["kind"], r["schema"]) for r in old} == {(r["kind"], r["schema"]) for r in new}


@stored("diagram.csv")
def test_a_diagram_table_has_the_columns_and_the_folds_of_a_new_one(path, tmp_path):
    def folds(points):
        return sorted(float(point["k1"]) for point in points if point["bifurcation"] == "fold")

    wr.steady_states(EDELSTEIN, vary="k1=8:9", plot=tmp_path / path.name)
    old, new = table(path), table(tmp_path / path.name)
    assert old[0].keys() <= new[0].keys()
    assert {point["schema"] for point in old + new} == {"1"}
    assert folds(new) == pytest.approx(folds(old))
    assert len(folds(old)) == 2
