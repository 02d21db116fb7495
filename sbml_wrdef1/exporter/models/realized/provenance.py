"""What a realized model says about itself: a note for people and an annotation for programs."""

from collections.abc import Iterator, Sequence

from ....crn.formula import show_formula
from ....crn.model import Model
from ....crn.notation import show_complex, show_number, show_some
from ....crn.realized_marks import NOTE_CLASS
from ....crn.results import Realization
from ....crn.sbml.contents import WrittenReaction
from ....crn.sbml.writer import XHTML, as_xml
from ....crn.version import __version__
from ...report import wording
from ...report.sections.one_realization import remarks
from ...report.sections.theorems import guarantee
from .equivalence import WrittenEquivalence
from .notes import earlier_paragraphs
from .solver_advice import solver_advice

NAMESPACE = "urn:sbml-wrdef1:realization"

_ASSUMPTION = "Assumption: "

Classes = Sequence[Sequence[WrittenReaction]]


def note(
    model: Model, realization: Realization, classes: Classes, equivalence: WrittenEquivalence
) -> str:
    """Return the note for people, as one XHTML element."""
    texts = _paragraphs(model, realization, classes, equivalence)
    paragraphs = [f"<p>{as_xml(text)}</p>" for text in texts]
    return "\n".join([f'<div xmlns="{XHTML}" class="{NOTE_CLASS}">', *paragraphs, "</div>"])


def annotation(
    model: Model,
    realization: Realization,
    classes: Classes,
    equivalence: WrittenEquivalence,
    idle: Sequence[str],
) -> str:
    """Return the annotation for programs, as one element. docs/realized-models.md describes it."""
    network, holds = realization.network, realization.holds
    typed = f' type="{network.type}"' if network.type else ""
    up_to = f' upTo="{" ".join(realization.up_to)}"' if realization.up_to else ""
    additions = list(_version_2_elements(equivalence, idle))
    # A file states the lowest version that can hold it, so that older programs can tell.
    version = 3 if realization.translation else 2 if additions else 1
    additions += _version_3_elements(realization, classes)
    rates = "numeric" if realization.formulas is None else "formulas"
    lines = [
        f'<realization xmlns="{NAMESPACE}" version="{version}"'
        f' tool="sbml-wrdef1 {__version__}" kind="{realization.kind}"{typed}{up_to}'
        f' deficiency="{network.deficiency}"'
        f' weaklyReversible="{str(network.weakly_reversible).lower()}"'
        f' rates="{"laws" if realization.translation else rates}">',
        f'  <source model="{as_xml(model.id)}" file="{as_xml(model.source)}"/>',
        *[f"  <assumption>{as_xml(text)}</assumption>" for text in _assumptions(model)],
    ]
    if holds:
        lines.append(f'  <holds scope="{holds.scope}">')
        lines += [f"    <condition>{as_xml(show_formula(c))}</condition>" for c in holds.conditions]
        lines.append("  </holds>")
    for number, reactions in enumerate(classes, 1):
        lines.append(
            f'  <linkageClass number="{number}"'
            f' deficiency="{network.class_deficiencies[number - 1]}"'
            f' reactions="{" ".join([reaction.id for reaction in reactions])}"/>'
        )
    return "\n".join([*lines, *additions, "</realization>"])


def _version_2_elements(equivalence: WrittenEquivalence, idle: Sequence[str]) -> Iterator[str]:
    for id, number in equivalence.numbers.items():
        yield f'  <scaling variable="{id}" factor="{number}"/>'
    for id, factor in equivalence.factors.items():
        yield f'  <scaling variable="{id}" parameter="{factor.id}"/>'
    if equivalence.denominator:
        yield f'  <denominator parameter="{equivalence.denominator.id}"/>'
    if idle:
        yield f'  <idle variables="{" ".join(idle)}"/>'


def _version_3_elements(realization: Realization, classes: Classes) -> Iterator[str]:
    if realization.translation:
        ids = [reaction.id for members in classes for reaction in members]
        for id, (_, _, flux, factor) in zip(ids, realization.translation.reactions, strict=True):
            yield (
                f'  <translated reaction="{id}" origin="{" ".join(flux.origin)}"'
                f' part="{flux.part}" factor="{factor}"/>'
            )


def _assumptions(model: Model) -> list[str]:
    """Return the model's assumptions, after those of its source if it is a realized model."""
    paragraphs = earlier_paragraphs(model.label)
    earlier = [p.removeprefix(_ASSUMPTION) for p in paragraphs if p.startswith(_ASSUMPTION)]
    return list(dict.fromkeys([*earlier, *model.assumptions]))


def _paragraphs(
    model: Model, realization: Realization, classes: Classes, equivalence: WrittenEquivalence
) -> Iterator[str]:
    network = realization.network
    typed = f", Type {network.type}" if network.type else ""
    up_to = f" up to {' and '.join(realization.up_to)}" if realization.up_to else ""
    file = f" ({model.source})" if model.source not in ("", model.title) else ""
    assumptions = _assumptions(model)
    yield (
        f"This is a {realization.kind} realization{typed} of {model.title}{file}{up_to}, written "
        f"by sbml-wrdef1 {__version__}: {wording.describe_network(network)}."
    )
    yield (
        f"{'Under the assumptions below, it' if assumptions else 'It'} has the differential "
        "equations of its source. Its reactions need not be the source's mechanism, and stochastic "
        "simulations may differ. The other notes, the authors and the publications in this file "
        "are those of the source."
    )
    if claim := guarantee(realization):
        yield claim
    yield from remarks(realization)
    yield from _how_it_is_written(equivalence)
    if advice := solver_advice(model, realization):
        yield advice
    yield from (_ASSUMPTION + text for text in assumptions)
    for number, (members, reactions) in enumerate(
        zip(network.linkage_classes, classes, strict=True), 1
    ):
        complexes = show_some(map(show_complex, members), most=20)
        ids = reactions[0].id + (f" to {reactions[-1].id}" if len(reactions) > 1 else "")
        yield f"Linkage class {number} ({ids}): {complexes}."


def _how_it_is_written(equivalence: WrittenEquivalence) -> Iterator[str]:
    if equivalence.numbers:
        factors = [f"{id} by {show_number(n)}" for id, n in equivalence.numbers.items()]
        yield (
            "In this file each reaction's name gives its complexes, and its stoichiometries are "
            f"already multiplied by the factors: {show_some(factors, most=20)}."
        )
    if equivalence.factors:
        yield (
            "In this file a species whose factor is a formula is a boundary species, and a rate "
            "rule changes it by that factor times what the reactions would: "
            f"{show_some(equivalence.factors, most=20)}."
        )
    if equivalence.denominator:
        yield f"In this file every law is divided by D, the parameter {equivalence.denominator.id}."
