"""One realization in words, text and JSON, for the report, for `realize` and for pictures."""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from operator import itemgetter
from textwrap import shorten

from ....crn.equivalence import UpTo
from ....crn.formula import show_formula
from ....crn.model import Model
from ....crn.notation import show_complex, show_number, show_rounded, show_some
from ....crn.parameters import Coefficient, as_formula
from ....crn.results import Edge, Realization
from ....crn.spelling import Message, in_python, joined, spelled
from ....crn.system import System
from ..json_values import Json, classes_json, complex_json, edge_json, exact_json
from ..text import Line, more_in_json, table
from ..wording import describe_network, for_display, show_edge
from . import translation
from .scope import validity

MAX_REACTIONS = 60
"""The most reactions that the text shows of one realization. JSON and SBML have them all."""

MAX_LETTERS = 200
"""The most letters that the text shows of one formula."""


def title(realization: Realization) -> str:
    """Return the realization's heading, such as `Deficiency-one realization, Type II`."""
    network, name = realization.network, f"{realization.kind.capitalize()} realization"
    if realization.up_to:
        name += f" {show_up_to(realization.up_to)}"
    return f"{name}, Type {network.type}" if network.type else name


def show_up_to(up_to: UpTo) -> str:
    """Return the equivalence in words, such as `up to scaling and a change of time`."""
    return "up to " + " and ".join("a change of time" if e == "time" else e for e in up_to)


def _equivalence(realization: Realization) -> Iterator[str]:
    """Yield sentences on how the mass action of the reactions gives the model's equations."""
    scaling, denominator, system = realization.scaling, realization.denominator, realization.system
    if not system or not realization.up_to:
        return
    steps = " and ".join(
        ["times its factor"] * bool(scaling) + ["divided by D"] * bool(denominator)
    )
    yield f"Each variable changes at the mass-action rate of these reactions, {steps}."
    if scaling:
        formulas = {x: _shown(c, system) for x, c in (scaling.formulas or {}).items()}
        factors = []
        for x, factor in scaling.factors.items():
            value = show_rounded(factor)
            formula = formulas.get(x, value) if realization.formulas is not None else value
            formula = value if formula == show_number(factor) else formula
            aside = " (" + _cut(f"= {formula}") + ")" if formula != value else ""
            factors.append(f"{value} for {x}" + aside)
        rest = ", and 1 for the others" * (len(factors) < len(system.variables))
        listed = Message(show_some(factors, 12), show_some(map(in_python, factors), 12))
        yield "The factors are " + listed + f"{rest}. They act like a change of units."
    if denominator:
        below = for_display(denominator.formula(system.symbols), system.symbols)
        yield (
            "D = " + _cut(show_formula(below)) + ", in amounts. It is "
            "positive, so it changes only the speed: paths, steady states and their stability stay."
        )


def _shown(coefficient: Coefficient, system: System) -> str:
    return show_formula(for_display(as_formula(coefficient, system.symbols), system.symbols))


def _factor_formulas(realization: Realization, system: System) -> dict[str, str] | None:
    if realization.formulas is None:
        return None
    formulas = (realization.scaling and realization.scaling.formulas) or {}
    return {x: show_formula(as_formula(c, system.symbols)) for x, c in formulas.items()}


def remarks(realization: Realization, system: System | None = None) -> Iterator[str]:
    """Yield the sentences that follow the table of a realization's reactions."""
    if realization.translation:
        yield from translation.remarks(realization)
        return
    if realization.as_written:
        yield "This is the network as written."
    yield from _equivalence(realization)
    if realization.extra_complex is not None:
        extra = show_complex(realization.extra_complex)
        yield f"It needs the extra complex {extra}, whose reactions cancel in the equations."
    if realization.proven_best is False:
        yield "This is the best found within the time limit. It is not proven best."
    if balance := realization.balance:
        state = show_some([f"{x} = {show_rounded(n)}" for x, n in balance.steady_state.items()], 12)
        if balance.residual is None:
            yield f"Balanced exactly at the amounts {state}."
        else:
            yield f"Balanced numerically (residual {balance.residual:.1e}) at the amounts {state}."
    if realization.core:
        core = show_some([show_edge(edge) for edge in realization.core], most=12)
        yield f"Every realization on the monomials and the declared complexes has {core}."
    elif realization.core is not None:
        yield "No reaction is in every realization on the monomials and the declared complexes."
    system = realization.system or system
    yield validity(realization.holds, system.symbols if system else None)


def show_rate_formula(realization: Realization, edge: Edge, system: System) -> str | None:
    """Return the rate constant in the model's parameters, if the realization has formulas."""
    if realization.formulas is None:
        return None
    return _shown(realization.formulas[edge], system)


