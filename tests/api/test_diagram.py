"""`Diagram`: what is written, and what is refused."""

import csv
import io
import json
import os
import pickle
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import matplotlib
import pandas
import pytest
from lxml import etree
from matplotlib.figure import Figure

from sbml_wrdef1 import Diagram, InputError, UnsupportedError, analyze, steady_states
from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.api.vary import diagram_request, make_diagram
from sbml_wrdef1.crn.dynamics_obstacles import OUT_OF_TIME
from sbml_wrdef1.crn.steady_states import SteadyStateAnalysis

EDELSTEIN = Path(__file__).parents[2] / "models" / "edelstein.xml"


@pytest.fixture(scope="module")
def diagram():
    return steady_states(EDELSTEIN, vary="B=9:11.5").diagram


def texts(svg):
    return ["".join(element.itertext()) for element in etree.fromstring(svg).iter("{*}text")]


def test_the_table_and_the_summary_agree(diagram, tmp_path):
    frame = diagram.to_dataframe()
    assert list(frame)[:6] == ["branch", "B(0)", "total", "A", "B", "C"]
    assert list(frame["B"] + frame["C"]) == pytest.approx(list(frame["total"]))
    folds = frame[frame["bifurcation"] == "fold"].sort_values("B(0)")
    assert list(folds["A"]) == [fold["state"]["A"] for fold in diagram.folds]
    assert json.loads(json.dumps(diagram.to_dict(), allow_nan=False))["folds"] == diagram.folds
    diagram.write(tmp_path / "out.csv")
    stored = pandas.read_csv(tmp_path / "out.csv")
    assert list(stored["A"]) == pytest.approx(list(frame["A"]))
    assert set(stored["schema"]) == {1}
    assert pickle.loads(pickle.dumps(diagram)).to_dict() == diagram.to_dict()


def test_stable_is_solid_and_unstable_is_dashed(diagram):
    [axes] = diagram.to_figure().axes
    lines = [line for line in axes.lines if line.get_label().endswith("stable")]
    assert [(line.get_label(), line.is_dashed()) for line in lines] == [
        ("stable", False),
        ("unstable", True),
        ("stable", False),
    ]
    assert sorted(lines[1].get_xdata()[[0, -1]]) == [fold["value"] for fold in diagram.folds]
    assert any("numerical" in text for text in texts(diagram.to_svg()))


def test_a_lost_branch_is_marked_and_not_joined():
    lost = steady_states("x' = piecewise(1, p < 2, 3) - x; x = 1; p = 1", vary=("p", 0, 4)).diagram
    [axes] = lost.to_figure().axes
    curves = [line.get_ydata() for line in axes.lines if line.get_label() == "stable"]
    assert sorted({round(y) for y in curve}.pop() for curve in curves) == [1, 3]
    assert all(max(curve) - min(curve) < 1e-6 for curve in curves)
    assert "branch lost" in texts(lost.to_svg())
    assert "could not be followed past 2" in str(lost)


