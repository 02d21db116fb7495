"""The comparison of two models as a whole."""

from flint import fmpq

from ...algebra.effort import Effort
from ...crn.comparison import CERTAIN_DIGITS, Difference, Outcome
from ...crn.complexes import Complex
from ...crn.model import Model
from ...crn.parameters import Coefficient
from .premises import divides_by_variables, may_turn_negative, taken_as_non_negative
from .quantities import differing_initial_values, differing_sizes
from .rational import MAX_STEPS, RationalSystem, rational_differences


def compare(a: Model, b: Model, tolerance: fmpq, effort: Effort) -> Outcome:
    """Compare two models with rational equations. Raises `LimitError` if that is not decided."""
    effort = effort.budget(MAX_STEPS)
    found = differences = _differences(a, b, tolerance, effort)
    rounded = any(symbol.rounded for model in (a, b) for symbol in _system(model).symbols.values())
    if found and rounded and not tolerance:
        # A difference that rounding may have made proves nothing.
        inexact = _with_rounding(_system(a)) | _with_rounding(_system(b))
        larger = _differences(a, b, fmpq(1, 10**CERTAIN_DIGITS), effort)
        certain = {(d.variable, d.monomial) for d in larger}
        differences = tuple(
            d for d in found if d.variable not in inexact or (d.variable, d.monomial) in certain
        )
    kinetics = [model.kinetics for model in (a, b) if model.kinetics]
    non_negative = {x for k in kinetics for x in taken_as_non_negative(k)}
    unsafe = {x for k in kinetics for x in may_turn_negative(k)} if non_negative else set()
    first, second = (
        {x for x, q in model.quantities.items() if q.role == "variable"} for model in (a, b)
    )
    return Outcome(
        differences,
        tuple(dict.fromkeys([*a.assumptions, *b.assumptions])),
        rounded,
        len(differences) < len(found),
        tuple(sorted(non_negative)),
        tuple(sorted(non_negative & unsafe)),
        any(map(divides_by_variables, kinetics)),
        tuple(sorted(first ^ second)),
        tuple(differing_initial_values(a, b, tolerance)),
        {x: (p, q) for x, p, q in differing_sizes(a, b, tolerance)},
    )


def _differences(a: Model, b: Model, tolerance: fmpq, effort: Effort) -> tuple[Difference, ...]:
    if a.system and b.system and a.system.net_vectors == b.system.net_vectors:
        return ()
    return tuple(rational_differences(_system(a), _system(b), tolerance, effort))


def _with_rounding(system: RationalSystem) -> set[str]:
    """Return the variables whose equations have a rounded constant."""

    def is_rounded(monomial: Complex, coefficient: Coefficient) -> bool:
        symbols = (system.symbols[key] for product in coefficient for key, _ in product)
        return any(s.rounded for s in symbols) or any(name in sums for name, _ in monomial)

    sums = set[str]()
    for name, stand_in in system.stand_ins.items():
        if any(is_rounded(*term) for argument in stand_in.arguments for term in argument.items()):
            sums.add(name)
    return {x for y, row in system.terms.items() for x in row if is_rounded(y, row[x])}


def _system(model: Model) -> RationalSystem:
    if model.system:
        return RationalSystem(model.system.terms, {}, model.system.symbols)
    kinetics = model.kinetics
    assert kinetics and kinetics.terms is not None
    return RationalSystem(kinetics.terms, kinetics.stand_ins, kinetics.symbols)
