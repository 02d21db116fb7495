"""A translated network: the model's reactions, each with the same species added to both sides."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from flint import fmpq

from .complexes import Complex, Vector, complex_order
from .formula import Formula
from .kinetics import Expanded
from .parameters import least_powers


class Flux(NamedTuple):
    """One direction of a reaction, or a term of the rate rules. It adds `change` · `law` to dx/dt.

    Attributes
    ----------
    origin : tuple of str
        The id of the reaction, or the variables whose rate rules have the term.
    part : {"whole", "forward", "reverse", "term"}
        Whether it is all of the reaction's law, its positive or its negative terms, or a term of
        rate rules.
    change : Vector
        Its column of N.
    law : Expanded
        Its rate, in amounts and multiplied out.
    formula : Formula or None
        The same rate as the model writes it, if it does.
    kinetic_complexes : tuple of Complex, or None
        The monomials of the law at the current values. None if it is no sum of monomials.
    reactant : Complex
        What it uses up, with the variables that are factors of the whole law.
    is_positive : bool
        Whether the law is known to be positive wherever all variables are.
    """

    origin: tuple[str, ...]
    part: Literal["whole", "forward", "reverse", "term"]
    change: Vector
    law: Expanded
    formula: "Formula | None"
    kinetic_complexes: tuple[Complex, ...] | None
    reactant: Complex
    is_positive: bool


class TranslatedReaction(NamedTuple):
    """The reaction `source` → `target`, whose rate is `factor` times the law of its flux."""

    source: Complex
    target: Complex
    flux: Flux
    factor: fmpq
    """The flux's change is this positive multiple of target − source."""


@dataclass(frozen=True)
class Translation:
    """The reactions of a translated network. Several may join the same two complexes."""

    reactions: tuple[TranslatedReaction, ...]
    """In the order of the network's edges."""
    kinetic_deficiency: int | None = None
    """The deficiency of the same graph on the kinetic complexes, if each complex has just one."""

    @cached_property
    def kinetic_complexes(self) -> Mapping[Complex, tuple[Complex, ...] | None]:
        """The monomials of the laws that leave each complex. None if some law has another form."""
        found: dict[Complex, set[Complex] | None] = {}
        for source, _, flux, _ in self.reactions:
            known, own = found.get(source, set()), flux.kinetic_complexes
            found[source] = None if known is None or own is None else known.union(own)
        return {
            y: None if monomials is None else tuple(sorted(monomials, key=complex_order))
            for y, monomials in found.items()
        }

    @cached_property
    def common_factors(self) -> Mapping[Complex, Complex]:
        """The product of variables that all laws which leave a complex have in common."""
        monomials: dict[Complex, list[Complex]] = {}
        for reaction in self.reactions:
            monomials.setdefault(reaction.source, []).extend(reaction.flux.law)
        # The name of a stand-in is no id.
        return {
            y: tuple([(x, n) for x, n in least_powers(own) if n > 0 and x.isidentifier()])
            for y, own in monomials.items()
        }

    @cached_property
    def origins(self) -> Mapping[tuple[Complex, Complex], Collection[str]]:
        """The ids of the model's reactions on each edge, and `x'` for the rate rule of x."""
        found: dict[tuple[Complex, Complex], dict[str, None]] = {}
        for source, target, flux, _ in self.reactions:
            ids = [id + "'" * (flux.part == "term") for id in flux.origin]
            found.setdefault((source, target), {}).update(dict.fromkeys(ids))
        return found
