"""A real Dask scheduler and workers, on loopback. They are barred from the client's files."""

import json
import os
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress

import psutil
import pytest

from sbml_wrdef1 import InputError
from sbml_wrdef1.batch import cluster
from sbml_wrdef1.batch.scan import scan
from tests.batch.collection import (
    BINDING,
    EDELSTEIN,
    Traps,
    column,
    contents,
    eventually,
    fill,
    has_ended,
    read_csv,
)
from tests.importer.formats.samples import including

pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def dask(folder, traps, *arguments):
    environment = os.environ | traps.environment | {"TRAPS_REMOTE": "1"}
    command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
    with subprocess.Popen(command, cwd=folder, env=environment, start_new_session=True) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@contextmanager
def running_cluster(folder, workers):
    traps, contact = Traps(folder / "traps"), folder / "scheduler.json"
    traps.folder.mkdir()
    with ExitStack() as stack:
        scheduler = stack.enter_context(
            dask(folder, traps, "scheduler", "--port", "0", "--scheduler-file", contact)
        )
        eventually(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        sizes = ["--nworkers", str(workers), "--nthreads", "2", "--local-directory", folder]
        stack.enter_context(dask(folder, traps, "worker", address, *sizes))
        yield address, traps, scheduler


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory):
    with running_cluster(tmp_path_factory.mktemp("cluster"), workers=2) as (address, traps, _):
        yield address, traps


@pytest.fixture
def address(shared_cluster):
    shared_cluster[1].reset()
    return shared_cluster[0]


@pytest.fixture
def remote_traps(shared_cluster):
    return shared_cluster[1]


@pytest.fixture
def home(tmp_path):
    return tmp_path / "client-only"


@pytest.mark.slow
def test_a_cluster_gives_the_same_bytes_without_a_shared_disk(home, address, remote_traps):
    files = {
        "a/m.xml": EDELSTEIN,
        "b/m.xml": BINDING,
        "page.xml": "<html>",
        "top.xml": including("a/m.xml"),
        "lonely.xml": including("absent.xml"),
        "main.ant": 'import "equation.txt"',
        "equation.txt": "x' = 1 + x - x^2",
    }
    source = fill(home / "in", files)
    for place, where in (("here", {"jobs": 2}), ("there", {"scheduler": address})):
        table = scan(source, home / place / "t.csv", write_to=home / place, **where)
    assert contents(home / "there") == contents(home / "here")
    types = column(table, "deficiency_one_type")
    assert (types["top.xml"], types["main.ant"]) == ("II", "I")
    assert set(remote_traps.examined()) == set(table["file"])
    assert all(map(has_ended, remote_traps.examined().values()))


@pytest.mark.slow
def test_a_crash_or_a_time_out_costs_only_its_own_row(home, address):
    fill(home, dict.fromkeys(["a.xml", "hang.xml", "segfault.xml", "z.xml"], EDELSTEIN))
    table = scan(home, scheduler=address, timeout=3)
    assert list(table["status"]) == ["polynomial", "timeout", "crashed", "polynomial"]


def test_a_killed_dask_worker_costs_no_row(home, address, remote_traps):
    fill(home, {"a.xml": EDELSTEIN, "hang.xml": EDELSTEIN})
    with ThreadPoolExecutor() as background:
        scanning = background.submit(scan, home, scheduler=address)
        orphan = remote_traps.worker_on("hang.xml")
        psutil.Process(orphan).parent().kill()
        eventually(lambda: has_ended(orphan))
        remote_traps.release()
        assert list(scanning.result()["deficiency_one_type"]) == ["II", "II"]


def test_workers_of_another_release_are_refused(home, address, monkeypatch):
    monkeypatch.setattr(cluster, "__version__", "0.0.0")
    with pytest.raises(InputError, match="same release"):
        scan(fill(home, {"a.xml": EDELSTEIN}), scheduler=address)


@pytest.mark.slow
def test_losing_the_scheduler_keeps_the_finished_rows(tmp_path, home, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 3)
    fill(home, {"a.xml": EDELSTEIN, "hang.xml": EDELSTEIN})
    partial = home / "t.csv.partial"
    with running_cluster(tmp_path, workers=1) as (address, _, scheduler), ThreadPoolExecutor() as t:
        scanning = t.submit(scan, home, home / "t.csv", scheduler=address)
        eventually(lambda: partial.exists() and read_csv(partial))
        scheduler.kill()
        with pytest.raises(InputError, match="no longer answers"):
            scanning.result()
    assert list(read_csv(partial)) == ["a.xml"]


def test_a_scheduler_that_is_not_there_is_named(home, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match=f"Cannot reach a Dask scheduler at {address}"):
            scan(fill(home, {"a.xml": EDELSTEIN}), home / "t.csv", scheduler=address)
    assert list(contents(home)) == ["a.xml"]


def test_without_the_extra_the_message_says_how_to_install_it(home, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"sbml-wrdef1\[dask\]"):
        scan(fill(home, {"a.xml": EDELSTEIN}), scheduler="unused")


def test_steady_states_are_the_same_on_a_cluster(address, tmp_path):
    folder = fill(tmp_path / "in", {"edelstein.xml": EDELSTEIN, "binding.xml": BINDING})
    table = scan(folder, scheduler=address, steady_states=True)
    assert list(table.capacity) == ["at-most-one", "several"]
    assert list(table.at_least) == list(table.at_most) == [1, 3]


@pytest.mark.slow
def test_a_scan_that_waits_for_a_worker_says_so(tmp_path, caplog):
    folder = fill(tmp_path / "in", {"binding.xml": BINDING})
    traps, contact = Traps(tmp_path / "traps"), tmp_path / "scheduler.json"
    traps.folder.mkdir()
    with (
        ThreadPoolExecutor() as threads,
        dask(tmp_path, traps, "scheduler", "--port", "0", "--scheduler-file", contact),
    ):
        eventually(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        scanning = threads.submit(scan, folder, scheduler=address)
        eventually(lambda: f"dask worker {address}" in caplog.text)
        with dask(tmp_path, traps, "worker", address, "--local-directory", tmp_path):
            assert list(scanning.result(timeout=120).status) == ["polynomial"]
    assert caplog.text.count("so the scan waits") == 1
