"""The values of a parameter at which the number of positive steady states can change.

The parameter is made one more unknown, and exact elimination leaves plane curves. Resultants give
the values at which such a curve turns back, runs off to infinity, or leaves the positive region.
Between two of them every positive state goes on, so one exact count there finds every branch.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import inf
from operator import mul

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.faults import Fault
from ...algebra.graph_values import constant_values, needed_nodes
from ...algebra.multivariate import Multivariate, coefficients, factors, measured, substitute
from ...algebra.real_roots import narrowed, positive_roots, univariate
from ...crn.complexes import Complex, make_complex
from ...crn.conservation import CompatibilityClass, ConservedSum
from ...crn.errors import LimitError
from ...crn.formula_graph import FormulaGraph
from ...crn.kinetics import Expanded, Kinetics, StandIn
from ...crn.parameters import Product
from ..steady_states.counting.linear_elimination import Case, TooManyUnknownsError, final_cases
from ..steady_states.counting.polynomial_system import NotAlgebraicError, polynomial_system
from .control_parameter import ControlParameter

_STEPS = 120_000
"""The usual effort, about that of following two branches."""
_UNKNOWN = "varied value"
"""The name of the parameter as an unknown, which is no id."""
_BITS = 56


def critical_values(control: ControlParameter, effort: Effort) -> list[float] | None:
    """Return in order a set that has all positive critical values, or None if that fails."""
    effort = effort.budget(_STEPS)
    try:
        kinetics, own_class = _with_unknown_parameter(control)
        system = polynomial_system(kinetics, own_class, effort)
        if not system.is_exact:
            return None
        parameter = len(kinetics.variables) - 1
        start = Case(frozenset(range(system.unknowns)), system.zero, system.nonzero)
        cases = final_cases(start, [parameter], effort)
        polynomials = [p for case in cases for p in _projected(case, parameter, effort)]
        power = system.exponents[_UNKNOWN]
        return sorted({x**power / control.unit for x in _roots(polynomials, effort)})
    except (NotAlgebraicError, TooManyUnknownsError, LimitError, Fault, OverflowError):
        return None


def _with_unknown_parameter(control: ControlParameter) -> tuple[Kinetics, CompatibilityClass]:
    """Return the equations with the parameter's value attribute as a last variable."""
    id, graph, kinetics, other = control.id, control.graph, control.kinetics, control.other_reading
    conserved = [graph.initial_amounts[x] for law in control.laws for x in law]
    varying = {x: s for x, s in kinetics.symbols.items() if x != id and other.symbols.get(x) != s}
    is_alike = (kinetics.terms, kinetics.stand_ins) == (other.terms, other.stand_ins)
    is_alike &= all(symbol.expansion for symbol in varying.values())
    degrees = _degrees(graph, id)
    is_rational = all(degrees[node] is not None for node in graph.rates)
    is_linear = all(degrees[node] in (0, 1) for node in conserved)
    if kinetics.terms is None or not (is_alike and is_rational and is_linear):
        raise NotAlgebraicError
    unit = kinetics.symbols[id].value / graph.parameters[id] if id in kinetics.symbols else fmpq(1)

    # A sum such as K + p, which was one constant factor, becomes a stand-in.
    names = {id: _UNKNOWN} | {x: f"{_UNKNOWN} in {x}" for x in varying}

    def rewritten(expanded: Expanded) -> Expanded:
        found: dict[Complex, dict[Product, fmpq]] = {}
        for monomial, coefficient in expanded.items():
            for product, number in coefficient.items():
                moved = {names[x]: n for x, n in product if x in names}
                own = found.setdefault(make_complex({**dict(monomial), **moved}), {})
                rest = tuple(power for power in product if power[0] not in names)
                own[rest] = number * unit ** moved.get(_UNKNOWN, 0)
        return found

    terms: dict[Complex, dict[str, Mapping[Product, fmpq]]] = {}
    for monomial, row in kinetics.terms.items():
        for x, coefficient in row.items():
            for new, rest in rewritten({monomial: coefficient}).items():
                terms.setdefault(new, {})[x] = rest
    stand_ins = {
        name: StandIn(operator, tuple(map(rewritten, arguments)))
        for name, (operator, arguments) in kinetics.stand_ins.items()
    }
    for x, symbol in varying.items():
        stand_ins[names[x]] = StandIn("sum", (rewritten({(): symbol.expansion or {}}),))
    at = [constant_values(graph, conserved, {**graph.parameters, id: fmpq(v)}) for v in (0, 1)]
    laws = []
    for law in control.laws:
        amounts = [values[graph.initial_amounts[x]] for values in at for x in law]
        if len(exact := [x for x in amounts if isinstance(x, fmpq)]) < len(amounts):
            raise NotAlgebraicError
        zero, one = (sum(map(mul, exact[i:], law.values()), fmpq(0)) for i in (0, len(law)))
        laws.append(ConservedSum({**law, **({_UNKNOWN: zero - one} if zero != one else {})}, zero))
    variables = (*kinetics.variables, _UNKNOWN)
    return (
        replace(kinetics, variables=variables, terms=terms, stand_ins=stand_ins),
        CompatibilityClass(tuple(laws), {}, None),
    )


