"""The reactions of a translation, each with the law that the source gave it."""

from collections.abc import Iterator

from ....crn.formula import Formula, ids_in, uses
from ....crn.model import Model
from ....crn.namespace import Namespace
from ....crn.notation import show_complex, show_number
from ....crn.results import Realization
from ....crn.sbml.contents import WrittenReaction
from ....crn.sbml.numbers import with_short_numbers
from ....crn.translation import TranslatedReaction
from ...formulas.laws import Laws
from ...report.sections.translation import numbered
from ...report.wording import show_origin
from .quantities import Quantities


def translated_classes(
    model: Model, realization: Realization, quantities: Quantities, home: str, names: Namespace
) -> list[list[WrittenReaction]]:
    """Return the reactions of each linkage class, among the quantities that are carried over."""
    assert model.kinetics
    species = [quantities[x] for x in model.kinetics.variables]
    places = {q.id: q.compartment for q in species if q.is_concentration and q.compartment != home}
    laws = Laws(model.kinetics, places)
    # A species that has moved may have become an amount, and a dropped variable is gone.
    unchanged = {
        id
        for id, q in model.quantities.items()
        if id in quantities and (q.kind != "species" or q.compartment == quantities[id].compartment)
    }
    classes: list[list[WrittenReaction]] = [[] for _ in realization.network.linkage_classes]
    for number, reaction in numbered(realization):
        members, (source, target, flux, _) = classes[number - 1], reaction
        law = _own_law(reaction, unchanged)
        name = f"Linkage class {number}: {show_complex(source)} -> {show_complex(target)}"
        members.append(
            WrittenReaction(
                names.fresh(f"LC{number}_R{len(members) + 1}"),
                source,
                target,
                with_short_numbers(laws.of(reaction)) if law is None else law,
                name=f"{name}, from {show_origin(flux)}",
                note=" ".join(_note(reaction)),
            )
        )
    return classes


def _own_law(reaction: TranslatedReaction, unchanged: set[str]) -> "Formula | None":
    """Return the law as the source writes it, if it means the same in the realized model."""
    law = reaction.flux.formula
    if law is None or not unchanged.issuperset(ids_in(law)):
        return None
    if uses(law, "amount") or uses(law, "rateOf"):
        return None
    return law if reaction.factor == 1 else ("times", with_short_numbers(reaction.factor), law)


def _note(reaction: TranslatedReaction) -> Iterator[str]:
    yield f"Translated from {show_origin(reaction.flux)} of the source."
    if reaction.factor != 1:
        factor = show_number(reaction.factor)
        yield f"Its law is multiplied by {factor}, and its stoichiometries are divided by that."
