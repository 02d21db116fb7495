"""An upper bound on the steady states of each face, by the methods that bound the positive ones."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from ....algebra.effort import Effort
from ....algebra.linear import rank
from ....crn.conservation import CompatibilityClass
from ....crn.errors import LimitError
from ....crn.kinetics import Kinetics
from ....crn.states import Boundary, Face, SteadyState
from ...structure.conservation import directions
from ..counting.exact_count import count_states
from ..uniqueness.claims import bound_by_signs
from .faces import Monomials, steady_faces
from .restriction import Restriction, divides_zero_by_zero, is_never_steady, restricted

MAX_FACES = 128
"""There can be exponentially many faces. So many take about a second to count and to search."""

_LISTING, _ELIMINATION = 0.4, 0.5
"""The shares of the steps for listing the faces, and of one face's steps for its exact count."""


def listed_faces(kinetics: Kinetics, own_class: CompatibilityClass, effort: Effort) -> Boundary:
    """Return the faces that may hold a steady state, as far as the limits allow."""
    if kinetics.terms is None:
        return Boundary()
    found: list[tuple[str, ...]] = []
    has_all = False
    with suppress(LimitError):
        for zeros in islice(steady_faces(kinetics, own_class, effort), MAX_FACES + 1):
            found.append(zeros)
        has_all = len(found) <= MAX_FACES
    return Boundary(tuple(map(Face, found[:MAX_FACES])), has_all)


def counted_faces(kinetics: Kinetics, own_class: CompatibilityClass, effort: Effort) -> Boundary:
    """Return the faces with what is proved of each. Those that are never steady are left out."""
    boundary = listed_faces(kinetics, own_class, _share(effort, _LISTING))
    if not boundary.has_all_faces or not boundary.faces:
        return boundary
    monomials, faces = Monomials(kinetics), list(boundary.faces)
    size = len(kinetics.terms or ()) + (len(kinetics.graph.nodes) if kinetics.graph else 0)
    with suppress(LimitError):
        for i, face in enumerate(faces):
            effort.spend(10 * size)
            if is_never_steady(kinetics, face.zeros):
                faces[i] = replace(face, at_most=0)
            elif kinetics.graph and divides_zero_by_zero(kinetics.graph, face.zeros):
                faces[i] = replace(face, at_most=0, is_undefined=True)
            elif equations := restricted(kinetics, own_class, face.zeros, monomials):
                # Most faces need far less than their part, so each may take that of three.
                faces[i] = _counted(face, equations, _share(effort, 3 / (len(faces) - i + 2)))
    return Boundary(tuple(face for face in faces if face.at_most != 0 or face.is_undefined), True)


def with_located(boundary: Boundary, states: Sequence[SteadyState]) -> Boundary:
    """Return the boundary with the number of these states that lie on each face."""
    zeros = [
        tuple(x for x, amount in state.amounts.items() if not amount)
        for state in states
        if all(low > 0 or low == high == 0 for low, high in state.box.values())
    ]
    faces = tuple(replace(face, located=zeros.count(face.zeros)) for face in boundary.faces)
    return replace(boundary, faces=faces)


def _counted(face: Face, equations: Restriction, effort: Effort) -> Face:
    kinetics, own_class, is_invariant = equations
    if not kinetics.variables:
        return replace(face, at_most=1)
    if exact := count_states(kinetics, own_class, _share(effort, _ELIMINATION)):
        guesses = tuple({**point, **dict.fromkeys(face.zeros, 0.0)} for point in exact.guesses)
        face = replace(face, at_most=exact.at_most, guesses=guesses)
    if face.at_most is not None or not is_invariant:
        return face
    dimension = len(kinetics.variables) - rank([law.weights for law in own_class.laws])
    face = replace(face, conserves_more=rank(directions(kinetics)) < dimension)
    bound = bound_by_signs(kinetics, effort)
    # With more conserved sums, the face holds many classes of its own.
    return face if bound and face.conserves_more else replace(face, at_most=bound)


def _share(effort: Effort, part: float) -> Effort:
    return Effort(int(part * effort.steps_left), within=effort)
