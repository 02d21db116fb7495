"""A translation in words, text and JSON, and the line that `analyze` has for it."""

from collections.abc import Iterator

from ....crn.formula import Formula, show_formula
from ....crn.model import Model
from ....crn.notation import show_complex, show_number, show_some
from ....crn.results import Analysis, Realization
from ....crn.spelling import Message, command
from ....crn.translation import TranslatedReaction, Translation
from ...formulas.laws import Laws
from ..json_values import Json, complex_json
from ..wording import for_display, show_origin
from .section import Section


def numbered(realization: Realization) -> Iterator[tuple[int, TranslatedReaction]]:
    """Yield each reaction of a translation, after the number of its linkage class."""
    assert realization.translation
    classes = enumerate(realization.network.linkage_classes, 1)
    numbers = {y: number for number, members in classes for y in members}
    return ((numbers[r.source], r) for r in realization.translation.reactions)


def laws_in_amounts(model: Model, translation: Translation) -> list[Formula]:
    """Return the law of each reaction, where the id of a variable stands for its amount."""
    assert model.kinetics
    laws = Laws(model.kinetics)
    return [laws.of(reaction) for reaction in translation.reactions]


def rows(model: Model, realization: Realization) -> Iterator[tuple[int, list[str]]]:
    """Yield the linkage class of each reaction, with its two sides, its origin and its law."""
    assert model.kinetics
    laws = Laws(model.kinetics)
    for number, reaction in numbered(realization):
        law = show_formula(for_display(laws.of(reaction), model.kinetics.symbols))
        sides = map(show_complex, reaction[:2])
        yield number, [*sides, show_origin(reaction.flux), law]


def remarks(realization: Realization) -> Iterator[str]:
    """Yield the sentences on what a translation is, and on what follows from it."""
    translation, holds = realization.translation, realization.holds
    assert translation
    assert holds
    conditions = show_some(map(show_formula, holds.conditions), 12)
    yield (
        "Each reaction has the same species added to, or taken from, both sides, and keeps its "
        "law. So the equations are the model's, "
        + (f"while {conditions}." if conditions else "for all parameter values.")
    )
    if scaled := [r for r in translation.reactions if r.factor != 1]:
        factors = show_some(f"{show_origin(r.flux)} by {show_number(r.factor)}" for r in scaled)
        yield f"Some laws are multiplied, and their stoichiometries divided: {factors}."
    if unsure := [show_origin(r.flux) for r in translation.reactions if not r.flux.is_positive]:
        yield f"The arrows take it for granted that these rates are positive: {show_some(unsure)}."
    yield _what_follows(realization.network.deficiency, translation, not unsure)


def _what_follows(deficiency: int, translation: Translation, is_positive: bool) -> str:
    if deficiency:
        return (
            "The laws are not the mass action of these complexes, so the Deficiency One Theorem "
            "does not apply, and a steady state need not be complex balanced. Nothing follows "
            "about the existence, number or stability of steady states."
        )
    balanced = (
        "It follows that every steady state is complex balanced in this network: at each complex, "
        "the rates in and out are equal. But the laws are not the mass action of these complexes, "
        "so the Deficiency Zero Theorem does not apply. "
    )
    if translation.kinetic_deficiency == 0 and is_positive:
        return balanced + (
            "The kinetic complexes have deficiency zero too, so at the current parameter values "
            "these equations have a positive steady state, though perhaps not with the model's "
            "totals (Müller and Regensburger). "
            "Nothing follows about uniqueness or stability."
        )
    return balanced + "Nothing follows about the existence, number or stability of steady states."


def translation_json(model: Model, realization: Realization) -> Json:
    """Return the keys in which the JSON of a translation differs from that of mass action."""
    translation = realization.translation
    assert translation
    laws = laws_in_amounts(model, translation)
    kinetic = [(y, translation.kinetic_complexes[y]) for y in realization.network.complexes]
    return {
        "reactions": [
            {
                "reactant": complex_json(source),
                "product": complex_json(target),
                "rate": None,
                "formula": None,
                "linkage_class": number,
                "law": show_formula(law),
                "origin": list(flux.origin),
                "part": flux.part,
                "factor": str(factor),
            }
            for (number, (source, target, flux, factor)), law in zip(
                numbered(realization), laws, strict=True
            )
        ],
        "kinetic_complexes": [
            {"complex": complex_json(y), "kinetic": own and [complex_json(z) for z in own]}
            for y, own in kinetic
        ],
        "kinetic_deficiency": translation.kinetic_deficiency,
    }


def finding(analysis: Analysis) -> str | None:
    """Return the line of a report on a translation, if the model has no better realization."""
    if not analysis.translation:
        return None
    options = command("--as", analysis.translation.kind, "--up-to", "translation")
    how = Message(f"realize {options}", f"realize({options.python})")
    return "The network has a translation of deficiency zero: " + how


def _json(analysis: Analysis) -> Json:
    if not (found := analysis.translation):
        return {"translation": None}
    network = found.network
    counts = {"complexes": len(network.complexes), "linkage_classes": len(network.linkage_classes)}
    return {"translation": {"kind": found.kind, **counts}}


SECTION = Section(summary=finding, json=_json)
