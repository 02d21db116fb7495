import os
import signal
import tarfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")

# A shell's background job ignores Ctrl-C, and the commands that the tests start would inherit that.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def data(tmp_path_factory):
    """A folder with biomodels/, test-suite/, biomodels.csv and test-suite.csv."""
    packed = os.environ.get("SBML_WRDEF1_DATA")
    if not packed:
        pytest.skip("SBML_WRDEF1_DATA does not name the folder of the real models")
    folder = tmp_path_factory.mktemp("data")
    for name in ("biomodels", "test-suite"):
        with tarfile.open(Path(packed, f"{name}.tar.xz")) as archive:
            archive.extractall(folder, filter="data")
        (folder / f"{name}.csv").write_bytes(Path(packed, f"{name}.csv").read_bytes())
    return folder


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as a failure")
    parser.addoption("--slow", action="store_true", help="run the slow tests too")


def pytest_collection_modifyitems(config, items):
    """Leave out the slow tests, unless --slow or their file is given.

    Every test on the real models counts as slow.
    """
    if config.getoption("--slow") or not any(Path(a.split("::")[0]).is_dir() for a in config.args):
        return
    slow = {i for i in items if i.get_closest_marker("slow") or "data" in i.fixturenames}
    config.hook.pytest_deselected(items=list(slow))
    items[:] = [item for item in items if item not in slow]


def _forbid_skip(report, config):
    if report.skipped and config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"Skipped under --no-skips: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    return _forbid_skip((yield), item.config)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    return _forbid_skip((yield), collector.config)
