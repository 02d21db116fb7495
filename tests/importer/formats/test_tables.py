"""Tables of values, and PEtab problems."""

import json
import math
import pickle
import random
from fractions import Fraction as F

import pandas as pd
import pytest
from lxml import etree

from sbml_wrdef1.api.inputs import plain_options, read
from sbml_wrdef1.cli.commands import commands
from sbml_wrdef1.crn.errors import Error, InputError, LimitError
from sbml_wrdef1.importer.formats.files import File
from sbml_wrdef1.importer.formats.tables import read_table
from sbml_wrdef1.importer.sources import load
from tests.importer.reading.tools import equation

MODEL = "0 -> X; kin*(1 - block)\nX -> 0; kout*X\nkin = 1; kout = 1; block = 1"
PETAB = """parameterId\tparameterScale\tnominalValue\testimate
kin\tlog10\t0.3\t1
kout\tlin\t2\t1
block\tlin\t0.5\t1
noise_sd\tlin\t0.1\t1
"""
FITTED = {"1": F("0.15"), "X": -2}


def numbers(text, encoding="utf-8"):
    return {id: F(n) for id, n in read_table(File(text.encode(encoding))).values.items()}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "model.xml").write_bytes(etree.tostring(load(MODEL).root))
    (tmp_path / "fit.tsv").write_text(PETAB)
    return tmp_path


def test_nominal_values_are_linear_and_other_ids_are_counted(folder):
    model = read(MODEL, {"values": folder / "fit.tsv"})
    assert equation(model, "X") == FITTED
    assert model.assumptions == (
        "The table fit.tsv sets 3 values: kin, kout, block; the model lacks 1 of its ids: "
        "noise_sd (--values).",
    )


@pytest.mark.parametrize("first", ["--set", "--values"])
def test_set_wins_over_a_table(first, folder, capfd):
    given = {"--set": "kout=7", "--values": str(folder / "fit.tsv")}
    arguments = [first, given.pop(first), *given.popitem()]
    commands.main(["matrices", MODEL, "--json", *arguments], standalone_mode=False)
    output = capfd.readouterr().out
    assert [list(map(F, row)) for row in json.loads(output)["W"]] == [[F("0.15"), -7]]


def test_frames_of_every_usual_shape(folder):
    frame = pd.read_csv(folder / "fit.tsv", sep="\t")
    indexed = frame.set_index("parameterId")
    two = frame[["parameterId", "nominalValue"]].set_axis(["id", "value"], axis=1)
    for values in (
        frame,
        indexed,
        indexed.rename_axis(None),
        indexed["nominalValue"],
        two,
        two.set_index("id"),
    ):
        assert equation(read(MODEL, {"values": values}), "X") == FITTED


def test_options_for_a_scan_hold_the_table_itself(folder):
    plain = plain_options({"values": [folder / "fit.tsv", {"kout": 2}], "freeze_time": 0.5})
    (folder / "fit.tsv").unlink()
    assert "0.3" in json.dumps(plain)
    assert equation(read(MODEL, pickle.loads(pickle.dumps(plain))), "X") == FITTED


@pytest.mark.parametrize("given", ["inf", "INF", "Infinity", math.inf])
def test_a_value_may_be_infinite(given):
    assert read(MODEL, {"values": {"kout": given}}).assumptions[0].startswith("kout is set to INF")


@pytest.mark.parametrize(
    "text",
    [
        "a\t0.5\nb\t1500",
        "a 0.5\nb   1.5e3\n",
        "id,value\r\na,0.5\r\n,\r\nb,1500\r\n\r\n",
        "\ufeffPARAMETERID;Nominal Value\na;0,5\nb;1,5E+03",
        'Fit of Monday\n\nparameterId,nominalValue\n"a","0,5"\nb,1500',
        'a,0.5\nb,"1,500.0"',
        "sep=;\nName;Wert\na;0,5\nb;1.500,0\n",
        ";;\n;a;0,5\n;b;1 500",
        "nominalValue|parameterId|note\n1/2|a\n1500|b|ok\n|c\nNaN|d",
        "Value,ID,Remarks\n0.5,a,fitted\n1500,b",
        "# fitted\ra\t0.5\rb\t1500\ra\t0.50",
    ],
)
def test_a_table_as_spreadsheets_save_it(text):
    assert numbers(text) == numbers(text.lstrip("\ufeff"), "utf-16") == {"a": F(1, 2), "b": 1500}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a\t1,500", "line 1: the value for a is 1,500, which may mean 1.500 or 1500"),
        ("a;0,5\nb;1.500", "line 2.*may mean"),
        ("parameterId,nominalValue\na,0,5", "line 2: there are more cells"),
        ("a\t1\nb\tfast", "line 2: the value for b is 'fast'"),
        ("a\t1\na\t2", "line 2.*differs"),
        ("a\t1\n\t2", "line 2.*no id"),
        ("a\t1\t2", "no table of values"),
        ("parameterId\testimate\na\t1", "no column nominalValue"),
        ("", "is empty"),
        ("PK\3\4", "save it as CSV"),
    ],
)
def test_a_table_is_never_guessed_at(text, cause):
    with pytest.raises(InputError, match=cause):
        numbers(text)


