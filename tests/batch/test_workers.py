import os
import signal
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from sbml_wrdef1.batch.scan import scan
from sbml_wrdef1.batch.scanning import scanned
from sbml_wrdef1.batch.tasks import Settings, Task
from sbml_wrdef1.batch.workers import Workers
from tests.batch.collection import EDELSTEIN, ROOT, column, eventually, fill, has_ended


def edelsteins(folder, *names):
    return fill(folder, {f"{name}.xml": EDELSTEIN for name in names})


def test_a_killed_worker_costs_only_its_own_row(tmp_path, traps):
    edelsteins(tmp_path, "a", "b-hang", "c-hang", "d")
    with ThreadPoolExecutor() as background:
        scanning = background.submit(scan, tmp_path, jobs=2)
        traps.worker_on("c-hang.xml")
        os.kill(traps.worker_on("b-hang.xml"), signal.SIGKILL)
        traps.worker_on("d.xml")
        traps.release()
        table = scanning.result()
    assert list(table["status"]) == ["polynomial", "crashed", "polynomial", "polynomial"]
    assert "signal 9" in column(table, "message")["b-hang.xml"]
    assert all(map(has_ended, traps.examined().values()))


def test_a_segfault_or_a_fault_of_ours_costs_only_its_own_row(tmp_path, traps):
    table = scan(edelsteins(tmp_path, "buggy", "segfault", "z"), jobs=1)
    assert list(table["status"]) == ["fault", "crashed", "polynomial"]


@pytest.mark.slow
def test_a_file_that_takes_too_long_is_stopped_even_if_it_resists(tmp_path, traps):
    table = scan(edelsteins(tmp_path, "hang", "hang-stubborn", "z"), jobs=2, timeout=3)
    assert list(table["status"]) == ["timeout", "timeout", "polynomial"]
    assert "3 s" in column(table, "message")["hang.xml"]
    assert all(map(has_ended, traps.examined().values()))


def test_a_worker_that_is_killed_between_files_costs_no_row(traps):
    task, settings = Task("m.xml", EDELSTEIN.encode()), Settings.checked({}, None, writes=False)
    with closing(Workers()) as workers:
        first = workers.examine(task, settings)
        os.kill(idle := traps.worker_on("m.xml"), signal.SIGKILL)
        eventually(lambda: has_ended(idle))
        assert workers.examine(task, settings) == first


@pytest.mark.parametrize("how", ["file", "stdin"])
def test_a_script_needs_no_main_guard(tmp_path, how):
    script = tmp_path / "script.py"
    script.write_text(
        "from sbml_wrdef1.batch.scan import scan\n"
        "print('once')\n"
        f"print(scan({str(ROOT / 'models/edelstein.xml')!r}).deficiency_one_type[0])\n"
    )
    command = [sys.executable, script if how == "file" else "-"]
    done = subprocess.run(command, input=script.read_text(), capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("once\nII\n", "")


def test_importing_the_function_loads_no_heavy_library():
    code = "import sys, sbml_wrdef1.batch.scan; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pebble", "distributed", "pandas", "rich", "sqlite3"} & set(loaded)


@pytest.mark.slow
def test_memory_does_not_grow_with_the_number_of_files(tmp_path):
    def peak(files):
        folder = fill(tmp_path / str(files), {f"{n}.xml": "<html>" for n in range(files)})
        rest = dict.fromkeys(["scheduler", "timeout", "write_to"])
        rest |= dict.fromkeys(["resume", "progress", "steady_states", "long_run"], False)
        tracemalloc.start()
        try:
            with scanned([folder], tmp_path / "t.csv", jobs=1, **rest) as result:
                assert sum(1 for _ in result.rows()) == files
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(1200) < peak(200) + 200_000  # A thousand rows would take twice that.
