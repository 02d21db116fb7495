"""The public view of a network: plain dictionaries and `Fraction`s."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..crn import results
from ..crn.complexes import Complex
from ..crn.formula import Formula
from ..crn.notation import show_complex
from ..crn.process_state import own_settings
from ..crn.rationals import to_fractions
from ..exporter.report import wording


def coefficients(complex: Complex) -> dict[str, Fraction]:
    return to_fractions(dict(complex))


@dataclass(frozen=True, repr=False)
class Reaction:
    """An irreversible reaction of a `Network`.

    Attributes
    ----------
    reactant, product : dict
        The two complexes, as dictionaries from species to `Fraction`.
    linkage_class : int
        The number of its linkage class, counted from 1.
    rate : Fraction or None
        The rate constant, for species in amounts. None in the network as written.
    formula : sympy.Expr or None
        The rate constant in the model's parameters. None where there is only a number, or no rate.
    law : sympy.Expr or None
        In a translation: the whole rate, for species in amounts. It has no `rate` and no `formula`.
    origin : tuple of str
        In a translation: the model's reaction, or the variables whose rate rules have this term.

    Examples
    --------
    >>> reaction = realize("x' = k - x; k = 2", kind="deficiency-zero").reactions[0]
    >>> str(reaction), reaction.rate, reaction.formula
    ('0 -> x', Fraction(2, 1), k)
    """

    _edge: results.Edge
    linkage_class: int
    rate: Fraction | None = None
    _formula: "Formula | None" = field(default=None, compare=False)
    origin: tuple[str, ...] = ()
    _law: "Formula | None" = None

    @property
    def reactant(self) -> dict[str, Fraction]:
        return coefficients(self._edge.source)

    @property
    def product(self) -> dict[str, Fraction]:
        return coefficients(self._edge.target)

    @property
    @own_settings()
    def formula(self) -> Any:
        from ..exporter.formulas.symbolic import expression

        return None if self._formula is None else expression(self._formula)

    @property
    @own_settings()
    def law(self) -> Any:
        from ..exporter.formulas.symbolic import expression

        return None if self._law is None else expression(self._law)

    def __str__(self) -> str:
        return wording.show_edge(self._edge)

    def __repr__(self) -> str:
        return f"<Reaction {self}{'' if self.rate is None else f', rate {self.rate}'}>"


class Network:
    """A reaction network: a directed graph on complexes, with its rank and deficiency.

    Attributes
    ----------
    complexes : list of dict
        Each complex, as a dictionary from species to `Fraction`. The zero complex is ``{}``.
    linkage_classes : list of list of dict
        The complexes of each connected component of the complex graph.
    reactions : tuple of Reaction
        The reactions, in the order of their linkage classes. A reversible one counts as two.
    rank : int
        The dimension of the stoichiometric subspace.
    deficiency : int
        The number of complexes, less the number of linkage classes, less the rank.
    weakly_reversible : bool
        Whether every reaction lies on a directed cycle.

    Examples
    --------
    >>> network = analyze("E + S -> C; E*S - C").network
    >>> len(network.complexes), network.rank, network.deficiency
    (2, 1, 0)
    """

    def __init__(self, network: results.Network) -> None:
        self._network = network
        self.rank: int = network.rank
        self.deficiency: int = network.deficiency
        self.weakly_reversible: bool = network.weakly_reversible

    @property
    def linkage_classes(self) -> list[list[dict[str, Fraction]]]:
        return [list(map(coefficients, members)) for members in self._network.linkage_classes]

    @property
    def complexes(self) -> list[dict[str, Fraction]]:
        return list(map(coefficients, self._network.complexes))

    @cached_property
    @own_settings()
    def reactions(self) -> tuple[Reaction, ...]:
        return self._reactions()

    def _reactions(self) -> tuple[Reaction, ...]:
        by_class = enumerate(self._network.edges_by_class(), 1)
        return tuple(self._reaction(edge, number) for number, edges in by_class for edge in edges)

    def _reaction(self, edge: results.Edge, linkage_class: int) -> Reaction:
        return Reaction(edge, linkage_class)

    def to_networkx(self) -> Any:
        """Return the complex graph as a `DiGraph`, with nodes such as `"A + 2 B"`."""
        import networkx

        graph = networkx.DiGraph()
        for number, members in enumerate(self._network.linkage_classes, 1):
            for y in members:
                graph.add_node(show_complex(y), complex=coefficients(y), linkage_class=number)
        for r in self.reactions:
            rate = {} if r.rate is None else {"rate": r.rate}
            graph.add_edge(*map(show_complex, r._edge), linkage_class=r.linkage_class, **rate)
        return graph

    def to_pandas(self) -> Any:
        """A `DataFrame` with a row for each reaction."""
        import pandas

        rows = [
            (r.linkage_class, *map(show_complex, r._edge), r.rate, r.formula, r.law)
            for r in self.reactions
        ]
        table = pandas.DataFrame(
            rows, columns=["linkage_class", "reactant", "product", "rate", "formula", "law"]
        )
        return table.dropna(axis="columns", how="all") if rows else table

    @own_settings()
    def to_latex(self) -> str:
        """Return the reactions as LaTeX that needs ``amsmath``."""
        from ..exporter.report.latex.network import network_latex

        return network_latex(self._network)

    def __repr__(self) -> str:
        return f"<Network: {wording.describe_network(self._network)}>"