@pytest.mark.parametrize(
    ("ending", "start"), [("svg", b"<?xml"), ("PNG", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_pictures_have_a_version_and_ignore_the_users_settings(diagram, tmp_path, ending, start):
    path = tmp_path / f"out.{ending}"
    diagram.write(path)
    first = path.read_bytes()
    assert first.startswith(start)
    assert b"diagram format 1" in first
    with matplotlib.rc_context({"font.size": 30, "text.usetex": True, "savefig.bbox": "tight"}):
        diagram.write(path)
        assert matplotlib.rcParams["font.size"] == 30
    assert path.read_bytes() == first


def test_another_thread_keeps_its_settings_while_a_picture_is_drawn(diagram, monkeypatch):
    def read_and_change():
        matplotlib.rcParams["xtick.labelsize"] = 25
        return matplotlib.rcParams["font.size"]

    def savefig(*arguments, **keywords):
        with ThreadPoolExecutor() as user:
            sizes.append(user.submit(read_and_change).result())
        original(*arguments, **keywords)

    expected, sizes, original = diagram.to_svg(), [], Figure.savefig
    monkeypatch.setattr(Figure, "savefig", savefig)
    with matplotlib.rc_context({"font.size": 30}):
        assert diagram.to_svg() == expected
        assert (sizes, matplotlib.rcParams["xtick.labelsize"]) == ([30], 25)
    assert type(matplotlib.rcParams) is matplotlib.RcParams


# Where matplotlib-inline is not installed, Jupyter's backend is as unknown as the first of these.
@pytest.mark.slow
@pytest.mark.parametrize(("backend", "kept"), [("not-installed", False), ("pdf", True)])
def test_any_backend_gives_the_same_bytes_without_pyplot(diagram, tmp_path, backend, kept):
    code = (
        "import sys, sbml_wrdef1; sbml_wrdef1.steady_states(sys.argv[1], vary='B=9:11.5', "
        "plot=sys.argv[2]); assert 'matplotlib.pyplot' not in sys.modules; "
        f"import os, matplotlib; assert os.environ['MPLBACKEND'] == {backend!r}; "
        f"assert (matplotlib.rcParams._get('backend') == 'pdf') is {kept}"
    )
    command = [sys.executable, "-c", code, EDELSTEIN, tmp_path / "a.svg"]
    subprocess.run(command, check=True, env=os.environ | {"MPLBACKEND": backend})
    diagram.write(tmp_path / "b.svg")
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()


def test_inline_pictures_share_no_id_and_no_style(diagram):
    other = Diagram(replace(diagram._diagram, title="Another"))
    one, two = (set(re.findall(r' id="([^"]+)"', d.to_svg())) for d in (diagram, other))
    assert one
    assert one.isdisjoint(two)
    assert set(re.findall(r'(?:url\(|href=")#([\w-]+)', diagram.to_svg())) == one
    assert "<style" not in diagram.to_svg()


def test_text_from_the_model_stays_text(diagram):
    title, name = r"$\frac{$ <script>&", '=1+1;@A1,"x'
    raw = diagram._diagram
    odd = replace(raw, title=title, names=(name, "B", "C"), shown=(name,))
    hostile = Diagram(replace(odd, labels={**raw.labels, name: "$x_1$\x1b"}))
    assert {title, r"$x_1$\x1b"} <= set(texts(hostile.to_svg()))
    header = next(csv.reader(io.StringIO(hostile._content("out.csv").decode())))
    assert header[3] == "'=1+1_@A1,\"x"


def test_species_get_a_panel_each():
    shown = steady_states(EDELSTEIN, vary=("B", (9, 11)), species="C, A").diagram
    assert [axes.get_ylabel() for axes in shown.to_figure().axes] == ["C", "A"]
    assert "B" not in shown.to_dataframe()


def test_kholodenko_oscillates_between_two_hopf_points_of_a_local_parameter(data):
    diagram = steady_states(data / "biomodels/BIOMD0000000010.xml", vary="J0.V1=0.1:10").diagram
    onset, end = (point["value"] for point in diagram.hopf_points)
    assert onset < 2.5 < end
    for value, stable in [(onset * 0.999, True), (onset * 1.001, False), (end * 1.001, True)]:
        [state] = steady_states(
            data / "biomodels/BIOMD0000000010.xml", values={"J0.V1": value}
        ).states
        assert state.stable is stable


def test_columns_keep_apart_from_ids():
    frame = steady_states("stable' = branch - stable; branch = 1", vary="branch=1:2").diagram
    assert list(frame.to_dataframe())[:4] == ["branch.", "branch", "stable", "stable."]


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"vary": "kcta"}, "nearest names are: kcat"),
        ({"vary": "kcat", "species": "s"}, "nearest names are: S"),
        ({"vary": "kcat=1"}, "two ends"),
        ({"vary": "kcat=1:2:3"}, "two ends"),
        ({"vary": "kcat=a:2"}, "not a finite number"),
        ({"vary": "kcat=1/0:2"}, "not a finite number"),
        ({"vary": "kcat=2:1"}, "from low to high"),
        ({"vary": "kcat=1:inf"}, "finite"),
        ({"vary": "kcat=1:1e400"}, "at most 1e.100"),
        ({"vary": "kcat=nan:1"}, "finite"),
        ({"vary": "kcat=1:1.0000000000001"}, "too narrow"),
        ({"vary": "E=-1:1"}, "below zero"),
        ({"vary": "c=0:1"}, "above zero"),
        ({"vary": 3}, "Say what to vary"),
        ({"vary": "S"}, "in no conserved total"),
        ({"vary": "unused"}, "No rate and no conserved total"),
        ({"vary": "V"}, "assignment rule. Vary what the rule reads .kcat, E"),
        ({"vary": "kcat", "species": ["P"]}, "no rate reads it"),
        ({"vary": "kcat", "species": [1]}, "by their ids"),
    ],
)
def test_a_bad_request_is_named_and_the_output_survives(tmp_path, request_, message):
    model = (
        "compartment c = 1; species S in c, P in c, $E in c; -> S; 1; S -> P; V*S; V := kcat*E; "
        "kcat = 1; E = 1; S = 1; P = 0; unused = 1"
    )
    path = tmp_path / "out.svg"
    path.write_text("earlier")
    with pytest.raises(InputError, match=message):
        steady_states(model, plot=path, **request_)
    assert path.read_text() == "earlier"


