"""Check a proof that no mass-action, dense, sparse, reversible or balanced realization exists."""

from collections.abc import Mapping
from typing import Any

from ...crn.complexes import Complex
from ...crn.kinds import FACTS
from ...crn.model import Model
from ...crn.results import Kind, Reason
from ...crn.system import System
from .balance import refutes_balance
from .checks import require
from .linear_algebra import dot
from .reaction_graph import possible_reactions, slopes


def confirm_no(model: Model, kind: Kind, reason: Reason) -> None:
    """Raise VerificationError unless the certificate rules out this kind of realization."""
    system, certificate = model.system, reason.certificate
    assert system is not None
    declared = {y for r in model.reactions or () for y in (r.reactant, r.product)}
    if reason.kind == "negative-cross-effect" and not FACTS[kind].weakly_reversible:
        y, species = certificate["complex"], certificate["species"]
        require(species not in dict(y), "the term lacks the species")
        require(system.net_vectors.get(y, {}).get(species, 0) < 0, "the term lowers the species")
        products = () if kind == "mass-action" else (*declared, *system.net_vectors)
        require(all(dict(z).get(species, 0) >= 0 for z in products), "no complex is negative")
    elif reason.kind == "too-few-complexes" and kind in ("dense", "sparse"):
        require(
            _too_few_complexes(system, declared, certificate), "no reactions give the net vector"
        )
    elif reason.kind == "not-reversible" and FACTS[kind].reversible:
        require(_not_reversible(system, certificate), "the cuts leave a complex no reactions")
    else:
        require(FACTS[kind].balanced and reason.kind == f"not-{kind}", f"this rules out {kind}")
        require(refutes_balance(system, kind, certificate), "a steady state cannot be balanced")


def _too_few_complexes(
    system: System, declared: set[Complex], certificate: Mapping[str, Any]
) -> bool:
    """Whether the net vector raises a weighted sum of species that no possible reaction raises."""
    y, weights = certificate["complex"], certificate["weights"]
    w = {**{z: {} for z in declared}, **system.net_vectors}
    along = slopes(weights, y, possible_reactions(w)[y])
    return dot(weights, w[y].items()) > 0 and all(slope <= 0 for slope in along.values())


def _not_reversible(system: System, certificate: Mapping[str, Any]) -> bool:
    """Whether the cuts bar reactions, and so their reverses, until a complex has too few."""
    graph = {y: set(targets) for y, targets in possible_reactions(system.net_vectors).items()}
    for cut in certificate["cuts"]:
        y, weights = cut["complex"], cut["weights"]
        along = slopes(weights, y, (z for z in graph[y] if y in graph[z]))
        needed = dot(weights, system.net_vectors[y].items())
        if needed < 0 or any(slope > 0 for slope in along.values()):
            return False
        if needed > 0:
            return True
        graph[y] = {z for z, slope in along.items() if not slope}
    return False
