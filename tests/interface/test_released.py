"""A program written against any release keeps working: the interface is only ever extended."""

import json

import click
import pytest

from tests.interface.facts import (
    broken,
    command_facts,
    current_facts,
    json_facts,
    record,
    released_facts,
    signature_facts,
)


@pytest.mark.slow
def test_all_that_was_released_still_holds():
    pytest.importorskip("cdd")
    assert broken(released_facts(), current_facts()) == []


@pytest.mark.parametrize(
    ("later", "breaks"),
    [
        (lambda model, output=None, more=0, *, level=3, other=0: 0, False),
        (lambda model=None, output=None, level=3: 0, False),
        (lambda model, output=None: 0, True),
        (lambda source, output=None, *, level=3: 0, True),
        (lambda model, more=0, output=None, *, level=3: 0, True),
        (lambda model, *, output=None, level=3: 0, True),
        (lambda model, /, output=None, *, level=3: 0, True),
        (lambda model, output, *, level=3: 0, True),
        (lambda model, output=None, *, level=3, more: 0, True),
        (lambda model, output=None, *, level=2: 0, True),
    ],
)
def test_which_changes_break_a_function(later, breaks):
    released = signature_facts("f", lambda model, output=None, *, level=3: 0)
    assert bool(broken(released, set(signature_facts("f", later)))) == breaks


def option(flag="--as", choices="ab", **more):
    return click.Option([flag], type=click.Choice(list(choices)), **more)


@pytest.mark.parametrize(
    ("later", "breaks"),
    [
        ([option(choices="abc"), option("--new")], False),
        ([option(choices="a")], True),
        ([option("--kind")], True),
        ([option(required=True)], True),
        ([option(), click.Argument(["model"])], True),
    ],
)
def test_which_changes_break_a_command(later, breaks):
    released = command_facts("c", click.Command("c", params=[option()]))
    current = set(command_facts("c", click.Command("c", params=later)))
    assert bool(broken(released, current)) == breaks


@pytest.mark.parametrize(
    ("later", "breaks"),
    [
        ({"rays": [{"kind": "other", "complex": {"B": "2"}, "new": 1}], "new": None}, False),
        ({"rays": [{"type": "cyclic", "complex": {"A": "1"}}]}, True),
        ({"rays": [{"kind": 1, "complex": {"A": "1"}}]}, True),
    ],
)
def test_which_changes_break_json(later, breaks):
    released = json_facts("j", {"rays": [{"kind": "cyclic", "complex": {"A": "1"}}]})
    assert bool(broken(released, set(json_facts("j", later)))) == breaks


def test_recording_adds_and_never_removes(tmp_path):
    path = tmp_path / "released.json"
    record(path, "1", {"a"})
    record(path, "2", {"a", "b"})
    with pytest.raises(SystemExit, match="no longer hold:\na"):
        record(path, "3", {"b", "c"})
    assert json.loads(path.read_text()) == {"1": ["a"], "2": ["b"]}
