"""Print the tables of docs/performance.md. SBML_WRDEF1_DATA names the folder of the real models."""

import argparse
import os
import platform
import tarfile
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

from . import processes

# Whole processes come first, while this one is still small.
SECTIONS = ("synthetic", "growth", "biomodels", "scan", "kinds", "conditions", "methods")


def print_table(title: str, rows: Iterable[processes.Row]) -> None:
    print(f"\n## {title}\n")
    for i, row in enumerate(rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
        if i == 0:
            print("|---" * len(row) + "|")


def main() -> None:
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
    parser.add_argument("--plot", type=Path, default=Path("docs/methods.png"))
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")
    data = os.environ.get("SBML_WRDEF1_DATA")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with TemporaryDirectory() as folder:
        work = Path(folder)
        if data:
            with tarfile.open(Path(data, "biomodels.tar.xz"), "r|xz") as archive:
                archive.extractall(work, filter="data")
        for name in (name for name in SECTIONS if name in (arguments.sections or SECTIONS)):
            if not data and name not in ("synthetic", "growth"):
                print(f"\nSkipped {name}: SBML_WRDEF1_DATA is not set.")
            elif hasattr(processes, name):
                print_table(name, getattr(processes, name)(work, arguments.repeats))
            else:
                from . import searches

                plot = [arguments.plot] if name == "methods" else []
                print_table(name, getattr(searches, name)(work, arguments.repeats, *plot))


main()
