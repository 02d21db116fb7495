"""What the ids of a model mean, as polynomials in its variables and constants."""

from collections.abc import Callable, Collection
from functools import cached_property
from math import isinf
from typing import Any

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.exponentials import ExponentUnits
from ...algebra.faults import Fault
from ...algebra.infinity import infinite, infinite_value
from ...algebra.operations import Algebra
from ...algebra.polynomials import (
    ONE,
    Polynomial,
    add,
    as_coefficient,
    from_coefficient,
    number,
    variable,
)
from ...algebra.stand_ins import Cause, Parts, names_in
from ...crn.formula import Formula, ids_in
from ...crn.model import Quantity
from ...crn.notation import show_some
from ..declarations import Declarations, Math
from .operators import Expander, Scope


class Expansion:
    """The model's formulas as functions of some of its variables. The others count as constants.

    With `variables=None` it gives their values at the start instead, when time is 0 and initial
    assignments hold. With `names_rules`, a constant that an assignment rule sets is one symbol.
    """

    def __init__(
        self,
        model: Declarations,
        variables: Collection[str] | None,
        effort: Effort,
        parts: Parts | None = None,
        units: ExponentUnits | None = None,
        names_rules: bool = False,
    ) -> None:
        self._model = model
        self._at_start = variables is None
        self._variables = frozenset(variables or ())
        parts = Parts(effort) if parts is None else parts
        self.algebra = Algebra(effort, parts, self._may_be_negative, units)
        self._names_rules = names_rules
        self._expander = Expander(self.algebra, model, self.read, self._special)
        self._known: dict[str, Polynomial] = {}
        self._failed: dict[str, Fault] = {}
        self._pending: dict[str, None] = {}
        self._per_size: dict[str, Polynomial] = {}

    def expand(self, math: "int | Math") -> Polynomial:
        if isinstance(math, Fault):
            raise math.with_traceback(None)
        return self._expander.expand(fmpq(math) if isinstance(math, int) else math)

    def read(self, id: str) -> Polynomial:
        """Return what an id stands for in formulas."""
        known = self._known.get(id)
        return self._once(id, self._meaning, id) if known is None else known

    def rate_rule(self, id: str) -> Polynomial:
        """Return the derivative that a rate rule gives. For a species it is that of the amount."""
        rate = self.expand(self._model.rate_rules[id])
        quantity = self._model.quantities[id]
        if not quantity.is_concentration:
            return rate
        size = self.read(quantity.compartment)
        if (coefficient := self.algebra.as_constant(size)) is None:
            return add([rate, self._without_size(quantity, size)], self.algebra.effort)
        return self.algebra.multiply([rate, from_coefficient(coefficient)])

    def _once(self, key: str, compute: Callable[[str], Polynomial], id: str) -> Polynomial:
        if key in self._failed:
            raise self._failed[key].with_traceback(None)
        if key in self._pending:
            path = list(self._pending)
            cycle = show_some(path[path.index(key) :])
            raise Fault("cycle", f"reads {key}, which is defined by itself, by way of {cycle}")
        self._pending[key] = None
        try:
            self._known[key] = result = compute(id)
        except Fault as fault:
            self._failed[key] = fault
            raise
        finally:
            del self._pending[key]
        return result

    def _meaning(self, id: str) -> Polynomial:
        model = self._model
        quantity = model.quantities.get(id)
        if quantity is None:
            if id not in model.reactions:
                raise Fault("undefined-symbol", f"reads {id}, which the model does not define")
            if (law := model.reactions[id].law) is None:
                raise Fault("no-kinetic-law", f"reads the rate of {id}, which has no kinetic law")
            return self._follow(law, f"the law of {id}")
        if id in model.assignment_rules:
            return self._rule(quantity)
        if id in self._variables:
            if not quantity.is_concentration:
                return variable(id)
            return self.algebra.multiply([variable(id), self._inverse_size(quantity)])
        if quantity.is_concentration and self._varies(quantity.compartment):
            return self._diluted(quantity)
        return self._constant(quantity)

    def _rule(self, quantity: Quantity) -> Polynomial:
        id, constants = quantity.id, self.algebra.constants
        rule = self._model.assignment_rules[id]
        value = self._follow(rule, f"the rule for {id}")
        if isinstance(rule, Fault) or not (coefficient := as_coefficient(value)):
            return value
        # The constants that `realize` added to a model make way for those of the next realization.
        is_named = self._names_rules and not id.startswith(("k_LC", "scaling_"))
        if is_named and all(map(self._is_constant, ids_in(rule))):
            return from_coefficient(constants.named(id, coefficient))
        if quantity.kind == "compartment":
            # As one factor, a size cancels between a law and its concentrations.
            return from_coefficient(constants.whole(coefficient))
        return value

    def _is_constant(self, id: str) -> bool:
        known = self._known.get(id)
        return id in self._model.quantities and known is not None and not any(y for y, _ in known)

    def _diluted(self, species: Quantity) -> Polynomial:
        """Return the concentration of a constant amount in a compartment whose size changes.

        No id stands for that amount, so it is a number, and a precondition.
        """
        amount: Formula = ("times", species.id, species.compartment)
        initial = self._start.expand(amount)
        constants = self._start.algebra.constants
        if (coefficient := as_coefficient(initial)) is None:
            return self.algebra.parts.stand_in(f"value of {species.id}", [initial], None)
        value = constants.value(coefficient)
        self.algebra.preconditions.use_statement(("eq", amount, value))
        return self.algebra.multiply([number(value), self._inverse_size(species)])

    def _constant(self, quantity: Quantity) -> Polynomial:
        id, constants = quantity.id, self.algebra.constants
        converted = quantity.kind == "species" and (
            quantity.value_is_amount != quantity.symbol_is_amount
        )
        if id in self._model.initial_assignments or (converted and quantity.value):
            start = self if self._at_start else self._start
            value = self._initial_value(quantity) if self._at_start else start.read(id)
            if (coefficient := as_coefficient(value)) is None:
                if (endless := infinite_value(self.algebra, value)) is not None:
                    return infinite(self.algebra, endless, id)
                return self.algebra.parts.stand_in(f"value of {id}", [value], None)
            constants.define_as(id, coefficient, start.algebra.constants)
        elif isinstance(quantity.value, fmpq):
            constants.define(id, quantity.value)
        else:
            return self._missing(id)
        return {((), ((id, 1),)): ONE}

    def _initial_value(self, quantity: Quantity) -> Polynomial:
        id = quantity.id
        if id in self._model.initial_assignments:
            return self._follow(self._model.initial_assignments[id], f"the initial value of {id}")
        if not isinstance(quantity.value, fmpq):
            return self._missing(id)
        if quantity.value_is_amount:
            return self.algebra.multiply([number(quantity.value), self._inverse_size(quantity)])
        return self.algebra.multiply([number(quantity.value), self.read(quantity.compartment)])

    @cached_property
    def _start(self) -> "Expansion":
        algebra = self.algebra
        return Expansion(self._model, None, algebra.effort, algebra.parts, algebra.units)

    def _missing(self, id: str) -> Polynomial:
        if isinstance(value := self._model.quantities[id].value, float) and isinf(value):
            return infinite(self.algebra, value, id)
        cause = Cause("missing-value", "reads", id)
        return self.algebra.parts.stand_in(f"value of {id}", [], cause)

    def _follow(self, math: Math, place: str) -> Polynomial:
        try:
            # The plus makes a chain of plain ids count towards the limit of nesting.
            return self.expand(("plus", math) if isinstance(math, str) else math)
        except Fault as fault:
            fault.place = fault.place or place
            raise

    def _may_be_negative(self, id: str) -> bool:
        """Tell whether a variable starts below zero, or has a rate rule that may take it there."""
        model = self._model
        if id in model.initial_assignments and id not in model.rate_rules:
            coefficient = as_coefficient(self._start.read(id))
            return coefficient is not None and self._start.algebra.constants.value(coefficient) < 0
        value = model.quantities[id].value
        return id in model.rate_rules or (isinstance(value, fmpq) and value < 0)

    def _varies(self, id: str) -> bool:
        if id in self._model.assignment_rules:
            return self.algebra.as_constant(self.read(id)) is None
        return id in self._variables

    def _without_size(self, species: Quantity, size: Polynomial) -> Polynomial:
        """Return a stand-in for the size of a species' compartment, which is no known constant."""
        parts, names = self.algebra.parts, list(names_in([size]))
        varies = parts.has_variable(names) or set(parts.causes(names)) != {"missing-value"}
        cause = _variable_volume(species) if varies else None
        return parts.stand_in(f"volume of {species.id}", [size], cause)

    def _inverse_size(self, species: Quantity) -> Polynomial:
        """Return one over the size of the species' compartment."""
        id = species.compartment
        if id not in self._per_size:
            size, cause = self.read(id), _variable_volume(species)
            try:
                self._per_size[id] = self.algebra.reciprocal(size, cause)
            except Fault as fault:
                fault.place = f"the concentration of {species.id}, as {id} has size 0"
                raise
        return self._per_size[id]

    def _special(self, node: tuple[Any, ...], scope: Scope | None) -> Polynomial:
        algebra = self.algebra
        match node:
            case ("time",):
                cause = Cause("time", "reads", node)
                return {} if self._at_start else algebra.parts.stand_in("time", [], cause)
            case ("delay", delayed, lag):
                value, lag = (
                    self._expander.expand(delayed, scope),
                    self._expander.expand(lag, scope),
                )
                if not self._at_start and as_coefficient(value) is not None:
                    return value
                coefficient = as_coefficient(lag)
                if coefficient is not None and not algebra.constants.value(coefficient):
                    algebra.preconditions.use_value(coefficient)
                    return value
                cause = Cause("delay", "reads", node, scope)
                return algebra.parts.stand_in("delay", [value, lag], cause)
            case ("amount", species):
                if species in self._variables:
                    return variable(species)
                quantity = self._model.quantities[species]
                size = [self.read(quantity.compartment)] if quantity.is_concentration else []
                return algebra.multiply([self.read(species), *size])
        id = scope.get(node[1], node[1]) if scope and isinstance(node[1], str) else node[1]
        if not isinstance(id, str) or id not in self._model.quantities:
            raise Fault("invalid-math", "takes rateOf of what is not a quantity of the model")
        key = f"rateOf({id})"
        return self._known[key] if key in self._known else self._once(key, self._rate_of, id)

    def _rate_of(self, id: str) -> Polynomial:
        model, algebra = self._model, self.algebra
        quantity = model.quantities[id]
        if id in model.assignment_rules:
            raise Fault("invalid-math", f"takes rateOf of {id}, which an assignment rule sets")
        if id in model.rate_rules:
            return self._follow(model.rate_rules[id], f"the rate rule for {id}")
        factors = []
        if quantity.is_concentration:
            place = quantity.compartment
            # At the start every rule looks constant.
            has_rule = place in model.rate_rules or place in model.assignment_rules
            if (self._at_start and has_rule) or self._varies(place):
                clause = f"takes rateOf of {id} in {place}, whose size changes"
                raise Fault("variable-volume", clause)
            factors.append(self._inverse_size(quantity))
        if id in model.conversion_factors:
            factors.append(self.read(model.conversion_factors[id]))
        changes = [
            algebra.multiply([number(fmpq(sign)), self.expand(n), self.read(reaction)])
            for reaction, sign, n in model.participations.get(id, ())
        ]
        return algebra.multiply([add(changes, algebra.effort), *factors])


def _variable_volume(species: Quantity) -> Cause:
    return Cause("variable-volume", "needs a concentration in", species.compartment)
