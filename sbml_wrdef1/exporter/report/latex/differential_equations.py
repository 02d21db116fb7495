"""The differential equations: multiplied out with their Y and W, or else with the model's laws."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from flint import fmpq

from ....crn.complexes import Complex, Number, complex_order
from ....crn.errors import UnsupportedError
from ....crn.formula import PRODUCT, Formula, ids_in, reachable
from ....crn.kinetics import Kinetics
from ....crn.model import Model
from ....crn.parameters import Coefficient, as_formula
from ....crn.system import System
from ...formulas import latex_breaks as breaks
from ...formulas.latex import formula, monomial, number, product, signed, symbol
from ..sections.obstacles import refusal
from ..wording import for_display
from .display import LINE, display, equations, flush_left, notes

_IN_AMOUNTS = "Species are in amounts."

_WRITTEN_DESPITE = ("non-polynomial", "time", "delay", "missing-value", "events")
"""The obstacles that leave the differential equations as the laws give them."""


def model_latex(model: Model) -> str:
    """Return the differential equations: multiplied out if polynomial, and else law by law."""
    if model.system:
        rows = _rows(model.system, numeric=False)
        return display("The equations", rows) + notes([_IN_AMOUNTS, *model.assumptions])
    others = [o for o in model.obstacles if o.kind not in _WRITTEN_DESPITE]
    if others or not model.kinetics or not model.kinetics.variables:
        lead = f"The equations of {model.source or model.title} cannot be written:"
        raise UnsupportedError(refusal(lead, others or model.obstacles))
    has_events = any(obstacle.kind == "events" for obstacle in model.obstacles)
    events = ["These equations hold between the model's events."] * has_events
    return _laws_latex(model, model.kinetics) + notes([*events, *model.assumptions])


def _rows(system: System, *, numeric: bool) -> list[str]:
    """Return the rows of dx/dt = W x^Y, with an equation for each variable."""
    terms: dict[str, list[tuple[bool, str]]] = {x: [] for x in system.variables}
    for y in system.net_vectors if numeric else sorted(system.terms, key=complex_order):
        numbers: Mapping[str, Coefficient] = {
            x: {(): n} for x, n in system.net_vectors.get(y, {}).items()
        }
        for x, coefficient in (numbers if numeric else system.terms[y]).items():
            if coefficient:
                terms[x].append(_term(coefficient, y, system))
    rows = equations([(_derivative(symbol(x)), signed(terms[x])) for x in terms])
    if not numeric:
        rows += conditions(system.preconditions, system)
    return rows


def _term(coefficient: Coefficient, y: Complex, system: System) -> tuple[bool, str]:
    negative = all(n < 0 for n in coefficient.values())
    size = {powers: -n for powers, n in coefficient.items()} if negative else coefficient
    return negative, product([formula(coefficient_formula(size, system), PRODUCT), monomial(y)])


def coefficient_formula(coefficient: Coefficient, system: System) -> Formula:
    return for_display(as_formula(coefficient, system.symbols), system.symbols)


def conditions(tests: Iterable[Formula], system: System) -> list[str]:
    return [rf"&\text{{if }} {formula(for_display(test, system.symbols))}" for test in tests]


def _derivative(of: str) -> str:
    return rf"\frac{{d{of}}}{{dt}}" if of[0] != "\\" else rf"\frac{{d\,{of}}}{{dt}}"


def matrices_latex(system: System, assumptions: Sequence[str]) -> str:
    """Return the equations in numbers, then Y_s and W in pieces that fit the page."""
    matrices: dict[str, Sequence[Mapping[str, Number]]] = {
        "Y_s": [dict(y) for y in system.net_vectors],
        "W": list(system.net_vectors.values()),
    }
    displays = [display("The equations", _rows(system, numeric=True))]
    for name, vectors in matrices.items():
        labels = [name, *map(symbol, system.variables)]
        columns = [
            [monomial(y), *(number(vector.get(x, 0)) for x in system.variables)]
            for y, vector in zip(system.net_vectors, vectors, strict=True)
        ]
        for piece in _pieces(columns, LINE - max(map(breaks.width, labels))):
            displays.append(display(f"The matrix {name}", [_array(labels, piece)]))
    return "".join(displays) + notes([_IN_AMOUNTS, *assumptions])


def _pieces(columns: Iterable[list[str]], room: int) -> Iterator[list[list[str]]]:
    piece: list[list[str]] = []
    used = 0
    for column in columns:
        size = max(map(breaks.width, column)) + 3
        if piece and used + size > room:
            yield piece
            piece, used = [], 0
        piece.append(column)
        used += size
    yield piece


def _array(labels: Sequence[str], columns: Sequence[Sequence[str]]) -> str:
    head, *rows = (" & ".join(row) for row in zip(labels, *columns, strict=True))
    start = rf"\begin{{array}}{{l|{'r' * len(columns)}}}"
    return "\n".join([start, rf"{head} \\ \hline", " \\\\\n".join(rows), r"\end{array}"])


def _laws_latex(model: Model, kinetics: Kinetics) -> str:
    """Return dx/dt = N v with the model's own laws, and the rules and functions they use."""
    total, seen = Counter(rate.id for rate in kinetics.rates), Counter[str]()
    sums: dict[str, list[tuple[bool, str]]] = {x: [] for x in kinetics.variables}
    rules, laws = {}, []
    for rate in kinetics.rates:
        law = breaks.terms(for_display(rate.formula, kinetics.symbols))
        if not rate.is_reaction:
            rules[rate.id] = law
            continue
        seen[rate.id] += 1
        name = rf"\nu_{{{symbol(rate.id)}{f', {seen[rate.id]}' * (total[rate.id] > 1)}}}"
        laws.append((name, law))
        for x, n in rate.change.items():
            sums[x].append((n < 0, product([number(abs(fmpq(n))), name])))
    rows = []
    for x in kinetics.variables:
        quantity, changing = model.quantities[x], symbol(x)
        if quantity.is_concentration and x not in rules:  # A law gives an amount per time.
            amount = for_display(("times", quantity.compartment, x), kinetics.symbols)
            changing = changing if amount == x else f"({formula(amount)})"
        rows.append((_derivative(changing), rules.get(x) or signed(sums[x])))
    used = [rate.formula for rate in kinetics.rates]
    for id, rule in _rules(model, used).items():
        laws.append((symbol(id), breaks.terms(for_display(rule, kinetics.symbols))))
        used.append(rule)
    return (
        display("The equations", equations(rows))
        + display("The laws", equations(laws))
        + display("The functions", _functions(model, used))
    )


def _rules(model: Model, formulas: Sequence[Formula]) -> dict[str, Formula]:
    """Return the assignment rules that these formulas read, directly or not."""
    rules = {
        id: q.formula
        for id, q in model.quantities.items()
        if q.role == "rule" and q.formula is not None
    }
    read = reachable(ids_in(("plus", *formulas)), lambda id: ids_in(rules.get(id, id)))
    return {id: rules[id] for id in read if id in rules}


def _functions(model: Model, formulas: Sequence[Formula]) -> Iterator[str]:
    """Yield the rows that define the functions which these formulas call, directly or not."""
    functions = {function.id: function for function in model.functions}
    bodies = {id: function.body for id, function in functions.items()}
    for id in reachable(_calls(("plus", *formulas)), lambda id: _calls(bodies.get(id, id))):
        if called := functions.get(id):
            head = breaks.terms(("call", id, *called.arguments))
            yield from flush_left(head, breaks.terms(called.body))


def _calls(tree: Formula) -> Iterator[str]:
    if isinstance(tree, tuple):
        if tree[0] == "call":
            yield str(tree[1])
        for argument in tree[1:]:
            yield from _calls(argument)
