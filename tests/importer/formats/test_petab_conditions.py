import shutil

import pytest

from sbml_wrdef1 import scan, steady_states
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.errors import InputError
from tests.importer.formats.samples import CASES, archive
from tests.importer.reading.tools import equation

PROBLEM = CASES / "petab-conditions"
FILES = {path.name: path.read_bytes() for path in PROBLEM.iterdir()}


def with_conditions(table):
    return archive(FILES | {"conditions.tsv": table.encode()})


def inflow(source, **options):
    return equation(read(source, options), "X")["1"]


@pytest.mark.parametrize(
    ("source", "condition", "levels"),
    [
        (CASES / "petab-problem.omex", None, [1, 2, 3]),
        (PROBLEM / "problem.yaml", "low", [1, 2, 3]),
        (PROBLEM / "problem.yaml", "high", [4]),
    ],
)
def test_the_states_are_those_of_the_condition(source, condition, levels):
    states = steady_states(source, condition=condition).states
    assert [state.amounts["X"] for state in states] == pytest.approx(levels)


def test_with_several_and_none_chosen_the_report_names_them():
    note = read(PROBLEM / "problem.yaml", {}).assumptions[-1]
    assert "None of the PEtab problem's 2 conditions" in note
    assert "low, high, as in --condition low" in note


@pytest.mark.parametrize(
    ("table", "condition", "value"),
    [
        ("conditionId\ta\nonly\t6\n", None, 6),
        ("conditionId\tconditionName\ta\nc0\tNo drug\t2\nc1\tDrug\t3\n", "Drug", 3),
        ("conditionId\ta\tsigma\nc0\tb\t1\nc1\t3\t1\n", "c0", 11),
        ("conditionId\ta\nc0\tNaN\nc1\t3\n", "c0", 1),
        ("conditionId\ttargetId\ttargetValue\nc0\tX\t2\nc0\ta\t7\nc1\ta\t3\n", "c0", 7),
        ("conditionId,a\r\n1,4\r\n2,5\r\n", "2", 5),
        ("Condition ID;a\nc0;2,5\nc1;3\n", "c0", 2.5),
    ],
)
def test_a_condition_sets_numbers_and_parameters(table, condition, value):
    assert inflow(with_conditions(table), condition=condition) == value


def test_a_condition_sets_initial_values_and_sizes_and_yields_to_set():
    source = with_conditions("conditionId\tX\tcell\ta\nc0\t7\t2\t3\n")
    quantities = read(source, {}).quantities
    assert (quantities["X"].value, quantities["cell"].value) == (7, 2)
    assert inflow(source, values={"a": 9}) == 9


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (PROBLEM / "problem.yaml", "is not in .* It has: low, high"),
        (PROBLEM / "model.xml", "is no PEtab problem"),
        (with_conditions("conditionId\ta\nc0\t2*b\n"), "In condition c0, the value for a is '2"),
        (with_conditions("conditionId\ta\nc0\t2\nc0\t3\n"), "gives a two values"),
        (with_conditions("id\ta\nc0\t2\n"), "no column"),
        (with_conditions("conditionId\tA\nc0\t2\n"), "sets A, but the model has a"),
    ],
    ids=range(6),
)
def test_a_condition_that_cannot_be_applied_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        read(source, {"condition": "c0"})


def test_an_archive_s_model_can_still_be_read_alone():
    assert inflow(CASES / "petab-problem.omex", entry="model.xml") == 1
    with pytest.raises(InputError, match="holds 2 PEtab problems"):
        read(archive(FILES | {"other.yaml": FILES["problem.yaml"]}), {})


@pytest.mark.slow
def test_a_witness_and_a_scan_have_the_condition(tmp_path):
    (path := tmp_path / "p.omex").write_bytes(archive(FILES))
    steady_states(path, condition="low", witness=tmp_path / "w.xml")
    assert inflow(tmp_path / "w.xml") == 6
    shutil.copy(PROBLEM / "model.xml", tmp_path)
    scan([path, tmp_path / "model.xml"], condition="high", jobs=1, write_to=tmp_path / "out")
    assert inflow(tmp_path / "out" / "annotated" / "p.omex.xml") == 12
    assert inflow(tmp_path / "out" / "annotated" / "model.xml") == 1
