"""What the certificate of a no blames: terms of the equations, and the rates that give them."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeAlias

from flint import fmpq

from .complexes import Complex, Number, Vector, difference
from .kinetics import Kinetics, Rate
from .model import DeclaredReaction
from .parameters import evaluate
from .results import Edge, Reason, Verdict
from .system import System

Blamed: TypeAlias = Mapping[Complex, Vector | None]
"""Monomials at fault. With weights c, the fault is that the term raises c·x; None blames it all."""


class Contribution(NamedTuple):
    """A term of one reaction's law, or of one rate rule."""

    rate: Rate
    monomial: Complex
    forward: bool
    """Whether the term is positive, so that it runs the reaction from left to right."""

    def arrow(self, reaction: DeclaredReaction) -> Edge | None:
        """The direction that the term runs, if the network as written has it.

        That network turns a reaction round if its law is negative, so the effects are compared.
        """
        along = _dot(difference(reaction.product, reaction.reactant), self.rate.change)
        if along and (along > 0) == self.forward:
            return Edge(reaction.reactant, reaction.product)
        return Edge(reaction.product, reaction.reactant) if along and reaction.reversible else None


def blamed_terms(verdict: Verdict, system: System) -> Blamed:
    """The monomials that a no of `analyze` names: none if it rests on a count of dimensions."""
    reason = verdict.reason
    if verdict.exists is not False or reason is None or verdict.up_to:
        return {}
    certificate = reason.certificate
    match reason.kind:
        case "no-positive-kernel":
            falling = {x: -n for x, n in certificate["weights"].items()}
            return {y: falling for y, w in system.net_vectors.items() if _dot(falling, w) > 0}
        case "points-outward":
            return {certificate["complex"]: certificate["weights"]}
        case "dead-end":
            cuts = {cut["complex"]: cut["weights"] for cut in certificate["rounds"][-1]}
            return {certificate["complex"]: cuts[certificate["complex"]]}
        case "class-fails":
            return dict.fromkeys(certificate["classes"][0]["complexes"])
        case "kernel-shape":
            return _misshapen(reason, system, 3 if verdict.kind == "deficiency-one" else 1)
    return {}


def _misshapen(reason: Reason, system: System, most: int) -> Blamed:
    """The monomials that lie in more than `most` supports, or else those that lie in none."""
    counts = dict.fromkeys(system.net_vectors, 0)
    for support in reason.certificate["supports"]:
        for y in support:
            counts[y] += 1
    crowded = [y for y, count in counts.items() if count > most]
    return dict.fromkeys(crowded or [y for y, count in counts.items() if not count])


def contributions(blamed: Blamed, kinetics: Kinetics) -> Iterator[Contribution]:
    """The terms of the laws that make up the blamed terms, less those that pull the other way."""
    for rate in kinetics.rates:
        for y, coefficient in (rate.expanded or {}).items():
            if y in blamed and (value := evaluate(coefficient, kinetics.symbols)):
                weights = blamed[y]
                if weights is None or value * _dot(weights, rate.change) > 0:
                    yield Contribution(rate, y, value > 0)


def _dot(weights: Mapping[str, Number], vector: Mapping[str, Number]) -> fmpq:
    return sum((fmpq(n) * weights[x] for x, n in vector.items() if x in weights), fmpq(0))
