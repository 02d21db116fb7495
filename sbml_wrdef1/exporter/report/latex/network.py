"""The reactions of a network, and those of a realization with their rate constants."""

from collections.abc import Iterator, Mapping

from flint import fmpq

from ....crn.formula import Formula, combine
from ....crn.model import Model
from ....crn.results import Edge, Network, Realization
from ...formulas.latex import complex_terms, equals_rounded, formula, number, symbol
from ...formulas.latex_breaks import terms
from .. import wording
from ..sections.one_realization import title
from ..sections.translation import laws_in_amounts
from .differential_equations import coefficient_formula, conditions
from .display import display, equation, notes

_SCOPES = {
    "always": "The formulas hold for all positive parameter values.",
    "region": "The formulas hold exactly under the conditions above.",
    "special": "The formulas hold only under the conditions above.",
    "unknown": "The formulas hold at the current parameter values; no more is known.",
}


def network_latex(network: Network) -> str:
    """Return a row for each reaction, or for a reaction together with its reverse."""
    if not network.edges:
        return display("A network", [r"&\text{no reactions}"])
    return display(wording.describe_network(network), _reactions(network, {}))


def realization_latex(model: Model, realization: Realization, *, numeric: bool) -> str:
    """Return the reactions, their rate constants, any scaling, change of time and conditions."""
    if realization.translation:
        return _translation_latex(model, realization)
    network, system = realization.network, realization.system_in(model)
    formulas = None if numeric else realization.formulas
    names = {edge: rf"\kappa_{{{i}}}" for i, edge in enumerate(network.edges, 1)}
    rows = []
    for edge, name in names.items():
        tree = coefficient_formula(formulas[edge], system) if formulas else None
        rows += _constant(name, tree, realization.rates[edge])
    rows += _equivalence(model, realization, numeric=not formulas)
    remarks = ["Rate constants are for species in amounts."]
    if realization.up_to:
        remarks.append("Here f is the mass-action rate of change that the reactions give.")
    if formulas and realization.holds:
        rows += conditions(realization.holds.conditions, system)
        remarks.append(_SCOPES[realization.holds.scope])
    if realization.proven_best is False:
        remarks.append("This is the best found within the time limit. It is not proven best.")
    about = f"{title(realization)}: {wording.describe_network(network)}"
    reactions = display(about, _reactions(network, names))
    constants = display("The rate constants", rows)
    return reactions + constants + notes([" ".join(remarks), *model.assumptions])


def _translation_latex(model: Model, realization: Realization) -> str:
    """Return the reactions of a translation, and the sum of the laws on each arrow."""
    network, translation = realization.network, realization.translation
    assert translation
    laws: dict[Edge, list[Formula]] = {edge: [] for edge in network.edges}
    for reaction, law in zip(
        translation.reactions, laws_in_amounts(model, translation), strict=True
    ):
        laws[Edge(reaction.source, reaction.target)].append(law)
    names = {edge: rf"v_{{{i}}}" for i, edge in enumerate(network.edges, 1)}
    system = realization.system_in(model)
    sums = {edge: wording.for_display(combine("plus", laws[edge]), system.symbols) for edge in laws}
    rows = [row for edge, name in names.items() for row in equation(name, terms(sums[edge]))]
    rows += conditions(realization.holds.conditions if realization.holds else (), system)
    about = f"{title(realization)}: {wording.describe_network(network)}"
    remark = "The rates are the model's own laws, for species in amounts, and not mass action."
    shown = display(about, _reactions(network, names)) + display("The rates", rows)
    return shown + notes([remark, *model.assumptions])


def _reactions(network: Network, names: Mapping[Edge, str]) -> Iterator[str]:
    edges, done = set(network.edges), set()
    for edge in network.edges:
        if edge in done:
            continue
        reverse = Edge(edge.target, edge.source)
        if reverse in edges and len(edge.target) > max(1, len(edge.source)):
            edge, reverse = reverse, edge  # Binding reads from left to right.
        done |= {edge, reverse}
        if reverse not in edges:
            arrow = rf"\xrightarrow{{{names[edge]}}}" if names else r"\longrightarrow"
        elif names:
            arrow = (
                rf"\underset{{{names[reverse]}}}{{\overset{{{names[edge]}}}{{\rightleftharpoons}}}}"
            )
        else:
            arrow = r"\rightleftharpoons"
        left, right = (" ".join(complex_terms(y)) for y in edge)
        yield f"{left} &{arrow} {right}"


def _constant(name: str, tree: "Formula | None", value: fmpq) -> list[str]:
    """Return the rows of `name = formula = value`, without a formula that is only the number."""
    if tree is None or formula(tree) == number(value):
        return [f"{name} &{equals_rounded(value)}"]
    return equation(name, [*terms(tree), equals_rounded(value)])


def _equivalence(model: Model, realization: Realization, *, numeric: bool) -> Iterator[str]:
    """Yield the rows that give the factors c and the denominator D of dx_i/dt = c_i f_i / D."""
    scaling, denominator = realization.scaling, realization.denominator
    if not realization.up_to:
        return
    system = realization.system_in(model)
    side = r"\gamma_i\,f_i(x)" if scaling else "f_i(x)"
    yield r"\frac{dx_i}{dt} &= " + (rf"\frac{{{side}}}{{\Delta(x)}}" if denominator else side)
    for x in system.variables if scaling else ():
        assert scaling
        known = None if numeric else (scaling.formulas or {}).get(x)
        tree = coefficient_formula(known, system) if known else None
        yield from _constant(rf"\gamma_{{{symbol(x)}}}", tree, scaling.factors.get(x, fmpq(1)))
    if denominator:
        below = (denominator.numeric() if numeric else denominator).formula(system.symbols)
        yield from equation(r"\Delta(x)", terms(wording.for_display(below, system.symbols)))
