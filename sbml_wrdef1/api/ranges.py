"""An id with an optional range, as `--vary` and `--free` take it."""

from collections.abc import Sequence
from contextlib import suppress

from flint import fmpq

from ..crn.errors import InputError
from ..crn.model import Model
from ..crn.notation import show_rounded
from ..importer.options import exact_value
from .inputs import id_of


def id_and_range(
    model: Model, given: object, purpose: str, forms: str
) -> tuple[str, tuple[fmpq, fmpq] | None]:
    """Read "k", "k=0.1:10" or ("k", 0.1, 10). `forms` is the message for anything else."""
    ends: Sequence[object] | None
    match given:
        case str():
            with suppress(InputError):  # A name may hold an equals sign.
                return id_of(model, given.strip(), purpose), None
            name, equals, text = given.rpartition("=") if "=" in given else (given, "", "")
            ends = text.split(":") if equals else None
        case (str(name), None):
            ends = None
        case (str(name), [*ends]) | (str(name), *ends):
            pass
        case _:
            raise InputError(forms)
    id = id_of(model, name.strip(), purpose)
    if ends is None:
        return id, None
    if len(ends) != 2:
        raise InputError(f"A range has two ends, as in {id}=0.1:10.")
    low, high = (exact_value(end, f"An end of the range of {id}") for end in ends)
    if not low < high:
        span = f"{show_rounded(low)} to {show_rounded(high)}"
        raise InputError(f"The range of {id} must go from low to high, not from {span}.")
    return id, (low, high)
