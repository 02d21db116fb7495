"""Print the tables of docs/performance.md. SBML_WRDEF1_DATA names the folder of the real models."""

import argparse
import importlib
import os
import platform
import tarfile
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

from . import processes

# Whole processes come first, while this one is still small.
SECTIONS = {
    "processes": ("synthetic", "growth", "biomodels", "scan"),
    "witnesses": ("witness_command", "witness_counts"),
    "steady_states": (
        "commands",
        "steady_growth",
        "steady_scan",
        "long_run_scan",
        "steady_survey",
        "simulators",
    ),
    "diagrams": ("diagram", "diagram_tools"),
    "formulas": ("formulas_growth", "formulas_survey"),
    "zeros": ("zeros_and_loops",),
    "up_to": ("up_to_planted", "up_to_explosion", "up_to_biomodels", "up_to_survey"),
    "translation": ("translation_growth", "translation_biomodels", "translation_survey"),
    "persistence": ("persistence_growth", "persistence_survey"),
    "fates": ("fate_survey", "periods"),
    "limit_cycles": ("limit_cycle_survey",),
    "searches": ("kinds", "conditions", "methods"),
}
MODULES = {name: module for module, names in SECTIONS.items() for name in names}
WITHOUT_DATA = (
    "diagram_tools",
    "synthetic",
    "growth",
    "steady_growth",
    "formulas_growth",
    "persistence_growth",
    "up_to_planted",
    "up_to_explosion",
    "translation_growth",
)


def print_table(title: str, rows: Iterable[processes.Row]) -> None:
    print(f"\n## {title}\n")
    for i, row in enumerate(rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
        if i == 0:
            print("|---" * len(row) + "|")


def main() -> None:
    parser = argparse.ArgumentParser("scripts/benchmark", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(MODULES))
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the median of")
    parser.add_argument("--plot", type=Path, default=Path("methods.png"))
    parser.add_argument(
        "--keep", type=Path, help="a folder in which to leave the files of the runs"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(MODULES):
        parser.error(f"no such section: {', '.join(unknown)}")
    data = os.environ.get("SBML_WRDEF1_DATA")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    with TemporaryDirectory() as folder:
        work = arguments.keep or Path(folder)
        work.mkdir(exist_ok=True)
        if data:
            with tarfile.open(Path(data, "biomodels.tar.xz"), "r|xz") as archive:
                archive.extractall(work, filter="data")
        for name in (name for name in MODULES if name in (arguments.sections or MODULES)):
            if not data and name not in WITHOUT_DATA:
                print(f"\nSkipped {name}: SBML_WRDEF1_DATA is not set.")
                continue
            section = getattr(importlib.import_module(f".{MODULES[name]}", __package__), name)
            plot = [arguments.plot] if name == "methods" else []
            print_table(name, section(work, arguments.repeats, *plot))


main()
