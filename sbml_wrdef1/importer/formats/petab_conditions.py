"""The conditions of a PEtab problem: what each one sets, and which of them is meant."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from ...crn.errors import InputError
from ...crn.notation import show_some
from ...crn.spelling import option
from .files import File
from .tables import NO_VALUE, read_records

_ID, _NAME, _TARGET = _COLUMNS = ("conditionId", "conditionName", "targetId")
"""PEtab 2 has a row for each target, and PEtab 1 a column."""

Conditions: TypeAlias = dict[str, dict[str, str]]
"""For each condition, the cell of each id that it sets."""


def read_conditions(files: Iterable[File]) -> tuple[Conditions, dict[str, str]]:
    """Return the conditions in these tables, and the ids of those that have a name of their own."""
    conditions: Conditions = {}
    ids_by_name: dict[str, list[str]] = {}
    for file in files:
        for record in read_records(file, _COLUMNS):
            id, name = record.pop(_ID), record.pop(_NAME, "")
            if _TARGET in record:
                value = next((cell for key, cell in record.items() if "value" in key.lower()), "")
                record = {record[_TARGET]: value}
            cells = conditions.setdefault(id, {})
            for target, cell in record.items():
                if cell.lower() not in NO_VALUE and cells.setdefault(target, cell) != cell:
                    raise InputError(
                        f"{file.label}: condition {id:.80} gives {target:.80} two values. Keep one."
                    )
            ids_by_name.setdefault(name, []).append(id)
    return conditions, {name: ids[0] for name, ids in ids_by_name.items() if len(set(ids)) == 1}


def chosen_condition(
    conditions: Conditions, ids_by_name: Mapping[str, str], wanted: str | None, label: str
) -> str | None:
    """Return the condition that was asked for, or else the problem's only one, if there is such."""
    if wanted is None:
        return next(iter(conditions)) if len(conditions) == 1 else None
    if (id := wanted if wanted in conditions else ids_by_name.get(wanted)) is None or not wanted:
        known = show_some(conditions, 30) or "none"
        raise InputError(option("--condition", wanted) + f" is not in {label}. It has: {known}.")
    return id


def none_chosen(conditions: Conditions) -> str:
    """Return the assumption for a problem whose conditions are not applied."""
    targets = show_some(dict.fromkeys(id for cells in conditions.values() for id in cells))
    return (
        f"None of the PEtab problem's {len(conditions):,} conditions is applied, so {targets} may "
        f"have values that no experiment had. Choose among {show_some(conditions, 12)}, as in "
        + option("--condition", next(iter(conditions)))
        + "."
    )
