"""Which way a reaction runs, by the signs in its law or else by its `reversible` flag."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from typing import Literal, TypeAlias

from flint import fmpq

from ...algebra.faults import Fault
from ...algebra.operations import Algebra
from ...algebra.polynomials import Polynomial, by_monomial, expansion_effort
from ...crn.complexes import Complex, make_complex
from ...crn.kinetics import Expanded
from ...crn.model import DeclaredReaction
from ...crn.parameters import Coefficient, Symbols, evaluate
from ..declarations import Declarations, Side, SourceReaction
from .identifiers import Expansion

Direction: TypeAlias = Literal["forward", "backward", "both"]

_NEVER_NEGATIVE = {"exp", "abs", "cosh", "time", "factorial", "infinity"}
_TRUTH_VALUES = {"eq", "neq", "gt", "geq", "lt", "leq", "and", "or", "xor", "not", "implies"}
_LIKE_THE_FIRST = {"sum", "power", "delay", "floor", "ceiling", "tanh", "sinh", "arctan"}


class Directions:
    """Reads the signs of expanded laws, where all variables but the `signed` ones are positive.

    With `zeros_count`, a term that a value of zero switches off still gives its direction.
    """

    def __init__(self, algebra: Algebra, signed: Collection[str], zeros_count: bool) -> None:
        self._algebra, self._zeros_count = algebra, zeros_count
        self._known = dict.fromkeys(signed, False)

    def of(
        self, law: Expanded, reactant: Complex, product: Complex, flag: bool
    ) -> Direction | None:
        """Return the direction in which this law runs, or None if its signs do not settle that."""
        signs = self._signs(law, self._zeros_count)
        if signs == {}:
            signs = self._signs(law, True)
        if not signs:
            return None
        forward = [y for y, is_positive in signs.items() if is_positive]
        backward = [y for y, is_positive in signs.items() if not is_positive]
        if not forward or not backward:
            return "forward" if forward else "backward"
        # Terms of both signs may still add up to a positive law, as in 1 - P/(K + P).
        parts = self._algebra.parts
        one_factor = len({tuple(p for p in y if p[0] in parts) for y in signs}) == 1
        stops = any(
            all(dict(y).get(x, 0) > 0 for y in forward) and any(x not in dict(y) for y in backward)
            for x, _ in reactant
        )
        made = {x for x, n in product if n > dict(reactant).get(x, 0)}
        # Against the flag, the negative terms must be a way back, which needs what was made.
        returns = flag or not made or all(not made.isdisjoint(dict(y)) for y in backward)
        return "both" if returns and (one_factor or stops) else None

    def _signs(self, law: Expanded, zeros_count: bool) -> dict[Complex, bool] | None:
        """Return whether each term that is not zero is positive. None if some sign is not known."""
        signs = {}
        for monomial, coefficient in law.items():
            value = evaluate(coefficient, self._algebra.constants.symbols)
            if value or zeros_count:
                if not all(self._is_never_negative(name) for name, _ in monomial):
                    return None
                signs[monomial] = value > 0 if value else _leads_positive(coefficient)
        return signs

    def _is_never_negative(self, name: str) -> bool:
        part = self._algebra.parts.get(name)
        if part is None or name in self._known:
            return self._known.get(name, True)
        operator, arguments = part.operator.split()[0], part.arguments
        if operator in _LIKE_THE_FIRST:
            answer = self._are_never_negative(arguments[:1])
        elif operator == "piecewise":
            answer = self._are_never_negative(arguments[::2])
        elif operator == "max":
            answer = any(self._are_never_negative([argument]) for argument in arguments)
        elif operator in ("min", "value", "volume"):
            answer = self._are_never_negative(arguments)
        else:
            answer = operator in _NEVER_NEGATIVE or operator in _TRUTH_VALUES
        self._known[name] = answer
        return answer

    def _are_never_negative(self, polynomials: Iterable[Polynomial]) -> bool:
        signs = (self._signs(by_monomial(p), self._zeros_count) for p in polynomials)
        return all(found is not None and all(found.values()) for found in signs)


def _leads_positive(coefficient: Coefficient) -> bool:
    """Tell whether the shortest term is positive, as `k` is in `k*(1 - block)`."""
    return coefficient[min(coefficient, key=len)] > 0


def signed_variables(model: Declarations) -> list[str]:
    """Return the variables that are no species, such as a voltage, and so may well be negative."""
    return [x for x in model.variables if model.quantities[x].kind == "parameter"]


def is_placeholder(reaction: SourceReaction) -> bool:
    """Tell whether the law only holds the result of a flux balance analysis."""
    return isinstance(reaction.law, str) and "FLUX_VALUE" in reaction.law


def law_directions(model: Declarations) -> dict[str, Direction]:
    """Return the direction of each reaction whose law gives one, even if a zero switches it off."""
    expansion = Expansion(model, model.variables, expansion_effort())
    directions = Directions(expansion.algebra, signed_variables(model), zeros_count=True)
    found = {}
    for reaction in model.reactions.values():
        if reaction.law is not None and not is_placeholder(reaction):
            reactant, product = map(_as_complex, (reaction.reactants, reaction.products))
            with suppress(Fault):
                law = by_monomial(expansion.expand(reaction.law))
                if direction := directions.of(law, reactant, product, reaction.reversible):
                    found[reaction.id] = direction
    return found


def _as_complex(side: Side) -> Complex:
    """Return one side of a reaction, with 1 for each stoichiometry that is a formula."""
    return make_complex({x: n if isinstance(n, int | fmpq) else 1 for x, n in side})


def mass_action_constants(
    rate: Expanded, reactant: Complex, product: Complex, symbols: Symbols
) -> tuple[tuple[Coefficient, Coefficient] | None, Direction | None]:
    """Return (f, b) and the direction if the rate is f·x^reactant − b·x^product with f, b ≥ 0."""
    values = {y: evaluate(coefficient, symbols) for y, coefficient in rate.items()}
    forward, backward = values.pop(reactant, 0), values.pop(product, 0)
    if forward < 0 or backward > 0 or any(values.values()):
        return None, None
    constants = rate.get(reactant, {}), {p: -n for p, n in rate.get(product, {}).items()}
    if forward:
        return constants, "both" if backward else "forward"
    return constants, "backward" if backward else None


def declared_reaction(
    reaction: SourceReaction,
    sides: tuple[Complex, Complex],
    direction: Direction | None,
    rates: tuple[Coefficient, Coefficient] | None,
) -> DeclaredReaction:
    id, flag = reaction.id, reaction.reversible
    if direction is None or is_placeholder(reaction):
        return DeclaredReaction(id, *sides, flag, rates, by_flag=flag)
    if direction == "backward":
        return DeclaredReaction(id, sides[1], sides[0], False, rates and (rates[1], rates[0]))
    return DeclaredReaction(id, *sides, direction == "both", rates)
