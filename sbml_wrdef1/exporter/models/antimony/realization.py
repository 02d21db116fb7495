"""A realization as Antimony text, for Tellurium. docs/realized-models.md says what it holds."""

from collections.abc import Iterator
from dataclasses import replace

from flint import fmpq

from ....crn.complexes import Complex
from ....crn.formula import Formula
from ....crn.model import Function, Label, Model, Quantity, Unit
from ....crn.namespace import Namespace
from ....crn.notation import show_number
from ....crn.results import Realization
from ....crn.sbml.contents import WrittenModel, WrittenReaction
from ....crn.sbml.numbers import SAVED_DIGITS, is_short, show_double
from ..realized.model import realized_model
from ..realized.notes import RDF, parse, with_idle_variables, with_remark
from ..realized.quantities import initial_value
from ..realized.rdf import BIOLOGY, MODEL, RELATIONS
from ..realized.units import declared_units, factors_of
from .syntax import RESERVED, fenced, infix, quoted, renamings

_MODEL_UNITS = {
    "substanceUnits": "substance",
    "extentUnits": "extent",
    "timeUnits": "time_unit",
    "volumeUnits": "volume",
    "areaUnits": "area",
    "lengthUnits": "length",
}
_QUALIFIERS = {
    f"{BIOLOGY}is": "identity",
    f"{MODEL}is": "model_entity_is",
    f"{MODEL}isDescribedBy": "publication",
    **{f"{MODEL}{word}": word for word in ("isDerivedFrom", "isInstanceOf", "hasInstance")},
    **{
        f"{BIOLOGY}{word}": word
        for word in (
            *("hasPart", "isPartOf", "isVersionOf", "hasVersion", "isHomologTo", "isDescribedBy"),
            *("isEncodedBy", "encodes", "occursIn", "hasProperty", "isPropertyOf", "hasTaxon"),
        )
    },
}


def write_antimony(model: Model, realization: Realization) -> bytes:
    """Return the model with the realization's reactions. An id that is reserved gains a `_`.

    Raises UnsupportedError if a complex has a negative coefficient.
    """
    return "\n".join(_Writer(realized_model(model, realization)).lines()).encode()


