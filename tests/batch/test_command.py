import os
import pty

import pytest

from tests.batch.collection import BINDING, EDELSTEIN, ROOT, fill, read_csv, run, start


def test_the_table_goes_to_its_file_and_the_summary_to_stderr(tmp_path):
    fill(tmp_path, {"a.xml": EDELSTEIN, "b.xml": BINDING, "c.xml": "<html>", "notes.txt": ""})
    done = run(".", "-o", "t.csv", cwd=tmp_path, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert (done.returncode, done.stdout) == (0, "")
    assert "pandas" not in done.stderr
    assert [line for line in done.stderr.splitlines() if not line.startswith("import time")] == [
        "3 files: 2 polynomial, 1 not-sbml.",
        "Realizations of the 2 with polynomial or power-law equations:",
        "- deficiency zero: 1 yes, 1 no",
        "- deficiency one: 1 Type II, 1 no",
        "- weakly reversible: 2 yes",
        "Passed over 1 file not named like a model.",
        "Wrote t.csv.",
    ]
    assert read_csv(tmp_path / "t.csv")["a.xml"]["deficiency_one_type"] == "II"
    assert run(tmp_path, "-o", "-", "--jobs", 1).stdout == (tmp_path / "t.csv").read_text()


def test_a_terminal_gets_a_progress_bar(tmp_path):
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    model = ROOT / "models/edelstein.xml"
    process = start(model, "-o", tmp_path / "t.csv", stderr=theirs, env=environment)
    os.close(theirs)
    shown = b""
    with os.fdopen(ours, "rb", buffering=0) as terminal:
        while b"Wrote" not in shown:
            shown += terminal.read(4096)
        process.communicate()
    assert b"Scanning" in shown
    assert b"1/1" in shown


@pytest.mark.parametrize(
    ("table", "words"), [("t.xlsx", "End the name in .csv"), ("no/t.csv", "no folder")]
)
def test_a_table_that_cannot_be_written_is_refused_before_any_work(tmp_path, traps, table, words):
    done = run(ROOT / "models", "-o", tmp_path / table)
    assert (done.returncode, traps.examined(), list(tmp_path.iterdir())) == (2, {}, [])
    assert words in done.stderr
