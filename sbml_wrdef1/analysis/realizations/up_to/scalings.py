"""The scalings under which each complex can have its net vector, with given targets.

With d_i = 1/c_i, the rates out of y solve Σ k·(z − y) = d ∘ w_y. That is one linear program in d
and all rates, and its solution of largest support has every reaction that any scaling allows. It is
solved by Benders' decomposition: choose d in the middle of what is known to be possible, let each
complex try, and learn a bound on d from each one that fails or lacks a reaction.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.elimination import TooCostlyError
from ....algebra.graph import blocks
from ....algebra.linear import ONE, dot, kernel, kernel_vectors, primitive, scaled, solve
from ....algebra.simplex import nonnegative_solution, widest_solution
from ....crn.complexes import (
    Complex,
    Vector,
    add_multiple,
    difference,
    linear_combination,
    transposed,
)
from ....crn.refusals.realizations import too_many_factors
from ..outflow import Graph, NetVectors, Outflow, outflow

JointCut: TypeAlias = dict[Complex, dict[str, fmpq]]
"""Weights u_y for some sources y, with u_y·(z − y) ≤ 0 for all targets z, and Σ u_y ∘ w_y ≥ 0.

If that sum is not zero, no scaling gives rates. Otherwise none has a reaction with u_y·(z − y) < 0.
"""

_Form: TypeAlias = dict[int, fmpq]
"""A linear form in the free entries of d."""

_Key: TypeAlias = tuple[tuple[int, fmpq], ...]

_STEPS_PER_TARGET = 20  # For the kernels, which charge no effort themselves.


class _Cut(NamedTuple):
    """Weights u with u·(z − y) ≤ 0 for all targets z of the source y, so that (u ∘ w_y)·d ≤ 0."""

    source: Complex
    weights: Vector


@dataclass(frozen=True)
class Widest:
    """A vector d, and the reactions that it allows. No other d allows another."""

    inverse_factors: Vector
    graph: Graph
    barring: Mapping[Complex, Vector]
    """For each source that lacks a reaction, the weights that bar it."""


class Scalings:
    """The cone of all such d, as far as it is known. `targets` has the sources to consider."""

    def __init__(self, net_vectors: NetVectors, targets: Graph, effort: Effort):
        self.net_vectors, self.targets, self.effort = net_vectors, targets, effort
        effort.spend(_STEPS_PER_TARGET * (len(targets) + sum(map(len, targets.values()))))
        self._equations = [
            _Cut(y, u) for y in targets for u in normals(y, net_vectors[y], targets[y])
        ]
        """Cuts that hold with equality."""
        self._species = sorted({x for y in targets for x in net_vectors[y]})
        try:
            self._forms = solution_forms(self._species, map(self._bound, self._equations))
        except TooCostlyError as error:
            raise too_many_factors() from error
        self._bounds: dict[_Key, _Cut | str] = {}
        """Forms that are at most 0, each with its cut, or with the species whose −d it is."""
        for x in self._species:
            self._learn({x: -ONE}, x)
        self._middles: dict[tuple[_Key, ...], _Form] = {}
        self._outflows: dict[object, tuple[list[Complex], Vector]] = {}
        self._vanishing = ""

    @property
    def free(self) -> list[str]:
        """The species whose factors determine all others."""
        return [x for j, x in enumerate(self._species) if j in self._forms[x]]

    def widest(self, ratios: Iterable[tuple[str, str, fmpq]] = ()) -> Widest | None:
        """Return the solution with the most reactions and each d_x = ratio·d_y, or None."""
        fixed = [{x: sign, y: -sign * n} for x, y, n in ratios for sign in (ONE, -ONE)]
        while d := self._middle([key for bound in fixed if (key := self._key(bound))]):
            known = len(self._bounds)
            graph, barring = {}, {}
            for y in self.targets:
                usable, weights = self._outflow(y, d)
                if weights:
                    barring[y] = weights
                    key = self._learn(self._bound(_Cut(y, weights)), _Cut(y, weights))
                    if key and all(n > 0 for _, n in key):
                        break  # No positive d meets this bound.
                graph[y] = usable
            if len(self._bounds) == known:
                return Widest(d, graph, barring)
        return None

    def refutation(self) -> JointCut:
        """Return the proof that there is no solution, once `widest()` has found none."""
        return self._joint_cut([], {self._vanishing: -ONE})

    def barrier(self, widest: Widest, sources: Iterable[Complex]) -> JointCut:
        """Return the proof that these sources can have no reactions but those of `widest`."""
        return self._joint_cut([_Cut(y, widest.barring[y]) for y in sources if y in widest.barring])

    def _bound(self, cut: _Cut) -> dict[str, fmpq]:
        w = self.net_vectors[cut.source]
        return {x: n * w[x] for x, n in cut.weights.items() if x in w}

    def _form(self, bound: Vector) -> _Form:
        return linear_combination((n, self._forms[x]) for x, n in bound.items())

    def _key(self, bound: Vector) -> _Key:
        return tuple(sorted(primitive(self._form(bound)).items()))

    def _learn(self, bound: Vector, origin: _Cut | str) -> _Key:
        if key := self._key(bound):
            self._bounds.setdefault(key, origin)
        return key

    def _middle(self, more: list[_Key]) -> Vector | None:
        """Return a positive d in the relative interior of the known bounds, or None."""
        keys = [*self._bounds, *more]
        self.effort.spend(len(keys) + len(self._species))
        point: _Form = {}
        for block in blocks([dict(key) for key in keys]):
            part = tuple(keys[i] for i in block)
            if part not in self._middles:
                self._middles[part] = _relative_interior(part, self.effort)
            point |= self._middles[part]
        d = {}
        for x, form in self._forms.items():
            d[x] = dot(point, form)
            if not d[x]:
                self._vanishing = x
                return None
        return d

    def _outflow(self, y: Complex, d: Vector) -> tuple[list[Complex], Vector]:
        net_vector = primitive({x: d[x] * n for x, n in self.net_vectors[y].items()})
        key = y, *net_vector.values()
        if key not in self._outflows:
            found = outflow({y: net_vector}, y, self.targets[y], self.effort)
            self._outflows[key] = [z for _, z in found.rates or ()], found.weights
        return self._outflows[key]

    def _joint_cut(self, cuts: list[_Cut], start: Vector | None = None) -> JointCut:
        """Add other cuts to these, until their bounds and `start` sum to at least 0."""
        joint: JointCut = {}
        total = dict(start or {})

        def include(origin: _Cut | str, times: fmpq) -> None:
            if isinstance(origin, _Cut):
                add_multiple(joint.setdefault(origin.source, {}), times, origin.weights)
            add_multiple(total, times, bound_of(origin))

        def bound_of(origin: _Cut | str) -> Vector:
            return self._bound(origin) if isinstance(origin, _Cut) else {origin: -ONE}

        for cut in cuts:
            include(cut, ONE)
        if lacking := self._form(scaled(total, -1)):
            origins = list(self._bounds.values())
            forms = [self._form(bound_of(origin)) for origin in origins]
            multiples = nonnegative_solution(forms, lacking, self.effort).solution
            assert multiples is not None
            for i, times in multiples.items():
                include(origins[i], times)
        if total:
            equations = list(map(self._bound, self._equations))
            self.effort.spend(sum(map(len, equations)))
            solved, _ = solve(equations, [dict(total)])
            for i, row in solved.items():
                if len(equations) in row:
                    include(self._equations[i], -row[len(equations)])
        return {y: weights for y, weights in joint.items() if weights}


def outflow_at_any_scaling(
    net_vectors: NetVectors,
    source: Complex,
    targets: Sequence[Complex],
    effort: Effort | None = None,
) -> Outflow:
    """Return the reactions that a source can have if it alone picks d, so that only signs count."""
    axes = [{x: n} for x, n in net_vectors[source].items()]
    return outflow(net_vectors, source, targets, effort, cone=axes)


def solution_forms(species: Sequence[str], equations: Iterable[Vector]) -> dict[str, _Form]:
    """Solve equation · d = 0 for all equations: each entry of d as a form in the free entries."""
    return dict(zip(species, kernel(list(_columns(species, equations).values())), strict=True))


def normals(source: Complex, net_vector: Vector, targets: Iterable[Complex]) -> list[Vector]:
    """Return a basis of the weighted sums of species that no reaction to these targets changes."""
    columns = _columns(net_vector, (difference(z, source) for z in targets))
    species, basis = list(columns), kernel_vectors(list(columns.values()))
    return [{species[j]: n for j, n in vector.items()} for vector in basis]


def _columns(species: Iterable[str], rows: Iterable[Vector]) -> dict[str, dict[int, fmpq]]:
    return {x: {} for x in species} | transposed(enumerate(rows))


def _relative_interior(bounds: Sequence[_Key], effort: Effort) -> _Form:
    """Return a point t ≥ 0 at which each form is at most 0, and below 0 if it can be."""
    unknowns = sorted({j for bound in bounds for j, _ in bound})
    if len(unknowns) == 1:
        return {unknowns[0]: ONE} if all(n < 0 for [(_, n)] in bounds) else {}
    rows = [dict(bound) for bound in bounds if max(n for _, n in bound) > 0]
    columns = [{i: row[j] for i, row in enumerate(rows) if j in row} for j in unknowns]
    slacks = [{i: ONE} for i in range(len(rows))]
    point = widest_solution([*columns, *slacks], {}, effort).solution or {}
    return primitive({j: point[k] for k, j in enumerate(unknowns) if k in point})