class _Writer:
    def __init__(self, realized: WrittenModel) -> None:
        self._realized, self._names = realized, realized.names()
        self._declared = declared_units(realized.quantities, realized.units)
        self._unit_ids: dict[tuple[Unit, ...], str] = {}
        # Units share one namespace with all else, and a base unit also goes by its plural.
        used = ["dimensionless", *self._declared.values(), *realized.units.values()]
        kinds = {unit.kind for units in used if units for unit in self._factors(units)}
        self._reserved = RESERVED | kinds | {f"{kind}s" for kind in kinds}
        ids = [realized.id, *realized.quantities, *[function.id for function in realized.functions]]
        self._renamed = renamings(ids, self._reserved, self._names)

    def lines(self) -> Iterator[str]:
        realized = self._realized
        quantities = list(realized.quantities.values())
        for function in realized.functions:
            yield self._function(function)
        places = [q for q in quantities if q.kind == "compartment"]
        sections = {
            "Compartments and species": [
                *[f"compartment {self._id(q.id)}" for q in places],
                *[self._species(q) for q in quantities if q.kind == "species"],
            ],
            **{
                f"Linkage class {number}": [line for r in members for line in self._reaction(r)]
                for number, members in enumerate(realized.linkage_classes, 1)
            },
            "Variables whose scaling factor is a formula": [
                f"{self._id(id)}' = {self._infix(rule)}" for id, rule in realized.rate_rules.items()
            ],
            "Values and rules": [line for q in quantities for line in self._definition(q)],
            "Conditions": [
                f"constraint {self._names.fresh(f'condition{number}')}: {self._infix(c.test)}"
                for number, c in enumerate(realized.constraints, 1)
            ],
            "Units": self._units(),
            "Names, notes and references": list(self._labels()),
        }
        yield f"model *{self._id(realized.id)}()"
        for title, statements in sections.items():
            if statements:
                yield f"  // {title}"
                yield "".join([f"  {statement}\n" for statement in statements])
        yield "end\n"
        if realized.label.name:
            yield f"{self._id(realized.id)} is {quoted(realized.label.name)}\n"

    def _id(self, id: str) -> str:
        return self._renamed.get(id, id)

    def _infix(self, formula: Formula) -> str:
        return infix(formula, self._renamed)

    def _function(self, function: Function) -> str:
        names = Namespace(
            [*function.arguments, *self._realized.quantities, *self._renamed.values()]
        )
        renamed = self._renamed | renamings(function.arguments, self._reserved, names)
        arguments = ", ".join([renamed.get(name, name) for name in function.arguments])
        body = infix(function.body, renamed)
        return f"function {self._id(function.id)}({arguments})\n  {body}\nend\n"

    def _species(self, species: Quantity) -> str:
        start = "substanceOnly species" if species.symbol_is_amount else "species"
        name = ("$" if species.boundary else "") + self._id(species.id)
        return f"{start} {name} in {self._id(species.compartment)}"

    def _reaction(self, reaction: WrittenReaction) -> Iterator[str]:
        named: dict[str, fmpq] = {}
        reactant = self._side(reaction.reactants, reaction.id, named)
        product = self._side(reaction.products, reaction.id, named)
        yield f"{reaction.id}: {f'{reactant} => {product}'.strip()}; {self._infix(reaction.law)}"
        yield from (f"{id} = {self._infix(n)}" for id, n in named.items())

    def _side(self, complex: Complex, reaction: str, named: dict[str, fmpq]) -> str:
        """Return one side of a reaction. A long coefficient gets an id, and goes into `named`."""
        terms = []
        for species, n in complex:
            coefficient = "" if n == 1 else show_number(n)
            if n != 1 and not is_short(n, SAVED_DIGITS):
                coefficient = self._names.fresh(f"{reaction}_{species}")
                named[coefficient] = fmpq(n)
            terms.append(f"{coefficient} {self._id(species)}".lstrip())
        return " + ".join(terms)

    def _definition(self, quantity: Quantity) -> Iterator[str]:
        id, value = self._id(quantity.id), initial_value(quantity)
        assignment = "" if value is None else f"{id} = {self._infix(value)}"
        if quantity.role == "rule" and value is not None:
            yield f"{id} := {self._infix(value)}"
        elif quantity.kind == "parameter":
            yield f"const {assignment or id}"
        elif assignment:
            yield assignment

    def _factors(self, units: str) -> tuple[Unit, ...]:
        return factors_of(units, self._realized.unit_definitions)

    def _units(self) -> list[str]:
        defaults = self._realized.units
        uses = []
        for id, quantity in self._realized.quantities.items():
            units = self._declared[id]
            is_species = quantity.kind == "species"
            if not units or (is_species and units == defaults.get("substanceUnits")):
                continue
            factors = self._factors(units)
            if is_species and not quantity.symbol_is_amount:
                # Antimony takes the units of a concentration, and multiplies by the size's.
                if not (size := self._declared[quantity.compartment]):
                    continue
                factors += tuple(replace(u, exponent=-u.exponent) for u in self._factors(size))
                units = f"{units}_per_{size}"
            if factors not in self._unit_ids:
                self._unit_ids[factors] = self._names.fresh(f"{units}_unit")
            uses.append(f"{self._id(id)} has {self._unit_ids[factors]}")
        definitions = [
            (id, self._factors(defaults[key]))
            for key, id in _MODEL_UNITS.items()
            if defaults.get(key)
        ]
        definitions += [(id, factors) for factors, id in self._unit_ids.items()]
        return [f"unit {id} = {_show_units(factors)}" for id, factors in definitions] + uses

    def _labels(self) -> Iterator[str]:
        realized = self._realized
        for id, quantity in realized.quantities.items():
            name = quantity.label.name or (id if id in self._renamed else "")
            if name:
                yield f"{self._id(id)} is {quoted(name)}"
            yield from _label(self._id(id), quantity.label)
        for reaction in realized.reactions:  # Antimony 3.1 takes no SBO term for a law.
            yield f"{reaction.id} is {quoted(reaction.name)}"
        label = with_idle_variables(realized.label, list(map(self._id, realized.idle)))
        if realized.has_long_stoichiometry(SAVED_DIGITS):
            label = with_remark(
                label,
                "A stoichiometry that is no decimal has an id here, which libRoadRunner's "
                "steadyState() may get wrong. Use SBML Level 3 without groups for it.",
            )
        if self._renamed:
            changes = ", ".join([f"{old} is called {new}" for old, new in self._renamed.items()])
            label = with_remark(label, f"Antimony reserves some words, so {changes}.")
        yield from _label("model", label)


def _label(subject: str, label: Label) -> Iterator[str]:
    if label.sbo_term:
        yield f"{subject}.sboTerm = {_term(label.sbo_term)}"
    if label.annotation:
        for relation in parse(label.annotation).iterfind(RELATIONS):
            items = relation.iterfind(f"*/{{{RDF}}}li")
            links = [quoted(link) for item in items if (link := item.get(f"{{{RDF}}}resource"))]
            if links and (word := _QUALIFIERS.get(str(relation.tag))):
                yield f"{subject} {word} {', '.join(links)}"
    if label.notes:
        yield f"{subject} notes {fenced(label.notes)}"


def _term(sbo_term: str) -> int:
    return int(sbo_term.removeprefix("SBO:"))


def _show_units(factors: tuple[Unit, ...]) -> str:
    powers = []
    for unit in factors:
        size = show_double(unit.multiplier * fmpq(10) ** unit.scale)
        power = show_double(unit.exponent)
        powers.append(f"({size} {unit.kind})^{power}")
    return " * ".join(powers) or "1 dimensionless"
