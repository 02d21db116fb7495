"""Reading what `vary`, `species` and `cycles` ask for, and making that diagram."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from flint import fmpq

from ..algebra.effort import Effort
from ..analysis.bifurcations.control_parameter import control_parameter
from ..crn.dynamics_obstacles import OUT_OF_TIME
from ..crn.errors import InputError, LimitError, UnsupportedError
from ..crn.model import Model
from ..crn.spelling import spelled
from ..crn.steady_states import SteadyStateAnalysis
from ..crn.time_limit import seconds_left
from ..exporter.report.sections.obstacles import refusal
from .diagram import Diagram, Plane
from .inputs import id_of
from .ranges import id_and_range

OneValue: TypeAlias = str | tuple[str, float, float]
Vary: TypeAlias = OneValue | Sequence[OneValue]
Span: TypeAlias = tuple[float, float]

_LARGEST, _NARROWEST = 1e100, 1e-9
"""Floats can draw a range whose ends are at most so large, and differ by this share of them."""
_CHECK_SHARE = 0.1
"""The early check of a request reads the model again, so it gets only this share of the time."""


class DiagramRequest(NamedTuple):
    spans: dict[str, Span | None]
    """The ids to vary, each with its range if that is given. Without any, one is chosen."""
    names: list[str]
    cycles: bool


def diagram_request(
    model: Model, vary: Vary | None, species: str | Sequence[str] | None, cycles: bool
) -> DiagramRequest:
    """Return the request in the model's ids, or raise `InputError` before any search."""
    given = [_parsed(model, one) for one in _each(vary)]
    spans, names = dict(given), _names(model, species)
    if len(given) > 2:
        raise InputError(f"A diagram can vary one value or two, not {len(given)}.")
    if len(spans) < len(given):
        raise InputError(f"{given[0][0]} is varied twice. Name two different values.")
    if len(spans) == 2 and (cycles or names):
        raise InputError(
            spelled("`--cycles` and `--species` are for a diagram of one value, not two.")
        )
    effort = Effort(seconds=_CHECK_SHARE * seconds_left())
    with suppress(LimitError):
        if spans and all(obstacle.kind == "non-polynomial" for obstacle in model.reduced.obstacles):
            for id, span in spans.items():
                control_parameter(model.reduced, id, span, effort, names)
    return DiagramRequest(spans, names, cycles)


def make_diagram(
    model: Model, analysis: SteadyStateAnalysis, request: DiagramRequest, effort: Effort
) -> Diagram | Plane:
    """Return the diagram of a model with this analysis."""
    if analysis.obstacles == (OUT_OF_TIME,):
        effort = Effort(seconds=0)
    elif analysis.obstacles:
        lead = f"The steady states of {model.source or model.title} cannot be drawn:"
        raise UnsupportedError(refusal(lead, analysis.obstacles))
    spans, names, cycles = request
    if len(spans) == 2:
        from ..analysis.bifurcations.two_parameters import parameter_plane

        first, second = spans
        return Plane(parameter_plane(analysis, (first, second), [*spans.values()], effort))
    from ..analysis.bifurcations.one_parameter import bifurcation_diagram

    id, span = next(iter(spans.items()), (None, None))
    return Diagram(bifurcation_diagram(analysis, id, span, names, effort, cycles=cycles))


def _each(vary: object) -> Sequence[object]:
    """Return the values to vary. A list is one value only if it is an id with a range."""

    def is_end(item: object) -> bool:
        return not isinstance(item, list | tuple) and not (
            isinstance(item, str) and item[:1].isidentifier()
        )

    match vary:
        case None:
            return []
        case (str(), [low, high]) | (str(), low, high) if is_end(low) and is_end(high):
            return [vary]
        case [*items] if items:
            return items
    return [vary]


def _parsed(model: Model, vary: object) -> tuple[str, Span | None]:
    forms = 'Say what to vary as "k1", "k1=0.1:10" or ("k1", 0.1, 10).'
    id, ends = id_and_range(model, vary, "vary", forms)
    if ends is None:
        return id, None
    low, high = (_number(end, id) for end in ends)
    if high - low < max(_NARROWEST * max(abs(low), abs(high)), 1 / _LARGEST):
        raise InputError(f"The range of {id} is too narrow to draw. Widen it.")
    quantity = model.quantities[id]
    if quantity.kind == "compartment" and low <= 0:
        raise InputError(f"{id} is a compartment, so its range must start above zero.")
    if quantity.kind == "species" and low < 0 and not (quantity.value or 0) < 0:
        raise InputError(f"{id} is a species, so its range cannot start below zero.")
    return id, (low, high)


def _id(model: Model, name: str, purpose: str) -> str:
    return id_of(model, name.strip(), purpose)


def _number(value: fmpq, id: str) -> float:
    if abs(value) > int(_LARGEST):
        raise InputError(f"The ends of the range of {id} must be at most {_LARGEST:g} in size.")
    return float(value)


def _names(model: Model, species: object) -> list[str]:
    given = [] if species is None else [species] if isinstance(species, str) else species
    texts = list(given) if isinstance(given, Iterable) else [given]
    if not all(isinstance(text, str) for text in texts):
        raise InputError('Name the species to show by their ids, as in species=["A", "B"].')
    ids = []
    for text in map(str, texts):
        try:
            ids.append(_id(model, text, "show"))
        except InputError:  # Unless a name holds the commas, they separate names.
            ids += [_id(model, name, "show") for name in text.split(",")]
    return list(dict.fromkeys(ids))
