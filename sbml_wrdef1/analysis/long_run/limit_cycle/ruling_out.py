"""A proof that no values give a stable limit cycle, block by block and face by face."""

from collections.abc import Sequence

from ....algebra.effort import Effort
from ....algebra.graph import strong_components
from ....algebra.linear import dot
from ....crn.complexes import transposed
from ....crn.cycle_proofs import BlockProof, CycleProof, FallingSum
from ....crn.sign_proofs import PositiveTerms
from ...structure.falling_sum import falling_rates, obvious_falling_sum, weights_of
from .criteria import block_proof
from .elasticities import BoundedTerm, bounded_terms, within

_STEPS_PER_TERM = 8


def cycle_proof(terms: PositiveTerms, effort: Effort) -> CycleProof | None:
    """Return a certificate that covers the positive states and every face, if one is found."""
    bounded, variables = bounded_terms(terms, effort), terms.kinetics.variables
    proof: dict[frozenset[str], tuple[BlockProof, ...] | FallingSum] = {}
    pending = [frozenset[str]()]
    while pending:
        if (zeros := pending.pop()) in proof:
            continue
        effort.spend(_STEPS_PER_TERM * len(bounded))
        left = [t for t in bounded if not any(x in zeros and n > 0 for x, n in t.monomial)]
        blocks = _by_blocks([x for x in variables if x not in zeros], left, effort)
        if blocks is not None:
            proof[zeros] = blocks
        elif falling := _falling_sum(zeros, left, effort):
            proof[zeros] = falling
            pending += [zeros | case for case in falling.cases]
        else:
            return None
    return proof


def _by_blocks(
    variables: Sequence[str], terms: Sequence[BoundedTerm], effort: Effort
) -> tuple[BlockProof, ...] | None:
    """Return a proof for each strongly connected block of the interaction graph, in its order."""
    place = {x: i for i, x in enumerate(variables)}
    influenced: dict[str, dict[str, None]] = {x: {} for x in variables}
    changing: dict[str, list[int]] = {x: [] for x in variables}
    for term in within(place, terms):
        for x in term.elasticities:
            influenced[x] |= dict.fromkeys(term.change)
    for j, term in enumerate(terms):
        for x in term.change.keys() & place.keys():
            changing[x].append(j)
    proofs = []
    for members in strong_components(influenced):
        block = tuple(sorted(members, key=place.__getitem__))
        own = [terms[j] for j in sorted({j for x in block for j in changing[x]})]
        if (proof := block_proof(block, within(set(block), own), effort)) is None:
            return None
        proofs.append(proof)
    return tuple(proofs)


def _falling_sum(
    zeros: frozenset[str], terms: Sequence[BoundedTerm], effort: Effort
) -> FallingSum | None:
    """Return a sum that only falls, with the further variables that must be zero for it to stop."""
    columns = [term.change for term in terms]
    if not (weights := obvious_falling_sum(columns)):
        rows = transposed(enumerate(columns))
        rate = next((rate for block in falling_rates(rows, effort) for rate in block), None)
        weights = weights_of(rate, rows, effort) if rate else {}
    # A term can only vanish with a variable in which it rises.
    stoppers = [
        [x for x, elasticity in term.elasticities.items() if elasticity.high > 0]
        for term in terms
        if dot(weights, term.change) < 0
    ]
    if not (stoppers := [xs for xs in stoppers if zeros.isdisjoint(xs)]):
        return None
    if len(fewest := min(stoppers, key=len)) == 1:
        return FallingSum(weights, (frozenset(xs[0] for xs in stoppers if len(xs) == 1),))
    return FallingSum(weights, tuple(frozenset([x]) for x in fewest))
