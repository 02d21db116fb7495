"""Which quantity a user means by an id or a name."""

from ..crn.errors import InputError
from ..crn.notation import show_some
from .declarations import Declarations


def matching_ids(model: Declarations, name: str) -> list[str]:
    """Return the quantity with this id or `reaction.parameter`, or else all that have this name."""
    if (id := model.local_ids.get(name, name)) in model.quantities:
        return [id]
    if model.ignores_case:
        return [id for id in model.quantities if id.lower() == name.lower()]
    return model.ids_by_name.get(" ".join(name.split()), [])


def known_id(model: Declarations, name: str, purpose: str) -> str:
    """Return the id of the one quantity that is meant, or raise `InputError` with the nearest."""
    match matching_ids(model, name.strip()):
        case [id]:
            return id
        case [_, *_] as several:
            raise InputError(
                f"Several quantities have the name {name!r:.80}. "
                f"Give the id of the one to {purpose}: {show_some(several, 12)}."
            )
    problem = f"The model has no parameter, species or compartment {name!r:.80} to {purpose}."
    if nearest := _nearest_ids(model, name):
        raise InputError(f"{problem} The nearest names are: {show_some(nearest)}.")
    raise InputError(f"{problem} It has: {show_some(model.quantities, 12) or 'none'}.")


def _nearest_ids(model: Declarations, name: str) -> list[str]:
    import difflib

    spellings: dict[str, list[str]] = {}
    for local, id in model.local_ids.items():
        spellings.setdefault(local.partition(".")[2].lower(), []).append(id)
        spellings.setdefault(local.lower(), []).append(id)
    for quantity in model.quantities.values():
        for spelling in {quantity.id.lower(), quantity.label.name.lower()} - {""}:
            spellings.setdefault(spelling, []).append(quantity.id)
    close = difflib.get_close_matches(name.lower()[:200], spellings, n=4, cutoff=0.5)
    return list(dict.fromkeys(id for spelling in close for id in spellings[spelling]))
