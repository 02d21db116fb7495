"""The model as it is written: its network, and the size of its equations."""

from collections.abc import Iterator
from dataclasses import asdict

from ....crn.claims import reverses_by_flag
from ....crn.model import Model
from ....crn.notation import counted, show_some
from ....crn.parameters import evaluate
from ....crn.results import Analysis, Network
from ..json_values import Json, classes_json
from ..text import Line
from ..wording import describe_network
from .section import Cells, Section


def status(model: Model) -> str:
    """Return the kind of the first obstacle, or without one `polynomial` or `power-law`."""
    return model.obstacles[0].kind if model.obstacles else model.status


def _text(analysis: Analysis) -> Iterator[Line]:
    yield Line("The network as written", style="bold")
    paragraphs = counts(analysis), arrows_remark(analysis.model), laws_remark(analysis)
    yield from (Line(paragraph, "  ") for paragraph in paragraphs if paragraph)


def counts(analysis: Analysis) -> str:
    if analysis.network is None:
        return "There is no fixed network, as a stoichiometry is not a known constant."
    if not analysis.network.edges:
        return "There are no reactions that change a species."
    return f"{describe_network(analysis.network)}."


def laws_remark(analysis: Analysis) -> str:
    """Return how the equations relate to the network, and their size if they were read."""
    model, system = analysis.model, analysis.model.system
    if system is None:
        has_reactions = analysis.network and analysis.network.edges
        if has_reactions and any(o.kind == "non-polynomial" for o in model.obstacles):
            return "Theorems on deficiency need mass action, and these rates are not of that form."
        return ""
    size = (
        f"The equations are {model.status}, with {counted(len(system.variables), 'variable')} "
        f"and {counted(len(system.net_vectors), 'different term')}."
    )
    if not analysis.network or not analysis.network.edges or model.rates_assumed:
        return size
    if not is_mass_action(analysis):
        return f"The rates are not just mass action on these reactions. {size}"
    idle = _switched_off(model)
    zeros = f", with a rate constant of zero in {show_some(idle)}" if idle else ""
    return f"Every law is mass action{zeros}. {size}"


def is_mass_action(analysis: Analysis) -> bool:
    """Return whether the laws are the written network's mass action. A constant may be zero."""
    return analysis.mass_action or analysis.model.is_mass_action


def _switched_off(model: Model) -> list[str]:
    symbols = model.system.symbols if model.system else {}
    return [
        reaction.id
        for reaction in model.reactions or ()
        if any(constant and not evaluate(constant, symbols) for constant in reaction.rates or ())
    ]


def arrows_remark(model: Model) -> str:
    """Return the sentence on reverse reactions that no law gives, or "" if there are none."""
    flagged = [reaction.id for reaction in model.reactions or () if reaction.by_flag]
    return reverses_by_flag(flagged) if flagged else ""


def _json(analysis: Analysis) -> Json:
    model, system = analysis.model, analysis.model.system
    return {
        "network": _network_json(analysis.network, is_mass_action(analysis))
        | {"reversed_by_flag": [r.id for r in model.reactions or () if r.by_flag]},
        "dynamics": {
            "status": model.status,
            "variables": len(system.variables) if system else None,
            "monomials": len(system.net_vectors) if system else None,
            "obstacles": [asdict(obstacle) for obstacle in model.obstacles],
        },
    }


def _network_json(network: Network | None, mass_action: bool) -> Json:
    if network is None:
        keys = ["complexes", "linkage_classes", "rank", "deficiency", "weakly_reversible"]
        return dict.fromkeys([*keys, "reactions", "classes"]) | {"mass_action": False}
    return {
        "complexes": len(network.complexes),
        "linkage_classes": len(network.linkage_classes),
        "rank": network.rank,
        "deficiency": network.deficiency,
        "weakly_reversible": network.weakly_reversible,
        "reactions": len(network.edges),
        "classes": classes_json(network),
        "mass_action": mass_action,
    }


def _note(analysis: Analysis) -> Iterator[str]:
    if analysis.network is not None and analysis.network.edges:
        written = f"As written: {describe_network(analysis.network)}."
        yield f"{written} {arrows_remark(analysis.model)}".strip()


def _cells(analysis: Analysis) -> Cells:
    model, system = analysis.model, analysis.model.system
    network = analysis.network if analysis.network and analysis.network.edges else None
    return {
        "model": model.label.name or model.id,
        "status": status(model),
        "network_deficiency": network.deficiency if network else None,
        "network_rank": network.rank if network else None,
        "variables": len(system.variables) if system else None,
        "monomials": len(system.net_vectors) if system else None,
    }


SECTION = Section(
    text=_text, importance=-1, json=_json, note=_note, cells=_cells, template="model.html"
)
