"""The extreme rays of ker W ∩ R≥0, and the linear programs of Algorithm 1, by cddlib."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from importlib.util import find_spec

from flint import fmpq

from ...algebra.linear import primitive
from ...crn.complexes import Complex, Vector, linear_combination
from ...crn.refusals.realizations import cdd_is_missing
from ...crn.results import Rates

Ray = dict[Complex, fmpq]
"""The positive entries of an extreme ray, whole and without a common factor."""


def require_cdd() -> None:
    if find_spec("cdd") is None:
        raise cdd_is_missing()


def extreme_rays(net_vectors: Mapping[Complex, Vector]) -> list[Ray]:
    """Return the minimal generators of ker W ∩ R≥0, by the double description method."""
    import cdd
    import cdd.gmp

    complexes = list(net_vectors)
    equations = _equations(list(net_vectors.values()), {})
    matrix = cdd.gmp.matrix_from_array(
        equations + _nonnegative(len(complexes)),
        lin_set=range(len(equations)),
        rep_type=cdd.RepType.INEQUALITY,
    )
    generators = cdd.gmp.copy_generators(cdd.gmp.polyhedron_from_matrix(matrix)).array
    rays = sorted((_positive(row[1:]) for row in generators if not row[0]), key=list)
    return [{complexes[j]: n for j, n in primitive(ray).items()} for ray in rays]


def is_cyclic(ray: Ray, rates: Rates) -> bool:
    """Return whether the ray is in the kernel of the realization's Laplacian too."""
    flows = [(ray[y], {y: -rate, z: rate}) for (y, z), rate in rates.items() if y in ray]
    return not linear_combination(flows)


def maximize(j: int, columns: Sequence[Vector], target: Vector) -> dict[int, fmpq] | None:
    """Return some x ≥ 0 with Σ x·columns = target, and with x[j] > 0 if that is possible."""
    import cdd
    import cdd.gmp

    # A last unknown t ≤ min(x[j], 1) is maximized, so that the program is bounded.
    n = len(columns)
    equations = _equations([*columns, {}], target)
    bounds = [[0, *(int(k == j) for k in range(n)), -1], [1, *[0] * n, -1]]
    matrix = cdd.gmp.matrix_from_array(
        [*equations, *_nonnegative(n + 1), *bounds],
        lin_set=range(len(equations)),
        rep_type=cdd.RepType.INEQUALITY,
        obj_type=cdd.LPObjType.MAX,
        obj_func=[*[0] * (n + 1), 1],
    )
    program = cdd.gmp.linprog_from_matrix(matrix)
    cdd.gmp.linprog_solve(program)
    if program.status != cdd.LPStatusType.OPTIMAL:
        return None
    return _positive(program.primal_solution[:n])


def _equations(columns: Sequence[Vector], target: Vector) -> list[list[Fraction]]:
    """Return the equations A x = b as the rows [b, −A] that cddlib takes."""

    def entry(vector: Vector, species: str) -> Fraction:
        number = vector.get(species, fmpq(0))
        return Fraction(int(number.p), int(number.q))

    rows = sorted({species for vector in [*columns, target] for species in vector})
    return [[entry(target, s), *(-entry(column, s) for column in columns)] for s in rows]


def _nonnegative(n: int) -> list[list[Fraction]]:
    return [[Fraction(int(j == i + 1)) for j in range(n + 1)] for i in range(n)]


def _positive(entries: Sequence[Fraction]) -> dict[int, fmpq]:
    return {j: fmpq(n.numerator, n.denominator) for j, n in enumerate(entries) if n}
