"""Find a weakly reversible translation of deficiency zero or one, and have it verified."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ....algebra.effort import Effort
from ....algebra.linear import rank
from ....crn.causes import Cause
from ....crn.complexes import Vector, difference
from ....crn.equivalence import TRANSLATION
from ....crn.errors import LimitError
from ....crn.model import Model
from ....crn.parameters import evaluate
from ....crn.results import Edge, Kind, Network, Realization, Reason, Validity, Verdict
from ....crn.system import System
from ....crn.translation import Flux, TranslatedReaction, Translation
from ...equations.conditions import vanishing_conditions
from ...structure.deficiency import make_network
from ...structure.falling_sum import falling_sum, obvious_falling_sum
from ...verifier.translation import confirm_falling_sum, confirm_translation
from ..reasons import not_decided
from . import deficiency_one
from .deficiency_zero import NoGraph, OneWay, falling_weights, small_obstruction, strong_graph
from .fluxes import Fluxes, one_way_fluxes
from .placement import translated_reactions

SEARCH_STEPS = 5_000_000
"""The most work for the search for deficiency one."""

QUICK_STEPS = 300_000
"""The most work for a report, or for advice."""

_ZERO: Kind = "deficiency-zero"
_ONE: Kind = "deficiency-one"


def find_translation(model: Model, kind: Kind, effort: Effort) -> Verdict:
    """Return yes with a verified translation, no with a reason, or not decided.

    `Model.has_laws` must hold.
    """
    try:
        found = _decide(model, kind, effort)
    except LimitError as error:
        return not_decided(kind, error, TRANSLATION)
    if isinstance(found, Realization):
        return Verdict(kind, True, (found,), up_to=TRANSLATION)
    if found.kind == "limit":
        return Verdict(kind, None, reason=found, up_to=TRANSLATION)
    if ids := _with_zero_terms(model):
        found = replace(found, remarks=(Cause("zero_terms_left_out", ids=ids),))
    return Verdict(kind, False, reason=found, up_to=TRANSLATION)


def quick_translation(model: Model, effort: Effort, kind: Kind = _ZERO) -> Realization | None:
    """Return a verified translation of any model, if a small effort finds one."""
    if not model.has_laws:
        return None
    effort, parts = effort.budget(QUICK_STEPS), one_way_fluxes(model)
    columns = [flux.change for flux in parts.fluxes]
    if not columns or obvious_falling_sum(columns):
        return None
    with suppress(LimitError):
        graph = strong_graph(columns, effort)
        if kind == _ONE and not isinstance(graph, OneWay):
            suspects = graph.columns if isinstance(graph, NoGraph) else []
            return _search(model, parts, suspects, effort)
        if isinstance(graph, list):
            return _of_deficiency(0, model, parts, translated_reactions(parts[0], graph, effort))
    return None


def _decide(model: Model, kind: Kind, effort: Effort) -> Realization | Reason:
    parts = one_way_fluxes(model)
    fluxes, columns = parts.fluxes, [flux.change for flux in parts.fluxes]
    if not fluxes:
        return Reason("no-reactions", Cause("no_flux"))
    if weights := obvious_falling_sum(columns):
        return _falls(fluxes, weights)
    graph = strong_graph(columns, effort)
    if isinstance(graph, OneWay):
        return _falls(fluxes, falling_weights(columns, graph, effort))
    suspects = small_obstruction(columns, graph, effort) if isinstance(graph, NoGraph) else []
    if kind == _ZERO and isinstance(graph, list):
        found = _of_deficiency(0, model, parts, translated_reactions(fluxes, graph, effort))
        assert found
        return found
    if kind == _ZERO:
        vectors = [columns[j] for j in suspects]
        cause = Cause("no_graph", fluxes=[fluxes[j] for j in suspects], rank=rank(vectors))
        return Reason("not-graphic", cause, {"vectors": vectors})
    if suspects and (weights := falling_sum(columns)):
        return _falls(fluxes, weights)
    budget = effort.budget(SEARCH_STEPS)
    try:
        if found := _search(model, parts, suspects, budget):
            return found
    except LimitError:
        effort.check()
    return Reason("limit", Cause("no_translation_found", cut_short=budget.ran_out))


def _with_zero_terms(model: Model) -> list[str]:
    """Return the ids of the rates that have a term which the current values switch off."""
    assert model.kinetics
    rates, symbols = model.kinetics.rates, model.kinetics.symbols
    return [
        r.id for r in rates if not all(evaluate(c, symbols) for c in (r.expanded or {}).values())
    ]


def _falls(fluxes: Sequence[Flux], weights: Vector) -> Reason:
    confirm_falling_sum(fluxes, weights)
    unsure = [f for f in fluxes if not f.is_positive and not weights.keys().isdisjoint(f.change)]
    cause = Cause("nothing_undoes", weights=weights, unsure=unsure)
    return Reason("one-way", cause, {"weights": weights})


def _search(
    model: Model, parts: Fluxes, suspects: Sequence[int], effort: Effort
) -> Realization | None:
    for graph in deficiency_one.graphs(parts.fluxes, suspects, effort):
        reactions = translated_reactions(parts.fluxes, graph, effort)
        if found := _of_deficiency(1, model, parts, reactions):
            return found
    return None


def _of_deficiency(
    deficiency: int, model: Model, parts: Fluxes, reactions: list[TranslatedReaction]
) -> Realization | None:
    """Return these reactions as a verified realization, if they have this deficiency."""
    network = make_network(Edge(r.source, r.target) for r in reactions)
    if network.deficiency != deficiency:
        return None
    kinetics = model.kinetics
    assert kinetics
    order = {tuple(edge): i for i, edge in enumerate(network.edges)}
    in_order = tuple(sorted(reactions, key=lambda r: order[r.source, r.target]))
    system = System(kinetics.variables, {}, {}, kinetics.symbols)
    off = vanishing_conditions(parts.switched_off, kinetics.symbols)
    # A law as written needs none of what multiplying it out relied on, such as n == 2 for x^n.
    is_verbatim = all(r.flux.formula is not None for r in reactions)
    is_whole = not kinetics.fixed and not kinetics.left_out and not parts.switched_off
    relied_on = () if is_verbatim and is_whole else kinetics.preconditions
    conditions = tuple(dict.fromkeys([*relied_on, *off]))
    realization = Realization(
        _ONE if deficiency else _ZERO,
        network,
        rates={},
        holds=Validity("special" if conditions else "always", conditions),
        system=system,
        translation=Translation(in_order, _kinetic_deficiency(network, Translation(in_order))),
    )
    confirm_translation(kinetics, realization)
    return realization


def _kinetic_deficiency(network: Network, translation: Translation) -> int | None:
    """Return None unless each complex has one kinetic complex, whose exponents are whole."""
    kinetic = {}
    for y, monomials in translation.kinetic_complexes.items():
        if not monomials or monomials[1:] or not all(isinstance(n, int) for _, n in monomials[0]):
            return None
        kinetic[y] = monomials[0]
    classes = network.linkage_classes
    spans = [difference(kinetic[y], kinetic[first]) for first, *rest in classes for y in rest]
    return len(spans) - rank(spans)
