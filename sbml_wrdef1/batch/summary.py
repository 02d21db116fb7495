"""The summary that the command prints after a scan."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ..crn.notation import counted
from .row import Row

_VERDICTS = {"yes": "yes", "I": "Type I", "II": "Type II", "no": "no", "none": "no"}
_CAPACITIES = {"none": "none", "at-most-one": "at most one", "several": "several"}
_FATES = {"settles": "settle", "oscillates": "oscillate", "irregular": "irregular", "grows": "grow"}
_LIMIT_CYCLES = {"possible": "possible", "ruled-out": "ruled out"}
_NUMBERS = ("none", "exactly one", "several", "at least one", "at most one", "not decided")


@dataclass
class Counts:
    """Counts of the files and earlier rows that the table itself does not show."""

    skipped: int = 0
    """Files in the folders that are not named like models."""
    kept: int = 0
    recomputed: int = 0
    dropped: int = 0
    """Rows of an earlier scan, for files that are not in this one."""


def summary(rows: Iterable[Row], counts: Counts) -> Iterator[str]:
    statuses: Counter[str] = Counter()
    zero, one, weak, capacity = (Counter[str | None]() for _ in range(4))
    fate, persistent, stable, cycle = (Counter[str | None]() for _ in range(4))
    now: Counter[str] = Counter()
    for row in rows:
        statuses[row.status] += 1
        if row.monomials is not None:
            zero[row.deficiency_zero] += 1
            one[row.deficiency_one_type] += 1
            weak[row.weakly_reversible] += 1
        if row.at_least is not None:
            now[_number(row.at_least, row.at_most)] += 1
            capacity[row.capacity] += 1
        if row.long_run_message is not None:
            fate[row.fate] += 1
            persistent[row.persistent] += 1
            stable[row.globally_stable] += 1
            cycle[row.limit_cycle] += 1
    by_status = ", ".join(f"{n:,} {status}" for status, n in statuses.most_common())
    yield f"{counted(statuses.total(), 'file')}: {by_status}."
    if zero:
        yield f"Realizations of the {zero.total():,} with polynomial or power-law equations:"
        yield _answers("deficiency zero", zero)
        yield _answers("deficiency one", one)
        yield _answers("weakly reversible", weak)
    if now:
        yield f"Positive steady states of the {now.total():,} without an obstacle to that:"
        yield "- at their values: " + ", ".join(f"{now[n]:,} {n}" for n in _NUMBERS if now[n])
        yield _answers("at any values", capacity, _CAPACITIES)
    if fate:
        yield f"In the long run, of the {fate.total():,} that were read:"
        yield _answers("from their initial values", fate, _FATES)
        yield _answers("persistent", persistent)
        yield _answers("globally stable", stable)
        yield _answers("a limit cycle at any values", cycle, _LIMIT_CYCLES)
    yield from _remarks(counts)


def _number(at_least: int, at_most: int | None) -> str:
    if at_least > 1:
        return "several"
    if at_least == at_most:
        return _NUMBERS[at_least]
    return "at least one" if at_least else "at most one" if at_most == 1 else "not decided"


def _answers(
    question: str, cells: Counter[str | None], words: Mapping[str, str] = _VERDICTS
) -> str:
    answers = [*words.items(), (None, "not decided")]
    return f"- {question}: " + ", ".join(f"{cells[c]:,} {word}" for c, word in answers if cells[c])


def _remarks(counts: Counts) -> Iterator[str]:
    if counts.skipped:
        yield f"Passed over {counted(counts.skipped, 'file')} not named like a model."
    if counts.kept:
        yield f"Kept {counted(counts.kept, 'row')} of the earlier scan."
    if counts.recomputed:
        yield (
            f"Computed {counted(counts.recomputed, 'row')} again, for another file content, "
            "options or release, or after a failure."
        )
    if counts.dropped:
        yield f"Dropped {counted(counts.dropped, 'earlier row')} whose file is not in this scan."
