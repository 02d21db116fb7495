"""Expanded laws as formulas again, for people to read."""

from flint import fmpq

from ...algebra.linear import ONE
from ...crn.complexes import Complex
from ...crn.formula import Formula
from ...crn.kinetics import Expanded, Kinetics
from ...crn.parameters import Symbol, as_formula, multiply_products
from ...crn.sign_proofs import POOL

_MAX_DEPTH = 2
"""Stand-ins may share their parts, so a formula that spelled all of them out could be huge."""


def monomial_formula(
    monomial: Complex, kinetics: Kinetics, *, argument: bool = False, depth: int = 0
) -> Formula:
    """Return a monomial as a formula, or with `argument` the argument of its only factor."""
    if argument:
        return expanded_formula(kinetics.stand_ins[monomial[0][0]].arguments[0], kinetics, depth)
    return expanded_formula({monomial: {(): ONE}}, kinetics, depth)


def expanded_formula(expanded: Expanded, kinetics: Kinetics, depth: int = 0) -> Formula:
    """Return a sum as a formula, by passing each factor to `as_formula` as one more symbol."""
    symbols = {s: kinetics.symbols[s] for c in expanded.values() for p in c for s, _ in p}
    terms = {}
    for monomial, coefficient in expanded.items():
        powers = []
        for name, n in monomial:
            formula = _factor(name, kinetics, depth)
            if isinstance(n, fmpq):
                name, formula, n = f"{name}^{n}", ("power", formula, n), 1
            # The tilde sorts the factors after the parameters.
            symbols[f"~{name}"] = Symbol(ONE, formula)
            powers.append((f"~{name}", n))
        for product, multiplier in coefficient.items():
            terms[multiply_products(product, tuple(sorted(powers)))] = multiplier
    return as_formula(terms, symbols)


def _factor(name: str, kinetics: Kinetics, depth: int) -> Formula:
    if name not in kinetics.stand_ins:
        return name
    if depth >= _MAX_DEPTH:
        return "..."
    operator, arguments = kinetics.stand_ins[name]
    formulas = [expanded_formula(argument, kinetics, depth + 1) for argument in arguments]
    return formulas[0] if operator in ("sum", POOL) else (operator, *formulas)
