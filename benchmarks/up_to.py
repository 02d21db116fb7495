"""Realizations up to scaling and time: on BioModels, on planted networks, and past the limit.

The times are of the processor, for whole processes.
"""

import contextlib
import csv
import os
import random
import re
import subprocess
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median

from .generators import generate
from .processes import COMMAND, Cost, Row

READING = ["--ignore-events", "--reduce"]


def cost(
    arguments: Sequence[object],
    repeats: int,
    expected: int | None = 0,
    program: Sequence[str] = COMMAND,
) -> Cost:
    """The median processor time and peak memory of a command. `None` takes any exit status."""
    costs = []
    for _ in range(repeats):
        command = [*program, *map(str, arguments)]
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if expected not in (None, os.waitstatus_to_exitcode(status)):
            raise SystemExit(f"Failed: {command}")
        costs.append(Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 2**10))
    return Cost(*map(median, zip(*costs, strict=True)))


def rescaled(sbml: str, seed: int = 1) -> str:
    """A generated model with the equation of each species times 1, 2, 3 or 5."""
    rng, factors = random.Random(seed), dict[str, int]()

    def scaled(match: re.Match[str]) -> str:
        factor = factors.setdefault(match[1], rng.choice([1, 2, 3, 5]))
        return f'species="{match[1]}" stoichiometry="{factor * int(match[2])}"'

    return re.sub(r'species="(\w+)" stoichiometry="(\d+)"', scaled, sbml)


def up_to_planted(work: Path, repeats: int) -> Iterator[Row]:
    yield "network", "realize s", "with --up-to scaling s", "×", "rescaled s", "×", "MB"
    model, other, out = work / "planted.xml", work / "rescaled.xml", ["-o", work / "out.xml"]
    for family, size, kind in (
        ("binding", 10_000, "one"),
        ("zero", 10_000, "zero"),
        ("states", 3_000, "one"),
    ):
        model.write_text(sbml := generate(family, size))
        other.write_text(rescaled(sbml))
        asked = ["realize", "--as", f"deficiency-{kind}", *out]
        plain = cost([*asked, model], repeats).seconds
        same, scaled = (cost([*asked, m, "--up-to", "scaling"], repeats) for m in (model, other))
        times = (f"{t:.2f}" for c in (same, scaled) for t in (c.seconds, c.seconds / plain))
        yield f"{family}, {size:,}", f"{plain:.2f}", *times, f"{scaled.megabytes:.0f}"


def up_to_explosion(work: Path, repeats: int) -> Iterator[Row]:
    """A ring of Michaelis-Menten reactions, whose common denominator has 2^n terms."""
    yield "reactions", "s to stop", "MB"
    for n in 12, 40, 400:
        lines = [
            f"S{i} -> S{(i + 1) % n}; {i + 1}*S{i}/({i + 2} + S{i}); S{i} = 1" for i in range(n)
        ]
        (model := work / "ring.ant").write_text("\n".join(lines))
        asked = ["realize", model, "--as", "weakly-reversible", "--up-to", "scaling,time"]
        stopped = cost([*asked, "-o", work / "out.xml"], repeats, expected=3)
        yield n, f"{stopped.seconds:.2f}", f"{stopped.megabytes:.0f}"


def up_to_biomodels(work: Path, repeats: int) -> Iterator[Row]:
    """The models that need a scaling or a change of time, by the table of expected answers."""
    yield "models", "median s", "slowest s", "on model"
    with Path(os.environ["SBML_WRDEF1_DATA"], "steady-states.csv").open() as table:
        files = [
            row["file"] for row in csv.DictReader(table) if row["needs"] not in ("", "nothing")
        ]
    asked = ["realize", *READING, "--as", "weakly-reversible", "--up-to", "scaling,time"]
    times = {
        name: cost([*asked, work / "biomodels" / name, "-o", work / "out.xml"], repeats).seconds
        for name in files
    }
    slowest = max(times, key=times.__getitem__)
    yield len(times), f"{median(times.values()):.2f}", f"{times[slowest]:.2f}", int(slowest[5:-4])


def up_to_survey(work: Path, repeats: int) -> Iterator[Row]:
    """How many BioModels have each kind, reduced and without events, within a report's effort."""
    from sbml_wrdef1 import Error
    from sbml_wrdef1.analysis.realizations.low_deficiency import Decision
    from sbml_wrdef1.analysis.realizations.up_to.best import best_up_to
    from sbml_wrdef1.analysis.structure.as_written import as_written
    from sbml_wrdef1.api.inputs import read

    plain, wider = Counter[str](), Counter[str]()
    for path in sorted((work / "biomodels").iterdir()):
        with contextlib.suppress(Error):
            model = read(path, {"ignore_events": True, "reduce": True})
            decision = model.system and Decision(model.system, as_written(model))
            known = [decision.zero, decision.one, decision.weakly_reversible] if decision else []
            best = best_up_to(model, known=known)
            for counts, verdicts in (plain, known), (wider, [best, *known]):
                counts.update([v.kind for v in verdicts if v and v.exists][:1])
    yield "strongest realization", "as they are", "up to scaling and time"
    for kind in "deficiency-zero", "deficiency-one", "weakly-reversible":
        yield kind, plain[kind], wider[kind]
    yield "any", plain.total(), wider.total()
