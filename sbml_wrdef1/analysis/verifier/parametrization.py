"""Check formulas for the steady states by putting them into the equations, at a random point.

The arithmetic is exact, and in balls where a value is irrational or very long. A rational function
that is not zero vanishes at a random point with a chance of at most its degree over the number of
values that each coordinate can take (Schwartz, Zippel).
"""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from random import Random

from flint import arb, ctx, fmpq

from ...crn.complexes import Vector
from ...crn.formula import Formula, ids_in
from ...crn.formula_graph import Node
from ...crn.kinetics import Expanded, Kinetics
from ...crn.parameters import Coefficient
from ...crn.parametrization import Parametrization
from ...crn.time_limit import check_time_limit
from .balls.functions import ONE, ZERO, Real, UndefinedError
from .checks import require
from .states.rates import evaluate_node

_RANDOM_BITS, _PRECISION = 48, 512

_POINTS = 12
"""So many points are tried, ever further from the current values, to find the laws defined."""

_NARROW = arb(2) ** -128
"""A ball around zero shows an identity only if it is this small beside the terms."""


def check_parametrization(
    kinetics: Kinetics, found: Parametrization, weights: Mapping[str, Vector]
) -> bool:
    """Require that the formulas make each dx/dt the sum of the conditions with these weights.

    Return False if no point was found at which that can be told.
    """
    solved = [name for name, _ in found.formulas]
    given = [x for x in (*found.free, *solved) if x in found.variables]
    require(sorted(given) == sorted(found.variables), "each variable is free or has one formula")
    known = {*found.free, *found.parameters}
    for name, formula in found.formulas:
        require(known.issuperset(ids_in(formula)), "a formula reads only what comes before it")
        require(name not in known, "no name is given twice")
        known.add(name)
    generator = Random(0)
    for spread in range(_POINTS):
        try:
            with ctx.workprec(_PRECISION):
                point = _point(kinetics, found, partial(_random_factor, generator, spread))
                _check_at(kinetics, found, weights, point)
        except UndefinedError:
            continue
        return True
    return False


def check_states(
    kinetics: Kinetics, found: Parametrization, boxes: Iterable[Mapping[str, tuple[float, float]]]
) -> None:
    """Require that the formulas miss none of the positive steady states within these boxes."""
    bounds = {key: s.bounds for key, s in kinetics.symbols.items() if s.rounded}
    keys = {kinetics.symbols[key].formula: key for key in bounds}
    bounds |= {name: bounds[keys[f]] for name, f in found.constants.items() if f in keys}
    if not all(bounds.values()):
        return
    with ctx.workprec(_PRECISION):
        rounded = {key: arb(pair[0]).union(arb(pair[1])) for key, pair in bounds.items() if pair}
        for box in boxes:
            require(not found.is_empty, "there is no positive steady state")
            state = {x: arb(low).union(arb(high)) for x, (low, high) in box.items()}
            values = values_at(found, rounded | {x: state[x] for x in found.free})
            differences = [values[x] - state[x] for x in found.variables if x in values]
            is_met = not any(n > 0 or n < 0 for n in differences)
            require(is_met, "the formulas give each positive steady state")


def values_at(found: Parametrization, given: Mapping[str, Real]) -> dict[str, Real]:
    """Return the value of every name, given the free variables and any parameters that change.

    A formula that is undefined there, or reads what is not given, is left out.
    """
    values: dict[str, Real] = {**found.parameters, **given}
    for name, formula in found.formulas:
        check_time_limit()
        try:
            values[name] = _value(formula, values)
        except UndefinedError:
            continue
    return values


def _random_factor(generator: Random, spread: int) -> fmpq:
    mantissa = 1 + fmpq(generator.getrandbits(_RANDOM_BITS), 2**_RANDOM_BITS)
    return mantissa * fmpq(2) ** generator.randint(-2 * spread, 2 * spread)


def _point(
    kinetics: Kinetics, found: Parametrization, factor: Callable[[], fmpq]
) -> dict[str, Real]:
    """Return values of the free variables, and of parameters that keep the assumptions."""
    equalities_and_signs = [s for s in found.assumptions if isinstance(s, tuple) and s[0] != "neq"]
    held = {id for statement in equalities_and_signs for id in ids_in(statement)}
    point: dict[str, Real] = {x: ZERO for x in kinetics.variables if x not in found.variables}
    point |= {x: factor() for x in found.free}
    for key, symbol in kinetics.symbols.items():
        if symbol.formula is None or symbol.is_rule:
            point[key] = symbol.value * (ONE if key in held else factor())
    for key, symbol in kinetics.symbols.items():
        if key not in point and symbol.formula is not None:
            try:
                point[key] = _value(symbol.formula, point) if symbol.value else ZERO
            except UndefinedError:
                point[key] = symbol.value
    keys = {symbol.formula: key for key, symbol in kinetics.symbols.items()}
    return point | {name: point[keys[formula]] for name, formula in found.constants.items()}


def _check_at(
    kinetics: Kinetics,
    found: Parametrization,
    weights: Mapping[str, Vector],
    point: Mapping[str, Real],
) -> None:
    values = values_at(found, point)
    if not values.keys() >= set(found.variables):
        raise UndefinedError
    if not found.positive:
        is_positive = all(not values[x] <= 0 for x in found.variables)
        require(is_positive, "a formula without a condition is positive")
    conditions = {x: _value(formula, values) for x, formula in found.conditions.items()}
    terms = kinetics.terms or {}
    for name in kinetics.stand_ins_within(x for monomial in terms for x, _ in monomial):
        operator, arguments = kinetics.stand_ins[name]
        try:
            parts = [_total(argument, values) for argument in arguments]
            values[name] = parts[0] if operator == "sum" else _applied(operator, parts)
        except UndefinedError:
            continue  # It does no harm in a term that is switched off.
    changes: dict[str, list[Real]] = {x: [] for x in kinetics.variables}
    for monomial, row in terms.items():
        check_time_limit()
        for x, coefficient in row.items():
            changes[x].append(_total({monomial: coefficient}, values))
    for x, summands in changes.items():
        summands += [-n * conditions[other] for other, n in weights[x].items()]
        rest = sum(summands, ZERO)
        require(not (rest > 0 or rest < 0), "the formulas solve the equations")
        if isinstance(rest, arb) and not rest.rad() <= _NARROW * sum(abs(arb(n)) for n in summands):
            raise UndefinedError
    for x in conditions:
        require(weights[x] == {x: ONE}, "each condition is one of the equations")


def _total(expanded: Expanded, values: Mapping[str, Real]) -> Real:
    total: Real = ZERO
    for monomial, coefficient in expanded.items():
        if isinstance(term := _coefficient(coefficient, values), arb) or term:
            for name, n in monomial:
                term *= _value(name if n == 1 else ("power", name, fmpq(n)), values)
            total += term
    return total


def _coefficient(coefficient: Coefficient, values: Mapping[str, Real]) -> Real:
    total: Real = ZERO
    for product, n in coefficient.items():
        term: Real = n
        for key, exponent in product:
            term *= values[key] ** exponent
        total += term
    return total


def _value(formula: Formula, values: Mapping[str, Real]) -> Real:
    if isinstance(formula, tuple):
        return _applied(str(formula[0]), [_value(part, values) for part in formula[1:]])
    if isinstance(formula, str) and formula not in values:
        raise UndefinedError
    return values[formula] if isinstance(formula, str) else formula


def _applied(operator: str, arguments: list[Real]) -> Real:
    value = evaluate_node(Node(operator), list(arguments))[0]
    if value is None:
        raise UndefinedError
    return value