def test_bad_outputs_are_refused(diagram, tmp_path):
    with pytest.raises(InputError, match=r"\.svg, \.png, \.pdf or \.csv"):
        diagram.write(tmp_path / "out.jpg")
    with pytest.raises(InputError, match="Cannot write"):
        steady_states(EDELSTEIN, vary="B", plot=tmp_path / "missing" / "out.png")
    assert not list(tmp_path.iterdir())


def test_at_the_time_limit_the_report_and_the_files_name_it(tmp_path):
    result = steady_states(EDELSTEIN, vary="B", plot=tmp_path / "out.svg", time_limit=1e-9)
    assert result.to_dict()["diagram"]["limit"] == "time"
    assert "no branch was traced" in str(result.diagram)
    assert "raise `time_limit`" in str(result.diagram)
    assert "The search reached the time limit." in texts((tmp_path / "out.svg").read_bytes())
    assert result.diagram.to_dataframe().empty


@pytest.mark.parametrize("vary", ["B", None])
def test_a_time_limit_before_the_totals_are_known_gives_an_empty_diagram(vary):
    model = read(EDELSTEIN, {})
    request = diagram_request(model, vary, None, False)
    empty = make_diagram(model, SteadyStateAnalysis(model, (OUT_OF_TIME,)), request, Effort())
    assert (empty.to_dict()["branches"], empty.to_dict()["limit"]) == ([], "time")
    assert "The search reached the time limit." in texts(empty.to_svg())


def test_an_obstacle_is_named():
    with pytest.raises(UnsupportedError, match="time"):
        steady_states("x' = p*sin(time) - x; p = 1; x = 1", vary="p")


def test_the_panel_is_filled_and_a_long_title_is_wrapped_not_cut(diagram):
    title = "Kholodenko2000 - Ultrasensitivity and negative feedback bring oscillations in MAPK"
    figure = Diagram(replace(diagram._diagram, title=title)).to_figure()
    assert figure.get_suptitle().replace("\n", " ") == title
    (axes,), values = figure.axes, diagram.to_dataframe()[diagram.species[0]]
    low, high = axes.get_ylim()
    assert values.max() - values.min() > 0.6 * (high - low)