def _degrees(graph: FormulaGraph, id: str) -> dict[int, float | None]:
    """Return each node's degree in a parameter: infinity for a quotient, None if not rational."""
    degrees: dict[int, float | None] = {}
    for place in needed_nodes(graph, [*graph.rates, *graph.initial_amounts.values()]):
        operator, arguments, content = graph.nodes[place]
        own = [n for i in arguments if (n := degrees[i]) is not None]
        if len(own) < len(arguments):
            degrees[place] = None
        elif not any(own):
            degrees[place] = int(operator == "parameter" and content == id)
        elif operator in ("plus", "minus", "times"):
            degrees[place] = sum(own) if operator == "times" else max(own)
        elif operator == "divide":
            degrees[place] = inf if own[1] else own[0]
        else:
            degrees[place] = inf if operator == "power" and not own[1] else None
    return degrees


def _projected(case: Case, parameter: int, effort: Effort) -> Iterator[Multivariate]:
    """Yield polynomials in the parameter, between whose roots the case keeps its solutions."""
    if len(case.unknowns) > len(case.equations) + 1 or len(case.unknowns) > 2:
        raise TooManyUnknownsError
    curves, borders = list(case.equations), list(case.nonzero)
    if solution := next((s for s in case.solved if s.variable == parameter), None):
        generator = solution.pivot.value.context().gen(parameter)
        own = measured(solution.pivot.value * generator - solution.numerator.value, effort)
        for later in case.solved[case.solved.index(solution) + 1 :]:
            own = substitute(own, later, effort)
        # Factors without the parameter are pivots, which do not vanish.
        curves += [factor for factor in factors(own, effort) if parameter in factor.degrees]
    unknowns = sorted(case.unknowns - {parameter})
    if len(unknowns) == 2:
        equation, own = curves
        x = min(equation.degrees, key=equation.degrees.__getitem__)
        borders = [
            *_singular(equation, x, effort),
            *(_resultant(equation, b, x, effort) for b in borders),
        ]
        curves = factors(_nonzero(_resultant(equation, own, x, effort)), effort)
        unknowns.remove(x)
    borders = [
        f for border in borders if not border.sign for f in factors(_nonzero(border), effort)
    ]
    borders = list({str(border.value): border for border in borders if not border.sign}.values())
    for i, curve in enumerate(curves):
        if not unknowns:
            yield from (curve, *borders)
        elif (x := unknowns[0]) not in curve.degrees:
            if any(_roots([curve], effort)):
                raise TooManyUnknownsError  # Counts on either side miss a branch at one value.
        else:
            yield from _singular(curve, x, effort)
            yield from (_resultant(curve, other, x, effort) for other in (*borders, *curves[:i]))
    if not curves:
        yield from borders


def _nonzero(polynomial: Multivariate) -> Multivariate:
    if not polynomial.terms:  # Two curves share a part, so their resultant tells nothing.
        raise NotAlgebraicError
    return polynomial


def _singular(curve: Multivariate, x: int, effort: Effort) -> list[Multivariate]:
    """Return what vanishes where a root x is zero, infinite or double."""
    own = coefficients(curve, x, effort)
    slope = measured(curve.value.derivative(x), effort)
    return [*(c for c in (own[0], own[-1]) if c.terms), _resultant(curve, slope, x, effort)]


def _resultant(a: Multivariate, b: Multivariate, x: int, effort: Effort) -> Multivariate:
    """Return a polynomial without x that vanishes wherever both have a root x in common."""
    if x not in b.degrees:
        return b
    m, n = a.degrees[x], b.degrees[x]
    terms = 1
    for y in (a.degrees.keys() | b.degrees.keys()) - {x}:
        terms *= 1 + m * b.degrees.get(y, 0) + n * a.degrees.get(y, 0)
    effort.spend(50 + m * n * terms * (m * b.words + n * a.words) // 20)
    return measured(a.value.resultant(b.value, x), effort)


def _roots(polynomials: Sequence[Multivariate], effort: Effort) -> Iterator[float]:
    """Yield the positive roots of some polynomials in one variable."""
    found = (f for p in polynomials if not _nonzero(p).sign for f in factors(p, effort))
    for factor in {str(f.value): f for f in found if not f.sign}.values():
        polynomial = univariate(factor)
        if polynomial.degree() == 1:
            yield float(-polynomial[0] / polynomial[1])
        else:
            for root in positive_roots(polynomial, effort):
                yield float(narrowed(polynomial, root, _BITS, effort)[0])
