"""Name the step that nothing can undo: the model's own reaction, or else its species."""

from collections.abc import Iterator, Sequence

from ...algebra.graph import strong_components
from ...algebra.linear import dot
from ...crn.causes import Cause
from ...crn.complexes import Complex, Vector, difference
from ...crn.model import DeclaredReaction
from ...crn.parameters import evaluate
from ...crn.results import Edge
from ...crn.system import System
from ..structure.deficiency import successors


def what_cannot_be_undone(
    system: System, y: Complex, weights: Vector, reactions: Sequence[DeclaredReaction]
) -> Cause:
    """Return the step from y that raises weights · x and has no way back."""
    steps = dict(_mass_action_steps(system, reactions))
    suspects = [e for e in steps if e.source == y and dot(weights, difference(e.target, y)) > 0]
    if suspects:
        # The model may have a way back, over complexes that have their own one-way steps.
        graph = successors(list(dict.fromkeys(z for edge in steps for z in edge)), steps)
        cycle = next(set(members) for members in strong_components(graph) if y in members)
        suspects = [edge for edge in suspects if edge.target not in cycle]
    if suspects:
        id, is_reverse = steps[suspects[0]]
        return Cause("one_way_reaction", id=id, edge=suspects[0], is_reverse=is_reverse)
    return Cause("one_way_term", monomial=y, net_vector=system.net_vectors[y])


def _mass_action_steps(
    system: System, reactions: Sequence[DeclaredReaction]
) -> Iterator[tuple[Edge, tuple[str, bool]]]:
    for reaction in reactions:
        forward, backward = reaction.rates or ({}, {})
        if evaluate(forward, system.symbols) > 0:
            yield Edge(reaction.reactant, reaction.product), (reaction.id, False)
        if evaluate(backward, system.symbols) > 0:
            yield Edge(reaction.product, reaction.reactant), (reaction.id, True)