def test_a_branch_point_has_its_value_beside_it():
    pitchfork = "x' = (r - 3)*(x - 5) - (x - 5)^3; r = 4; x = 6"
    (axes,) = steady_states(pitchfork, vary="r=1:5").diagram.to_figure().axes
    assert [text.get_text() for text in axes.texts] == ["3"]


@pytest.mark.parametrize("number", [745, 1047])
def test_a_page_with_several_states_has_a_diagram_even_without_a_fold(data, number):
    page = analyze(data / "biomodels" / f"BIOMD{number:010}.xml").to_html()
    assert ">branch point</text>" in page


BRUSSELATOR = "x' = a - (b + 1)*x + x^2*y; y' = b*x - x^2*y; a = 1; b = 1; x = 1; y = 1"


@pytest.fixture(scope="module")
def with_cycles():
    return steady_states(BRUSSELATOR, vary="b=1:3", species="x", cycles=True).diagram


@pytest.fixture(scope="module")
def in_two():
    return steady_states(BRUSSELATOR, vary=["a=0.2:2", ("b", 0.5, 3)])


def test_cycles_have_rows_of_their_own_and_a_panel_for_the_period(with_cycles, diagram):
    frame = with_cycles.to_pandas()
    cycles = frame[frame["x"].isna()]
    assert cycles["period"].iloc[-1] == pytest.approx(7.15692, abs=1e-5)
    assert (cycles["min(x)"] <= cycles["max(x)"]).all()
    assert list(frame["criticality"].dropna()) == ["supercritical"]
    assert [axes.get_ylabel() for axes in with_cycles.to_figure().axes] == ["x", "period"]
    assert "stable cycle" in texts(with_cycles.to_svg())
    assert (with_cycles.cycle_folds, diagram.cycle_folds) == ([], None)


def test_the_plane_is_in_the_report_the_table_and_the_picture(in_two):
    found = json.loads(json.dumps(in_two.to_dict(), allow_nan=False))
    assert ("diagram" in found, in_two.diagram) == (False, None)
    assert found["plane"]["parameters"] == ["a", "b"]
    assert "1 curve of Hopf points" in str(in_two)
    assert set(in_two.plane.to_pandas()["kind"]) == {"hopf", "oscillation", "one-state"}
    assert {"oscillation", "current values"} <= set(texts(in_two.plane.to_svg()))


def test_pictures_go_into_the_users_axes(with_cycles, in_two):
    figure = Figure()
    (top, other), (bottom, unused) = figure.subplots(2, 2)
    assert with_cycles.to_figure(ax=[top, bottom]) is in_two.plane.to_figure(ax=other) is figure
    assert [axes.get_ylabel() for axes in (top, bottom, other, unused)] == ["x", "period", "b", ""]
    figure.savefig(io.BytesIO())
    with pytest.raises(InputError, match="matplotlib axes"):
        with_cycles.to_figure(ax=figure)


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"vary": ["a", "a=1:2"]}, "varied twice"),
        ({"vary": ["a", "b", "a"]}, "one value or two, not 3"),
        ({"vary": ["a", "b"], "cycles": True}, "one value, not two"),
        ({"vary": ["a", "x"]}, "in no conserved total"),
        ({"vary": []}, "Say what to vary"),
        ({"cycles": True}, "needs `vary`"),
    ],
)
def test_a_bad_request_for_cycles_or_a_plane_is_named(request_, message):
    with pytest.raises(InputError, match=message):
        steady_states(BRUSSELATOR, **request_)


def test_names_with_commas_and_equals_signs_stand_for_ids():
    model = 'v: -> A; k; w: A -> ; A; A = 1; k = 1; A is "fructose 1,6-BP"; k is "k (pH=7)"'
    for vary in "k (pH=7)", "k (pH=7)=1:2":
        named = steady_states(model, vary=vary, species="fructose 1,6-BP").diagram
        assert (named.parameter, named.species) == ("k", ("A",))
