"""States with zeros, and loops over values, on the BioModels. The times are of the processor."""

import contextlib
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from .processes import Row

STRIDE = 4
"""One model in so many is taken."""


def zeros_and_loops(work: Path, repeats: int) -> Iterator[Row]:
    """How often the list of states is complete, and what a call with a loaded model costs."""
    from sbml_wrdef1 import Error, load, steady_states

    yield "models", "complete with zeros", "complete in all", "median ms for a call"
    zeros, whole, seconds = 0, 0, []
    for path in sorted((work / "biomodels").iterdir())[::STRIDE]:
        with contextlib.suppress(Error):
            model, start = load(path), time.process_time()
            result = steady_states(model, capacity=False, ignore_events=True)
            if not result.obstacles:
                seconds.append(time.process_time() - start)
                zeros += result.to_dict()["with_zeros"]["complete"]
                whole += result.complete
    yield len(seconds), zeros, whole, f"{1000 * median(seconds):.0f}"
