"""The manual's examples run and print what it says, and its links lead somewhere."""

import doctest
import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import sbml_wrdef1
from tests.importer.formats.test_download import server  # noqa: F401 - a mock of BioModels

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "models" / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def examples(page):
    blocks = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(), re.M | re.S)
    return [(language, block) for language, block in blocks if language in ("console", "python")]


@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=lambda page: page.name)
def test_examples(page, request, server, tmp_path, monkeypatch):  # noqa: F811
    code = "".join(block for _, block in examples(page))
    for number in set(re.findall(r"biomodels:(\d+)", code)):
        id = f"BIOMD{int(number):010}"
        model = request.getfixturevalue("data") / "biomodels" / f"{id}.xml"
        server.pages[f"/model/files/{id}"] = json.dumps({"main": [{"name": "m.xml"}]}).encode()
        server.pages[f"/model/download/{id}?filename=m.xml"] = model.read_bytes()
    shutil.copytree(ROOT / "models", tmp_path / "models")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    names = {}
    for language, block in examples(page):
        if language == "python":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            result = doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False)
            assert result.attempted
            assert not result.failed
            names = test.globs
            continue
        for command, expected in re.findall(r"^\$ (.*)\n((?:[^$\n].*\n|\n)*)", block, re.M):
            program, *arguments = shlex.split(command)
            assert program == "sbml-wrdef1"
            run = [sys.executable, "-m", "sbml_wrdef1", *arguments]
            done = subprocess.run(run, capture_output=True, text=True)
            assert done.returncode == 0, done.stderr
            assert doctest.OutputChecker().check_output(expected, done.stdout, FLAGS), done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


@pytest.mark.slow
def test_notebook(tmp_path):
    """It runs in an empty folder, and its last cell compares RoadRunner with the proved states."""
    nbformat, nbclient = pytest.importorskip("nbformat"), pytest.importorskip("nbclient")
    notebook = nbformat.read(ROOT / "docs" / "tutorial.ipynb", as_version=4)
    nbformat.validate(notebook)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    shown = [output["data"] for output in outputs if "data" in output]
    assert any("exactly three" in data["text/plain"] for data in shown)
    assert any("<svg" in data.get("image/svg+xml", data.get("text/html", "")) for data in shown)
    assert shown[-1]["text/plain"] == "True"


def keys(value):
    """All keys of a JSON value, but for the ids of the models below."""
    if isinstance(value, dict):
        yield from (key for key in value if not re.fullmatch(r"[A-Z]|x|y|k\d", key))
        value = [item for key, item in value.items() if key != "fluxes"]
    if isinstance(value, list):
        for item in value:
            yield from keys(item)


EDELSTEIN, SATURATING = ROOT / "models" / "edelstein.xml", "dx/dt = 1 - 3x/(2 + x), x(0) = 1"
BRUSSELATOR = "x' = 1 - (k1 + 1)*x + x^2*y; y' = k1*x - x^2*y; k1 = 3; x = 1; y = 1"
EPIDEMIC = "S' = 1 - k1*S*I - S; I' = k1*S*I - I; k1 = 2; S = 1; I = 1"
CUSP = "x' = k1 - 1 + k2*x - x^3; k1 = 1; k2 = 1; x = 1"
FUTILE_CYCLE = "S + E <-> C; C -> P + E; P + F <-> D; D -> S + F"


def described_keys():
    """The names in formats.md, and the criteria against a cycle, for which it links to a table."""
    formats = (ROOT / "docs" / "formats.md").read_text()
    criteria = (ROOT / "docs" / "long-run.md").read_text().split("| criterion |")[1]
    return set(re.findall(r"`([\w-]+)`", formats + criteria))


@pytest.mark.parametrize(
    ("function", "model", "options"),
    [
        ("analyze", EDELSTEIN, {}),
        ("analyze", SATURATING, {}),
        ("analyze", "A -> B, B <-> C", {}),
        ("analyze", "A -> B, 2B -> 2A", {}),
        ("analyze", FUTILE_CYCLE, {}),
        ("long_run", BRUSSELATOR, {}),
        ("long_run", EPIDEMIC, {}),
        ("steady_states", EDELSTEIN, {"vary": "k1"}),
        ("steady_states", "A + B -> 2B, B -> A", {"formulas": True}),
        ("steady_states", BRUSSELATOR, {"vary": "k1=1:3", "cycles": True}),
        pytest.param(
            "steady_states", CUSP, {"vary": ["k1=0:2", "k2=-1:2"]}, marks=pytest.mark.slow
        ),
        ("realize", SATURATING, {"kind": "deficiency-zero", "up_to": "time"}),
        ("realize", FUTILE_CYCLE, {"kind": "deficiency-zero", "up_to": "translation"}),
        ("realize", EDELSTEIN, {"kind": "sparse"}),
        ("matrices", EDELSTEIN, {}),
        ("verify", SATURATING, {"b": "dx/dt = 1 - x"}),
    ],
)
def test_each_json_key_is_described(function, model, options):
    result = getattr(sbml_wrdef1, function)(model, **options)
    assert set(keys(result.to_dict())) - described_keys() == set()
