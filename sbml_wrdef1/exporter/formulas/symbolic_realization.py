"""A realization in SymPy: the c, the D and the equations of dx_i/dt = c_i · (mass action)_i / D."""

from typing import Any

from flint import fmpq

from ...crn.complexes import Complex, difference
from ...crn.model import Model
from ...crn.parameters import as_formula
from ...crn.results import Realization
from ...crn.system import System
from ...crn.translation import Translation
from .laws import Laws
from .symbolic import expression, rational, right_hand_sides


def factors(realization: Realization, system: System, *, numeric: bool) -> dict[str, Any]:
    """Return each variable's scaling factor: a number if the rate constants are numbers."""
    scaling = realization.scaling
    if numeric or realization.formulas is None:
        numbers = scaling.factors if scaling else {}
        return {x: rational(numbers.get(x, fmpq(1))) for x in system.variables}
    formulas = (scaling and scaling.formulas) or {}
    return {
        x: expression(as_formula(formulas.get(x, {(): fmpq(1)}), system.symbols))
        for x in system.variables
    }


def denominator(realization: Realization, system: System, *, numeric: bool) -> Any:
    """Return the denominator of all rates, or None if there is no change of time."""
    if not (below := realization.denominator):
        return None
    return expression((below.numeric() if numeric else below).formula(system.symbols))


def equations(realization: Realization, system: System, *, numeric: bool) -> dict[Any, Any]:
    """Return the right-hand side of each variable."""
    formulas = None if numeric else realization.formulas
    terms = []
    for edge in realization.network.edges:
        tree = as_formula(formulas[edge], system.symbols) if formulas else realization.rates[edge]
        rate, change = expression(tree), difference(edge.target, edge.source)
        terms += [(edge.source, x, rational(n) * rate) for x, n in change.items()]
    sides = right_hand_sides(system.variables, terms)
    if not realization.up_to:
        return sides
    above = factors(realization, system, numeric=numeric)
    below = denominator(realization, system, numeric=numeric) if realization.denominator else 1
    return {x: above[x.name] * side / below for x, side in sides.items()}


def translated_equations(
    model: Model, translation: Translation, *, numeric: bool
) -> dict[Any, Any]:
    """Return the right-hand side of each variable that the laws of a translation give."""
    assert model.kinetics
    laws, symbols = Laws(model.kinetics), model.kinetics.symbols
    values = {expression(id): rational(s.value) for id, s in symbols.items()} if numeric else {}
    terms: list[tuple[Complex, str, Any]] = []
    for reaction in translation.reactions:
        rate = expression(laws.of(reaction)).xreplace(values)
        change = difference(reaction.target, reaction.source)
        terms += [((), x, rational(n) * rate) for x, n in change.items()]
    return right_hand_sides(model.kinetics.variables, terms)
