"""scripts/scan-biomodels, against a mock of BioModels on loopback."""

import subprocess
import sys

import pytest

from tests.batch.collection import BINDING, EDELSTEIN, ROOT, read_csv
from tests.importer.formats.samples import archive
from tests.importer.formats.test_download import listing, server  # noqa: F401 - It is autouse.


@pytest.fixture
def mock(request):
    mock = request.getfixturevalue("server")
    mock.pages = {}
    return mock


def offer(mock, number, content, name="m.xml"):
    mock.pages[f"/model/files/BIOMD{number:010}"] = listing(name)
    mock.pages[f"/model/download/BIOMD{number:010}?filename={name}"] = content


def script(folder, *arguments):
    command = [sys.executable, ROOT / "scripts/scan-biomodels", "--delay", "0", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


@pytest.mark.slow
def test_models_are_fetched_once_and_scanned(tmp_path, mock):
    offer(mock, 1, EDELSTEIN.encode())
    offer(mock, 3, 503)
    offer(mock, 7, archive({"m.xml": BINDING}, ["m.xml"]), "m.omex")
    first = script(tmp_path, "1-3", "BIOMD0000000007")
    assert first.returncode == 2
    assert "There is no BIOMD0000000002" in first.stderr
    assert "The table lacks BIOMD0000000003," in first.stderr
    assert len(read_csv(tmp_path / "biomodels.csv")) == 2

    offer(mock, 3, BINDING.encode())
    mock.asked.clear()
    second = script(tmp_path, "1", "3", "7", "--", "--jobs", "1")
    assert (second.returncode, len(mock.asked)) == (0, 2)
    assert "Kept 2 rows" in second.stderr
    assert {f: row["realization"] for f, row in read_csv(tmp_path / "biomodels.csv").items()} == {
        "BIOMD0000000001.xml": "deficiency-one",
        "BIOMD0000000003.xml": "deficiency-zero",
        "BIOMD0000000007.omex": "deficiency-zero",
    }


@pytest.mark.parametrize(("status", "requests"), [(500, 5), (429, 1)])
def test_a_server_in_trouble_is_left_alone(tmp_path, mock, status, requests):
    mock.pages = {f"/model/files/BIOMD{number:010}": status for number in range(1, 21)}
    done = script(tmp_path, "1-20")
    assert (done.returncode, len(mock.asked)) == (2, requests)
    assert "Run the same command later" in done.stderr


@pytest.mark.parametrize("ids", ["9-3", "0", "MODEL1", "1-", "1-999999"])
def test_wrong_ids_ask_for_nothing(tmp_path, mock, ids):
    assert (script(tmp_path, ids).returncode, mock.asked) == (2, [])
