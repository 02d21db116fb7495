"""What to ask `realize` for instead, after it has failed."""

from contextlib import suppress
from typing import NamedTuple

from ..algebra.effort import Effort
from ..crn.equivalence import TRANSLATION, UpTo
from ..crn.errors import Error, InputError, LimitError, NoRealizationError
from ..crn.kinds import FACTS
from ..crn.model import Model
from ..crn.results import Kind
from ..crn.spelling import joined
from ..exporter.report.causes.wording import reason_text
from ..exporter.report.sections.up_to import advice, request
from ..importer.options import Options
from ..importer.reading import ModelReader, build_model

_MAX_RATES = 2_000
"""Past so many rates, reading the model again would take longer than the refusal did."""

_CONFIRMING_STEPS = 1_500_000
"""The most work for trying out a request that may fail after all."""


class Way(NamedTuple):
    """A request that is known to give a realization."""

    kind: Kind
    up_to: UpTo
    flags: tuple[str, ...]
    """The further options for reading the model."""
    type: str = ""
    """I or II, for a translation of deficiency one."""


def with_advice(error: Error, model: Model, kind: Kind, up_to: UpTo) -> Error:
    """Return the error with a further line that names a request that works, if one is known."""
    way = _working_request(model, kind)
    if way is None or way[:3] == (kind, up_to, ()):
        return error
    # A plain refusal has named the kinds that need no other option.
    is_told = not (up_to or way.up_to or way.flags) and isinstance(error, NoRealizationError)
    return _advised(error, "" if is_told else advice(kind, *way), way)


def with_deficiency_one(error: Error, model: Model, effort: Effort) -> Error:
    """Return the no to a translation of deficiency zero, with what is found for deficiency one."""
    from ..analysis.realizations.translation.by_kind import find_translation

    verdict = find_translation(model, "deficiency-one", effort)
    if found := verdict.realization:
        way = Way(found.kind, TRANSLATION, (), found.network.type or "")
        return _advised(error, advice("deficiency-zero", *way), way)
    assert verdict.reason
    lead = "Nor is there one of deficiency one. " * (verdict.exists is False)
    error = _advised(error, lead + reason_text(verdict.reason))
    return with_advice(error, model, "deficiency-zero", TRANSLATION)


def _advised(error: Error, sentence: str, way: Way | None = None) -> Error:
    advised = type(error)(joined("\n", [error._message, sentence]))
    advised._request = tuple(request(way.kind, way.up_to, way.flags)) if way else ()
    return advised


def _working_request(model: Model, kind: Kind) -> Way | None:
    """Return a request that works, if a small effort finds one.

    The whole model comes before a reduced one, and mass action before a translation. A network
    that is not weakly reversible is the last resort.
    """
    from ..analysis.realizations.translation.by_kind import quick_translation
    from ..analysis.realizations.up_to.best import what_would_work

    last_resorts = []
    with suppress(LimitError, InputError):
        for flags, variant in _readings(model):
            way = what_would_work(variant, kind)
            way = way if way and _can_be_written(variant, *way) else None
            if way and (way[0] != "mass-action" or not FACTS[kind].weakly_reversible):
                return Way(*way, flags)
            if FACTS[kind].weakly_reversible:
                if quick_translation(variant, Effort()):
                    return Way("deficiency-zero", TRANSLATION, flags)
                if found := quick_translation(variant, Effort(), "deficiency-one"):
                    return Way(found.kind, TRANSLATION, flags, found.network.type or "")
            last_resorts += [Way(*way, flags)] if way else []
    return last_resorts[0] if last_resorts else None


def _can_be_written(model: Model, kind: Kind, up_to: UpTo) -> bool:
    """Tell whether a realization that exists survives any rounding, and has no negative complex."""
    from ..analysis.realizations.up_to.by_kind import find_up_to

    assert model.kinetics
    terms, stand_ins = model.kinetics.terms or {}, model.kinetics.stand_ins
    has_negative_power = any(n < 0 and x not in stand_ins for y in terms for x, n in y)
    if not has_negative_power and not any(s.rounded for s in model.kinetics.symbols.values()):
        return True
    found = find_up_to(model, kind, up_to, Effort(_CONFIRMING_STEPS)).realization
    return found is not None and found.network.is_nonnegative


def _readings(model: Model) -> list[tuple[tuple[str, ...], Model]]:
    """Return the model without any events, whole and reduced, each with the flags for that."""
    reader, kinds = model.reader, {obstacle.kind for obstacle in model.obstacles}
    if not isinstance(reader, ModelReader) or len(reader.declarations.reactions) > _MAX_RATES:
        return [((), model)]
    flags = ("--ignore-events",) * ("events" in kinds)
    if flags:
        model = build_model(reader.declarations, Options(ignore_events=True, reduce=reader.reduce))
    readings = [(flags, model)]
    if not reader.reduce:
        reduced = build_model(reader.declarations, Options(ignore_events=True, reduce=True))
        scope = reduced.scope
        if scope.fixed or scope.dropped or scope.totals:
            # A constant in place of a conserved total loses nothing, and makes the laws plainer.
            is_better = scope.totals and not scope.dropped
            readings.insert(0 if is_better else 1, ((*flags, "--reduce"), reduced))
    return readings
