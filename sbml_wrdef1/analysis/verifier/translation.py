"""Check that a translated network has the model's equations, and the structure that it states."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from flint import fmpq

from ...crn.complexes import Complex, Number, Vector
from ...crn.kinds import FACTS
from ...crn.kinetics import Expanded, Kinetics
from ...crn.parameters import evaluate
from ...crn.results import Network, Realization
from ...crn.translation import Flux, Translation
from .checks import require
from .linear_algebra import dot, rank
from .reaction_graph import reaction_vector
from .realization import confirm_network


def confirm_translation(kinetics: Kinetics, realization: Realization) -> None:
    """Raise VerificationError unless this is a translation of these rates, as described."""
    network, translation = realization.network, realization.translation
    assert translation
    columns = []
    for source, target, flux, factor in translation.reactions:
        require(source != target and factor > 0, "every reaction runs forwards")
        change = {x: n * factor for x, n in reaction_vector(source, target).items()}
        columns.append((change, flux.law))
        terms = {y: n for y, c in flux.law.items() if (n := evaluate(c, kinetics.symbols))}
        require(terms, "no law is zero")
        require(not flux.is_positive or min(terms.values()) > 0, "the laws have positive terms")
        if flux.kinetic_complexes is not None:
            require(terms.keys() == set(flux.kinetic_complexes), "these are the kinetic complexes")
    own = [(rate.change, rate.expanded or {}) for rate in kinetics.rates]
    require(
        _equations(columns, kinetics) == _equations(own, kinetics),
        "the reactions give the model's equations",
    )
    edges = {(reaction.source, reaction.target) for reaction in translation.reactions}
    require(sorted(edges) == sorted(network.edges), "the network has these reactions")
    require(all(n > 0 for y in network.complexes for _, n in y), "no complex is negative")
    confirm_network(network)
    require(network.weakly_reversible, "the network is weakly reversible")
    kind = realization.kind
    require(FACTS[kind].deficiency == network.deficiency, f"the network has {kind}")
    if translation.kinetic_deficiency is not None:
        _confirm_kinetic_deficiency(network, translation)


def confirm_falling_sum(fluxes: Sequence[Flux], weights: Vector) -> None:
    """Raise VerificationError unless some flux lowers this weighted sum, and none raises it."""
    slopes = [dot(weights, flux.change.items()) for flux in fluxes]
    require(any(slopes) and max(slopes) <= 0, "the sum only ever falls")


def _equations(
    columns: Iterable[tuple[Mapping[str, Number], Expanded]], kinetics: Kinetics
) -> dict[tuple[str, Complex], fmpq]:
    """Return the coefficient of each monomial in each equation, at the current values."""
    sums: dict[tuple[str, Complex], fmpq] = defaultdict(fmpq)
    for change, law in columns:
        for monomial, coefficient in law.items():
            value = evaluate(coefficient, kinetics.symbols)
            for x, n in change.items():
                sums[x, monomial] += n * value
    return {key: n for key, n in sums.items() if n}


def _confirm_kinetic_deficiency(network: Network, translation: Translation) -> None:
    kinetic: dict[Complex, Complex] = {}
    for source, _, flux, _ in translation.reactions:
        monomials = flux.kinetic_complexes or ()
        require(
            len(monomials) == 1 and kinetic.setdefault(source, monomials[0]) == monomials[0],
            "each complex has one kinetic complex",
        )
    spanned = rank([reaction_vector(kinetic[a], kinetic[b]) for a, b in network.edges])
    require(
        len(kinetic) - len(network.linkage_classes) - spanned == translation.kinetic_deficiency,
        "the kinetic deficiency is as stated",
    )
