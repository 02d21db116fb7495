"""Folders of models to scan, and ways to watch a scan."""

import csv
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[2]
EDELSTEIN = (ROOT / "models/edelstein.xml").read_text()
BINDING = (ROOT / "models/binding.xml").read_text()
RUNAWAY = (ROOT / "models/runaway.xml").read_text()


def fill(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def contents(folder):
    files = (p for p in folder.rglob("*") if p.is_file() and not p.name.startswith("."))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def read_csv(path):
    with path.open(newline="", encoding="utf-8") as file:
        return {row["file"]: row for row in csv.DictReader(file)}


def column(frame, name):
    cells = frame[name].astype(object).where(frame[name].notna(), None)
    return dict(zip(frame["file"], cells, strict=True))


def start(*arguments, **options):
    command = [sys.executable, "-m", "sbml_wrdef1", "scan", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, text=True, start_new_session=True, **pipes | options)


def run(*arguments, **options):
    process = start(*arguments, **options)
    output, messages = process.communicate(timeout=300)
    return subprocess.CompletedProcess(arguments, process.returncode, output, messages)


def eventually(look):
    for _ in range(2400):
        if found := look():
            return found
        time.sleep(0.05)
    raise AssertionError("It did not happen within two minutes.")


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@dataclass(frozen=True)
class Traps:
    """The other end of traps/sitecustomize.py."""

    folder: Path

    @property
    def environment(self):
        path = [str(Path(__file__).with_name("traps")), os.environ.get("PYTHONPATH")]
        return {"PYTHONPATH": os.pathsep.join(filter(None, path)), "TRAPS": str(self.folder)}

    def examined(self):
        """The process id of the worker that each file last went to."""
        log = self.folder / "examined"
        lines = log.read_text().splitlines() if log.exists() else []
        return {name: int(pid) for pid, _, name in (line.partition(" ") for line in lines)}

    def worker_on(self, name):
        return eventually(lambda: self.examined().get(name))

    def release(self):
        (self.folder / "released").touch()

    def reset(self):
        for path in self.folder.iterdir():
            path.unlink()
