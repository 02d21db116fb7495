"""Reactions, whose local parameters and named stoichiometries become global quantities."""

from collections.abc import Set
from dataclasses import replace
from functools import cached_property

from flint import fmpq
from lxml.etree import _Element as Element

from ...algebra.faults import Fault
from ...crn.namespace import unused_id
from ..declarations import Math, Side, SourceReaction
from .attributes import boolean, malformed, math_in, number, pass_over, sid
from .mathml import CI, MATH, read_math
from .quantities import Inventory


class ReactionReader:
    """Reads the reactions of one model, once the inventory has every other id.

    Large models are nearly all reactions, so this visits each element once and searches for none.
    """

    def __init__(self, model: Element, inventory: Inventory, assigned: Set[str]) -> None:
        self.local_ids: dict[str, str] = {}
        self._model = model
        self._inventory = inventory
        self._assigned = assigned
        self._namespace = namespace = str(model.tag).removesuffix("model")
        self._reactants = namespace + "listOfReactants"
        self._products = namespace + "listOfProducts"
        self._modifiers = namespace + "listOfModifiers"
        self._reference = namespace + "speciesReference"
        self._law = namespace + "kineticLaw"
        self._local_lists = (namespace + "listOfLocalParameters", namespace + "listOfParameters")
        self._locals = (namespace + "localParameter", namespace + "parameter")
        self._changeable = {
            q.id: None if q.boundary or q.constant else q.id
            for q in inventory.quantities.values()
            if q.kind == "species"
        }

    @cached_property
    def ids_read(self) -> set[str]:
        """The ids in all formulas, defined or not."""
        return {text.strip() for text in {ci.text for ci in self._model.iter(CI)} if text}

    @cached_property
    def _taken(self) -> set[str]:
        return self.ids_read.union(self._inventory.ids, self._assigned)

    def read(self, id: str, element: Element) -> SourceReaction:
        reactants: Side = ()
        products: Side = ()
        law = None
        for child in element:
            tag = child.tag
            if tag == self._reactants:
                reactants = (*reactants, *self._side(id, child))
            elif tag == self._products:
                products = (*products, *self._side(id, child))
            elif tag == self._law and law is None:
                law = self._kinetic_law(id, child)
            elif tag != self._modifiers:
                pass_over(child, self._namespace)
        reversible = self._inventory.flag(element, "reversible", True)
        found = SourceReaction(id, reactants, products, reversible, boolean(element, "fast"), law)
        return found if law is not None else found._replace(modifiers=self._inputs(element))

    def _inputs(self, reaction: Element) -> tuple[str, ...]:
        """Return the modifiers of a reaction, and the reactants that it does not change."""
        modifiers, reactants = (
            [reference.get("species", "").strip() for reference in reaction.iterfind(f"{tag}/*")]
            for tag in (self._modifiers, self._reactants)
        )
        return (*modifiers, *[x for x in reactants if not self._changeable.get(x)])

    def _side(self, reaction: str, listing: Element) -> Side:
        side = []
        for reference in listing:
            if reference.tag != self._reference:
                pass_over(reference, self._namespace)
                continue
            name = reference.get("species")
            if name not in self._changeable:
                name = sid(reference, "species")
                if name not in self._changeable:
                    raise malformed(
                        reference, f"of reaction {reaction} names {name}, which is not a species"
                    )
            stoichiometry = self._stoichiometry(reference, name)
            if species := self._changeable[name]:
                side.append((species, stoichiometry))
        return side

    def _stoichiometry(self, reference: Element, species: str) -> "int | Math":
        inventory = self._inventory
        if len(reference):
            formula = reference.find(self._namespace + "stoichiometryMath")
            if formula is not None and (math := read_math(math_in(formula), {})) is not None:
                return math
        text = reference.get("stoichiometry")
        id = inventory.declare(reference) if reference.get("id") is not None else ""
        is_omitted = text is None and inventory.level == 3
        if is_omitted and not inventory.is_defined(id):
            inventory.defaults["stoichiometry"] = 1
        # One that is omitted gets a parameter too, so that --set can give it another value.
        is_settable = is_omitted and id not in inventory.quantities
        if id and (is_settable or id in self._assigned or id in self.ids_read):
            self._taken.add(id)
            inventory.add_parameter(id, reference, "stoichiometry")
            if text is None:
                inventory.quantities[id] = replace(inventory.quantities[id], value=fmpq(1))
            return id
        if text is None or text == "1":
            return 1
        try:
            value = number(reference, "stoichiometry")
        except Fault as fault:
            return fault.with_traceback(None)
        if not isinstance(value, fmpq):
            return Fault("missing-value", f"has no finite stoichiometry for {species}")
        return int(value.p) if value.q == 1 else value

    def _kinetic_law(self, reaction: str, law: Element) -> "Math | None":
        math = None
        renamed: dict[str, str] = {}
        for child in law:
            tag = child.tag
            if tag == MATH and math is None:
                math = child
            elif tag in self._local_lists:
                for parameter in child:
                    if parameter.tag in self._locals:
                        self._add_local(reaction, parameter, renamed)
                    else:
                        pass_over(parameter, self._namespace)
            else:
                pass_over(child, self._namespace)
                math_in(law)
        return read_math(math, renamed)

    def _add_local(self, reaction: str, parameter: Element, renamed: dict[str, str]) -> None:
        name = sid(parameter)
        if name in renamed:
            raise malformed(parameter, f"comes twice in reaction {reaction}")
        id = unused_id(f"{name}_{reaction}", self._taken)
        self._taken.add(id)
        renamed[name] = self.local_ids[f"{reaction}.{name}"] = id
        self._inventory.add_parameter(id, parameter)