VERSION_1 = """format_version: 1
parameter_file: fit.tsv
problems:
- sbml_files: [model.xml]
  condition_files: [absent.tsv]
"""
VERSION_2 = """format_version: 2.0.0
parameter_files:
  - fit.tsv
model_files:
  m: {location: model.xml, language: sbml}
"""


def problem(folder, text):
    (folder / "problem.yaml").write_text(text)
    return folder / "problem.yaml"


@pytest.mark.parametrize("text", [VERSION_1, VERSION_2])
def test_a_problem_stands_for_its_model_with_its_table(text, folder):
    model = read(problem(folder, text), {})
    assert equation(model, "X") == FITTED
    assert ("are not applied" in model.assumptions[-1]) == ("absent.tsv" in text)
    assert equation(read(folder / "problem.yaml", {"values": {"kout": 5}}), "X")["X"] == -5


def test_a_mapping_table_translates_ids(folder):
    (folder / "fit.tsv").write_text(PETAB.replace("kout", "decay"))
    (folder / "ids.tsv").write_text("petabEntityId\tmodelEntityId\ndecay\tkout\n")
    model = read(problem(folder, VERSION_2 + "mapping_files: [ids.tsv]"), {})
    assert equation(model, "X") == FITTED


def test_aliases_are_never_expanded(folder):
    laughs = "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i},' * 9}]\n" for i in range(40))
    text = f"a0: &a0 fit.tsv\n{laughs}" + VERSION_1
    assert (
        equation(read(problem(folder, text.replace("file: fit.tsv", "file: *a0")), {}), "X")
        == FITTED
    )
    with pytest.raises(InputError, match="other than file names"):
        load(problem(folder, text.replace("file: fit.tsv", "file: *a40")))


@pytest.mark.parametrize(
    ("old", "new", "error", "cause"),
    [
        ("fit.tsv", "../fit.tsv", InputError, "within its own folder"),
        ("fit.tsv", "/fit.tsv", InputError, "within its own folder"),
        ("model.xml", "https://example.org/model.xml", InputError, "within its own folder"),
        ("model.xml", "gone.xml", InputError, "no such file"),
        ("model.xml", "problem.yaml", InputError, "is a PEtab problem"),
        ("model.xml", "model.xml, b.xml", InputError, '2 models.*values="fit.tsv"'),
        ("[model.xml]", "[model.xml", InputError, "not valid YAML at line 5"),
        ("[model.xml]", "{m: {location: m.py, language: pysb}}", InputError, "in pysb"),
        ("version: 1", "version: 3", InputError, "version 1 or 2"),
        ("fit.tsv", "[" * 5000, LimitError, "deeper"),
        ("fit.tsv", "x" * 300_000, LimitError, "200 kB"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_problem_that_cannot_be_used_is_explained(old, new, error, cause, folder):
    with pytest.raises(error, match=cause):
        load(problem(folder, VERSION_1.replace(old, new)))


@pytest.mark.parametrize(("name", "text"), [("fit.tsv", PETAB), ("problem.yaml", VERSION_2)])
def test_a_mutated_file_is_read_or_gets_one_of_our_errors(name, text, folder):
    chance, path, outcomes = random.Random(3), problem(folder, VERSION_1), set()
    for _ in range(300):
        letters = list(text)
        for _ in range(chance.randint(1, 4)):
            # The first word is kept, so that the file is still taken for what it is.
            at = chance.randrange(15, len(letters))
            letters[at : at + chance.randint(0, 2)] = chance.choice(
                "\t\n,;.:-[]{}&*!?\"'|%\\e9 ä\0"
            )
        (folder / name).write_text("".join(letters))
        try:
            outcomes.add(bool(load(path).assumptions))
        except Error:
            outcomes.add(False)
    assert outcomes == {True, False}
