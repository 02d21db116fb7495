"""The marks that show in a picture why there is no realization, and their legend."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field

from ....crn.complexes import Complex
from ....crn.model import Model
from ....crn.notation import show_complex, show_monomial, show_some
from ....crn.obstructing_terms import Blamed, Contribution, blamed_terms, contributions
from ....crn.results import Edge, Network, Verdict
from ...report.sections.scope import reach, why

RED = "#b00020"

# The marks differ in line and shape, so they survive grey print and colour blindness.
MARKED_ARROW: Mapping[str, object] = {"color": RED, "penwidth": 2.4, "style": "dashed"}
MARKED_COMPLEX: Mapping[str, object] = {"color": RED, "penwidth": 1.4, "peripheries": 2}

_MOST_IDS = 8


@dataclass(frozen=True)
class Marks:
    """The parts of the network as written that prevent a realization. By default, none."""

    verdict: str = ""
    """The sentence that there is no realization, and why, for a picture that stands alone."""
    monomials: Sequence[Complex] = ()
    """The monomials that prevent a realization. The picture in the plane rings each."""
    complexes: Set[Complex] = frozenset()
    """Those monomials that are at fault as complexes, and that the network has."""
    arrows: Mapping[Edge, Sequence[str]] = field(default_factory=dict)
    """The directions at fault, with the ids of their reactions."""
    remarks: Sequence[str] = ()
    """Sentences on what the marked arrows mean, and on what cannot be marked."""

    def legend(self, *, plane: bool = False) -> list[str]:
        """Return a sentence for each kind of mark that the picture has."""
        ringed = self.monomials if plane else [y for y in self.monomials if y in self.complexes]
        if not ringed:
            return list(self.remarks)
        what = "complexes" if ringed[1:] else "complex"
        mark = "Ring" if plane else "Double frame"
        named = f"{mark}: the {what} at fault, {show_some(map(show_complex, ringed))}."
        return [named, *self.remarks]


NO_MARKS = Marks()


def telling_no(zero: Verdict, one: Verdict, weak: Verdict) -> Verdict | None:
    """Return the negative verdict to mark, or None if deficiency zero or one can be realized."""
    if zero.exists or one.exists:
        return None
    return next((verdict for verdict in (weak, one) if verdict.exists is False), None)


def marks_of(model: Model, network: Network | None, verdict: Verdict | None) -> Marks:
    """Return the marks that explain a negative verdict about the model's own equations."""
    if not verdict or verdict.exists is not False or not verdict.reason or not model.system:
        return NO_MARKS
    reason = verdict.reason
    which = " of deficiency one" if verdict.kind == "deficiency-one" else ""
    is_general = reach(verdict, model) or not model.system.symbols
    no = "No" if is_general else "At the current values, no"
    words = f"{no} weakly reversible network{which} has these equations. {why(verdict, model)}"
    blamed = blamed_terms(verdict, model.system)
    if not blamed:
        whole = "Nothing is marked: the reason lies in the equations as a whole."
        return Marks(words, remarks=[whole])
    is_sum = reason.kind == "no-positive-kernel"
    complexes = set() if is_sum or not network else blamed.keys() & set(network.complexes)
    # Where whole terms are blamed, a frame says it all, and arrows stand in for a missing frame.
    pending = {y: c for y, c in blamed.items() if c is not None or y not in complexes}
    parts = list(contributions(pending, model.kinetics)) if pending and model.kinetics else []
    edges = _edges(model, parts)
    drawn = [(part, edge) for part, edge in zip(parts, edges, strict=True) if edge]
    arrows: dict[Edge, list[str]] = {}
    for edge, id in dict.fromkeys((edge, part.rate.id) for part, edge in drawn):
        arrows.setdefault(edge, []).append(id)
    remarks = [_about_arrows([part for part, _ in drawn], is_sum)] if drawn else []
    if not is_sum and (absent := [y for y in blamed if y not in complexes]):
        verb = "are not complexes" if absent[1:] else "is not a complex"
        remarks.append(f"As written, {show_some(map(show_complex, absent))} {verb}.")
    undrawn = [part for part, edge in zip(parts, edges, strict=True) if not edge]
    remarks += _about_the_rest(pending, parts, undrawn)
    return Marks(words, list(blamed), complexes, arrows, remarks)


def _edges(model: Model, parts: Sequence[Contribution]) -> list[Edge | None]:
    """Return for each term the arrow of its reaction, or None if the network has none."""
    reactions = {reaction.id: reaction for reaction in model.reactions or ()}
    return [p.arrow(reactions[p.rate.id]) if p.rate.id in reactions else None for p in parts]


def _about_arrows(parts: Sequence[Contribution], is_sum: bool) -> str:
    ids = list(dict.fromkeys(part.rate.id for part in parts))
    names = show_some(ids, _MOST_IDS)
    lead = f"Thick dashes: the reaction{'s' * (len(ids) > 1)} {names}"
    if is_sum:
        return f"{lead}, whose effect nothing makes up for."
    whose = "whose laws give" if ids[1:] else "whose law gives"
    return f"{lead}, {whose} {_terms([part.monomial for part in parts])}."


def _about_the_rest(
    blamed: Blamed, parts: Sequence[Contribution], undrawn: Sequence[Contribution]
) -> Iterator[str]:
    if undrawn:
        sources = dict.fromkeys(map(_source, undrawn))
        yield f"At fault, but with no arrow to mark: {show_some(sources, _MOST_IDS)}."
    traced = {part.monomial for part in parts}
    if untraced := [y for y in blamed if y not in traced]:
        yield f"No reaction can be marked for {_terms(untraced)}."


def _source(part: Contribution) -> str:
    if not part.rate.is_reaction:
        return f"the equation of {part.rate.id}"
    return f"the reaction {part.rate.id}" + ("" if part.forward else " run backwards")


def _terms(monomials: Sequence[Complex]) -> str:
    distinct = list(dict.fromkeys(monomials))
    if distinct == [()]:
        return "the constant term"
    return f"the term{'s' * (len(distinct) > 1)} in {show_some(map(show_monomial, distinct))}"