def realization_lines(
    realization: Realization, system: System, title: str, *, counts: bool = True
) -> Iterator[Line]:
    network = realization.network
    yield Line(title, style="bold")
    if counts:
        yield Line(f"{describe_network(network)}.", "  ")
    yield Line("Each reaction with its rate constant, for species in amounts:", "  ")
    left = MAX_REACTIONS
    for number, edges in enumerate(network.edges_by_class(), 1):
        if left <= 0:
            break
        yield Line(f"Linkage class {number}", "  ", "cyan")
        yield from _reactions(realization, edges[:left], system)
        left -= len(edges)
    if len(network.edges) > MAX_REACTIONS:
        yield Line(more_in_json(len(network.edges) - MAX_REACTIONS), "    ")
    for remark in remarks(realization, system):
        yield Line(remark, "  ")


def translation_lines(model: Model, realization: Realization) -> Iterator[Line]:
    """Yield the text of a translation: its reactions with their laws, and what follows."""
    assert realization.translation
    yield Line(title(realization), style="bold")
    yield Line(f"{describe_network(realization.network)}.", "  ")
    yield Line("Each reaction with its origin and its law, for species in amounts:", "  ")
    shown = islice(translation.rows(model, realization), MAX_REACTIONS)
    for number, members in groupby(shown, key=itemgetter(0)):
        yield Line(f"Linkage class {number}", "  ", "cyan")
        rows = [[left, "->", right, origin, _cut(law)] for _, (left, right, origin, law) in members]
        for row, line in zip(rows, table(rows, "    "), strict=True):
            stacked = Line(" ".join(row[:3]), "    "), Line(joined(": ", row[3:]), "      ")
            yield line._replace(narrow=stacked)
    if (more := len(realization.translation.reactions) - MAX_REACTIONS) > 0:
        yield Line(more_in_json(more), "    ")
    yield from (Line(remark, "  ") for remark in remarks(realization))


def _reactions(realization: Realization, edges: Sequence[Edge], system: System) -> Iterator[Line]:
    rows = []
    for edge in edges:
        rate = show_rounded(realization.rates[edge])
        formula = show_rate_formula(realization, edge, system)
        sides = [show_complex(edge.source), "->", show_complex(edge.target)]
        is_number = formula in (None, show_number(realization.rates[edge]))
        rows.append([*sides, rate, "" if is_number else _cut(f"= {formula}")])
    for row, line in zip(rows, table(rows, "    "), strict=True):
        stacked = Line(" ".join(row[:3]), "    "), Line(joined(" ", ["rate", *row[3:]]), "      ")
        yield line._replace(narrow=stacked)


def _cut(formula: str) -> str:
    rest = spelled(" ... (see `--json`)")
    shown = shorten(formula, MAX_LETTERS, placeholder=rest, break_on_hyphens=False)
    return shown.removesuffix(rest) + rest if shown.endswith(rest) else shown


def equivalence_json(realization: Realization, system: System) -> Json:
    """Return the JSON keys for the c and D of dx_i/dt = c_i · (mass action)_i / D(x)."""
    factors = realization.scaling.factors if realization.scaling else {}
    formulas, denominator = _factor_formulas(realization, system), realization.denominator
    return {
        "up_to": list(realization.up_to),
        "scaling": {x: str(factors.get(x, 1)) for x in system.variables},
        "scaling_formulas": None
        if formulas is None
        else dict.fromkeys(system.variables, "1") | formulas,
        "denominator": denominator and show_formula(denominator.formula(system.symbols)),
        "denominator_numeric": denominator and show_formula(denominator.numeric().formula({})),
    }


def realization_json(realization: Realization, system: System) -> Json:
    network, holds, extra = realization.network, realization.holds, realization.extra_complex
    formulas = realization.formulas
    result: Json = {
        "type": network.type,
        "flag": network.flag,
        "deficiency": network.deficiency,
        "as_written": realization.as_written,
        "extra_complex": None if extra is None else complex_json(extra),
        "linkage_classes": classes_json(network),
        "reactions": [
            {
                **edge_json(edge),
                "rate": str(realization.rates[edge]),
                "formula": None
                if formulas is None
                else show_formula(as_formula(formulas[edge], system.symbols)),
                "linkage_class": number,
            }
            for number, edges in enumerate(network.edges_by_class(), 1)
            for edge in edges
            if not realization.translation
        ],
        "holds": holds
        and {"scope": holds.scope, "conditions": [show_formula(c) for c in holds.conditions]},
    }
    if realization.proven_best is not None:
        result["proven_best"] = realization.proven_best
    if balance := realization.balance:
        result["steady_state"] = exact_json(balance.steady_state)
        result["residual"] = balance.residual
    if realization.core is not None:
        result["core_reactions"] = [edge_json(edge) for edge in realization.core]
    return result
