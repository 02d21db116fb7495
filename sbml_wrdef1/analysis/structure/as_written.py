"""The network as written, and whether the model's laws are its mass-action kinetics."""

from dataclasses import dataclass

from flint import fmpq

from ...crn.complexes import Complex, add_multiple, difference
from ...crn.model import DeclaredReaction, Model
from ...crn.parameters import Coefficient, Product, evaluate
from ...crn.results import Edge, Network, Rates
from .deficiency import make_network


@dataclass(frozen=True)
class AsWritten:
    """The declared network, with its rate constants and their formulas if it is mass action."""

    network: Network | None
    rates: Rates | None = None
    """None unless mass action on this network, with the laws' own constants, gives W."""
    formulas: dict[Edge, Coefficient] | None = None
    reactions: tuple[DeclaredReaction, ...] = ()

    @property
    def weakly_reversible_rates(self) -> Rates | None:
        return self.rates if self.network and self.network.weakly_reversible else None

    @property
    def deficiency_one_rates(self) -> Rates | None:
        """A search adds only whole complexes, so it may miss a declared network with others."""
        return self.rates if self.network and self.network.type else None


def as_written(model: Model) -> AsWritten:
    if model.reactions is None:
        return AsWritten(None)
    formulas: dict[Edge, dict[Product, fmpq]] = {}
    for reaction in model.reactions:
        edges = Edge(reaction.reactant, reaction.product), Edge(reaction.product, reaction.reactant)
        constants = reaction.rates or ({}, {})
        for edge, rate in zip(edges[: 1 + reaction.reversible], constants, strict=False):
            add_multiple(formulas.setdefault(edge, {}), 1, rate)
    network, system = make_network(formulas), model.system
    if system is None or not all(reaction.rates for reaction in model.reactions):
        return AsWritten(network, reactions=model.reactions)
    rates = {edge: evaluate(formula, system.symbols) for edge, formula in formulas.items()}
    sums: dict[Complex, dict[str, fmpq]] = {}
    for (source, target), constant in rates.items():
        add_multiple(sums.setdefault(source, {}), constant, difference(target, source))
    net_vectors = {y: vector for y, vector in sums.items() if vector}
    if all(rate > 0 for rate in rates.values()) and net_vectors == system.net_vectors:
        return AsWritten(network, rates, dict(formulas), model.reactions)
    return AsWritten(network, reactions=model.reactions)
