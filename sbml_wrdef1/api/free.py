"""The option `--free`: which values a witness may change, and how far."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

from ..algebra.effort import Effort
from ..crn.dynamics_obstacles import dynamics_obstacles
from ..crn.errors import InputError, LimitError
from ..crn.model import Model
from ..crn.spelling import spelled
from ..crn.witness import FreeRanges
from .ranges import id_and_range

Free: TypeAlias = str | Iterable[str | Sequence[object]] | Mapping[str, Sequence[object] | None]

_FORMS = 'Say what is free as "k1", "k1=0.1:10", a list of those, or {"k1": (0.1, 10)}.'


def free_ranges(model: Model, free: Free | None) -> FreeRanges:
    """Return the free ids with their ranges, or raise `InputError` for one that cannot change."""
    if free is None:
        return {}
    items = [free] if isinstance(free, str) else free.items() if isinstance(free, Mapping) else free
    items = items if isinstance(items, Iterable) else ()
    if not (parsed := [id_and_range(model, item, "free", _FORMS) for item in items]):
        raise InputError(_FORMS)
    ranges = dict(parsed)
    for id, ends in parsed:
        if ranges[id] != ends:
            raise InputError(f"{id} is given two different ranges. Give it one.")
    with suppress(LimitError):
        if not dynamics_obstacles(model.reduced):
            _check_movable(model.reduced, ranges)
    return ranges


def _check_movable(model: Model, ranges: FreeRanges) -> None:
    from ..analysis.steady_states.witness.free_values import free_values

    if (free := free_values(model, Effort(), dict.fromkeys(ranges))) is None:
        return
    for id, ends in ranges.items():
        value, quantity = free.origin.get(id), model.quantities.get(id)
        if value is None and not (quantity and quantity.role == "variable"):
            raise InputError(
                f"{id} cannot be free. A witness changes numbers that a rate or a total reads, but "
                "no zero, exponent, stoichiometry or size, and nothing that a formula sets. "
                + spelled("To give it another value, use `--set`.")
            )
        start = free.own_values([id]).get(id) if value is None else None
        if ends and start is not None and not ends[0] <= start <= ends[1]:
            raise InputError(
                f"{id} is in no total, and starts outside its range. "
                + spelled("To give it another start, use `--set`.")
            )
        if ends and value is not None and not any(end * value > 0 for end in ends):
            sign = "positive" if value > 0 else "negative"
            raise InputError(
                f"A witness keeps the sign of {id}, but its range has no {sign} value. "
                + spelled("To change the sign, use `--set`.")
            )
