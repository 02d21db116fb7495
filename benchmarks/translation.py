"""Translation: on BioModels, and on a phosphorylation chain of growing length."""

import contextlib
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from .processes import FLOOR, Cost, Row
from .steady_states import as_sbml, chain
from .up_to import READING, cost

ASKED = ["realize", "--as", "deficiency-zero", "--up-to", "translation"]
_EVERY = 10
"""Of the BioModels, every tenth is run as a whole process."""


def _costs(model: Path, work: Path, repeats: int, *options: str) -> tuple[Cost, Cost]:
    """Return the processor time and memory for libSBML to read a model, and for its translation."""
    asked = [*ASKED, model, *options, "-o", work / "out.xml"]
    return cost([model], repeats, program=FLOOR), cost(asked, repeats, expected=None)


def translation_growth(work: Path, repeats: int) -> Iterator[Row]:
    yield "species", "floor s", "realize s", "× floor", "MB"
    for species in 10, 100, 1_000:
        floor, ours = _costs(as_sbml(chain(species), work), work, repeats)
        times = floor.seconds, ours.seconds, ours.seconds / floor.seconds
        yield f"{species:,}", *(f"{t:.2f}" for t in times), f"{ours.megabytes:.0f}"


def translation_biomodels(work: Path, repeats: int) -> Iterator[Row]:
    """The whole command, whatever its answer, reduced and without events."""
    yield "models", "median floor s", "median s", "median × floor", "slowest s", "most MB"
    models = sorted((work / "biomodels").iterdir())[::_EVERY]
    pairs = [_costs(model, work, repeats, *READING) for model in models]
    floors, times = ([c.seconds for c in costs] for costs in zip(*pairs, strict=True))
    ratio = median(ours / floor for floor, ours in zip(floors, times, strict=True))
    figures = (f"{n:.2f}" for n in (median(floors), median(times), ratio, max(times)))
    yield len(models), *figures, f"{max(ours.megabytes for _, ours in pairs):.0f}"


def translation_survey(work: Path, repeats: int) -> Iterator[Row]:
    """How many BioModels have a translation, reduced and without events."""
    from sbml_wrdef1 import Error
    from sbml_wrdef1.algebra.effort import Effort
    from sbml_wrdef1.analysis.realizations.translation.by_kind import find_translation
    from sbml_wrdef1.api.inputs import read

    counts, slowest = Counter[str](), dict[str, float]()
    for path in sorted((work / "biomodels").iterdir()):
        start, answer = time.process_time(), "not read as reactions with laws"
        with contextlib.suppress(Error):
            model = read(path, {"ignore_events": True, "reduce": True})
            if model.has_laws:
                verdict = find_translation(model, "deficiency-zero", Effort())
                if verdict.reason and verdict.reason.kind == "not-graphic":
                    verdict = find_translation(model, "deficiency-one", Effort())
                if found := verdict.realization:
                    answer = f"{found.kind} {found.network.type or ''}".strip()
                else:
                    answer = "none of any deficiency" if verdict.exists is False else "none found"
        counts[answer] += 1
        slowest[answer] = max(slowest.get(answer, 0), time.process_time() - start)
    yield "translation", "models", "slowest s"
    yield from ((answer, n, f"{slowest[answer]:.1f}") for answer, n in sorted(counts.items()))
