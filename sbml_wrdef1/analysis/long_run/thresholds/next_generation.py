"""The next-generation matrix F·V⁻¹ and its spectral radius (van den Driessche, Watmough 2002)."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias, cast

from flint import acb, ctx, fmpq, fmpq_mat, fmpq_poly

from ....algebra.functions import PRECISION
from ....algebra.multivariate import coefficients, factors, measured
from ....algebra.quotients import Field, Quotient
from ....crn.formula import Formula
from ....crn.kinetics import Kinetics
from ....crn.parameters import evaluate
from ....crn.thresholds import Matrix
from .absent_states import variables_in
from .near_face import Constants, NearFace

Symbolic: TypeAlias = dict[str, dict[str, Quotient]]


class _Entry(NamedTuple):
    """What one term of one rate adds to the derivative of `row` by `column`."""

    rate: str
    row: str
    column: str
    slope: Quotient
    is_gain: bool
    reads_others: bool
    uses_up: bool
    """Whether the same term lowers the variable of the column."""


class Split(NamedTuple):
    gains: Symbolic
    transitions: Symbolic
    new_infections: tuple[str, ...]


def split(
    kinetics: Kinetics, constants: Constants, face: NearFace, absent: Sequence[str]
) -> Split | None:
    """Return F and V, if the absent variables have both gains and losses that fit the theorem.

    F has the gains that read another variable. Failing that, it has those that use up no member,
    and at last all.
    """
    entries, zero = list(_entries(kinetics, constants, face, absent)), constants.field.of(0)
    gains = [entry for entry in entries if entry.is_gain]
    infections = [entry for entry in gains if entry.reads_others]
    births = [entry for entry in gains if not entry.uses_up]
    for chosen in filter(None, (infections, births, gains)):
        new, moved = ({x: dict[str, Quotient]() for x in absent} for _ in range(2))
        for entry in entries:
            is_new = any(entry is other for other in chosen)
            row = (new if is_new else moved)[entry.row]
            row[entry.column] = row.get(entry.column, zero) + (
                entry.slope if is_new else -entry.slope
            )
        if _dies_out_alone(values(moved)):
            return Split(new, moved, tuple(dict.fromkeys(entry.rate for entry in chosen)))
    return None


def _entries(
    kinetics: Kinetics, constants: Constants, face: NearFace, absent: Sequence[str]
) -> Iterator[_Entry]:
    terms, symbols = kinetics.terms or {}, kinetics.symbols
    for rate in kinetics.rates:
        changes = {x: n for x, n in rate.change.items() if x in absent}
        for y, coefficient in (rate.expanded or {}).items() if changes else ():
            if not any(evaluate({p: n}, symbols) for p, n in coefficient.items()):
                constants.of(coefficient)
                continue
            others = set(variables_in(y, kinetics)).difference(absent)
            if not others <= face.variables:
                continue  # Other rates cancel this term, so nothing depends on what it reads.
            reads_others = bool(others)
            for column, slope in face.monomial(y).slopes.items():
                net = evaluate(terms.get(y, {}).get(column, {}), symbols)
                for row, change in changes.items():
                    # Only on the diagonal can one monomial be both a gain and a loss.
                    parts = (
                        [{p: n} for p, n in coefficient.items()] if row == column else [coefficient]
                    )
                    for part in filter(None, map(constants.of, parts)):
                        size = part * slope * constants.field.of(change)
                        uses_up = row != column and (column in changes or not rate.is_reaction)
                        yield _Entry(
                            rate.id,
                            row,
                            column,
                            size,
                            size.value > 0,
                            reads_others,
                            uses_up and net < 0,
                        )


def values(matrix: Symbolic) -> Matrix:
    return {x: {y: n for y, q in row.items() if (n := q.value)} for x, row in matrix.items()}


def _dense(matrix: Matrix) -> fmpq_mat:
    return fmpq_mat([[row.get(x, 0) for x in matrix] for row in matrix.values()])


def _dies_out_alone(transitions: Matrix) -> bool:
    """Tell whether V is a non-singular M-matrix, so that all members leave if none is made."""
    if any(n > 0 for x, row in transitions.items() for y, n in row.items() if x != y):
        return False
    matrix = _dense(transitions)
    return bool(matrix.det()) and all(n >= 0 for n in matrix.inv().entries())


def spectral_radius(gains: Matrix, transitions: Matrix) -> fmpq:
    return _largest_root((_dense(gains) * _dense(transitions).inv()).charpoly())


def _largest_root(polynomial: fmpq_poly) -> fmpq:
    """Return the largest real root, or 0 if none is positive."""
    with ctx.workprec(PRECISION):
        every = cast("list[tuple[acb, int]]", polynomial.complex_roots())
        roots = [root.real for root, _ in every if root.imag.is_zero()]
        return max([fmpq(0), *(root.mid().fmpq() for root in roots if root > 0)])


def radius_formula(found: Split, field: Field) -> "Formula | None":
    """Return the largest root of det(λ·V − F), if its factor is quadratic or has two terms."""
    place = field.generator("", fmpq(1))
    unknown, zero = field.of(field.ring.gen(place)), field.of(0)
    pencil = {
        x: {
            y: entry
            for y in found.gains
            if (entry := found.transitions[x].get(y, zero) - found.gains[x].get(y, zero) / unknown)
        }
        for x in found.gains
    }
    roots = []
    for factor in factors(measured(_determinant(pencil, field).above, field.effort), field.effort):
        powers = [field.of(c.value) for c in coefficients(factor, place, field.effort)]
        if _largest_root(fmpq_poly([power.value for power in powers])):
            if (root := _root(powers, field)) is None:
                return None
            roots.append(root)
    return None if not roots else roots[0] if len(roots) == 1 else ("max", *roots)


def _determinant(rows: Symbolic, field: Field) -> Quotient:
    """Return the determinant. Each pivot is on the diagonal, as V's principal minors are not 0."""
    total, zero = field.of(1), field.of(0)

    def cost(x: str) -> int:
        size = sum(len(entry.above) for entry in rows[x].values())
        return size * sum(x in row for row in rows.values())

    while rows:
        pivot_row = rows.pop(x := min(rows, key=cost))
        total *= (pivot := pivot_row.pop(x))
        for row in rows.values():
            if x in row:
                ratio = row.pop(x) / pivot
                row |= {y: row.get(y, zero) - ratio * entry for y, entry in pivot_row.items()}
    return total


def _root(powers: Sequence[Quotient], field: Field) -> "Formula | None":
    """Return the positive root of the polynomial with these coefficients, the constant first."""
    degree, constant = len(powers) - 1, -powers[0] / powers[-1]
    if not any(powers[1:-1]):
        base = constant.formula()
        return base if degree == 1 or base is None else ("power", base, fmpq(1, degree))
    if degree > 2:
        return None
    trace = (-powers[1] / powers[2]).formula()
    sign = 1 if constant.value >= 0 else -1
    product = (constant * field.of(4 * sign)).formula()
    if trace is None or product is None:
        return None
    square: Formula = ("plus" if sign > 0 else "minus", ("power", trace, fmpq(2)), product)
    return ("divide", ("plus", trace, ("power", square, fmpq(1, 2))), fmpq(2))
