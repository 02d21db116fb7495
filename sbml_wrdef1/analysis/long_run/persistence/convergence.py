"""Why each run ends at the one positive steady state, given that it is bounded and persistent.

The verifier's `convergence` has the theorems.
"""

from ....algebra.effort import Effort
from ....algebra.linear import ONE, rank, scaled
from ....algebra.simplex import widest_solution
from ....crn.causes import Cause
from ....crn.cycle_proofs import BlockProof, FallingSum
from ....crn.sign_proofs import PositiveTerms
from ...structure.conservation import conservation_laws
from ...verifier.convergence import Weights, check_cascade
from ..limit_cycle.criteria import has_strict_dulac_function
from ..limit_cycle.ruling_out import cycle_proof


def convergence(terms: PositiveTerms, effort: Effort) -> Cause | None:
    """Return the verified reason, if one is found. The laws must be smooth at positive states."""
    dimension = rank([term.net_vector for term in terms.terms])
    if dimension == 1:
        return Cause("settles_on_a_line")
    if dimension == 2 and has_strict_dulac_function(terms, effort):
        return Cause("settles_in_a_plane")
    blocks = (cycle_proof(terms, effort) or {}).get(frozenset())
    if blocks is None or isinstance(blocks, FallingSum):
        return None
    balances = []
    for block in blocks:
        own = set(block.variables)
        vectors = [{x: n for x, n in t.net_vector.items() if x in own} for t in terms.terms]
        laws = conservation_laws(block.variables, [vector for vector in vectors if vector])
        dimension -= len(own) - len(laws)
        if (balance := _balance(block, laws, effort)) is None:
            return None
        balances.append(balance)
    if dimension:
        return None  # A conservation law spans several blocks.
    check_cascade(terms, blocks, balances)
    return Cause("settles_in_blocks", criteria=tuple(block.criterion for block in blocks))


def _balance(block: BlockProof, laws: list[Weights], effort: Effort) -> Weights | None:
    """Return the further weights that the block's criterion needs, or None if there are none."""
    dimension = len(block.variables) - len(laws)
    if block.criterion == "line":
        return {} if dimension <= 1 else None
    if block.criterion == "monotone-extents":
        cycle = widest_solution(block.directions, {}, effort).solution or {}
        is_whole = len(cycle) == len(block.directions) and rank(block.directions) == dimension
        return cycle if is_whole else None
    if block.criterion == "monotone" and laws:
        signed = (scaled(law, sign) for law in laws for sign in (ONE, -ONE))
        rising = (c for c in signed if all(c.get(x, 0) * n > 0 for x, n in block.numbers.items()))
        return next(rising, None)
    return None if block.criterion == "dulac" else {}
