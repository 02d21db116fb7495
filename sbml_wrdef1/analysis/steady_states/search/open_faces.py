"""The faces of the orthant on which to search, such as that without disease."""

import numpy as np

from ....algebra.effort import Effort
from ....crn.states import Boundary
from ...numerics.functions import Mask
from .search_space import SearchSpace

_SAMPLES, _MAX_SAMPLED_SIZE = 24, 100
"""If faces are too many to list, so many are sampled. A larger model gets only two."""


def faces_to_search(space: SearchSpace, boundary: Boundary, effort: Effort) -> Mask:
    """Return the variables that are present on each face that is still open and no run leaves."""
    listed = [face for face in boundary.faces if not face.is_settled]
    faces = np.array([[x not in face.zeros for x in space.field.variables] for face in listed])
    faces = faces.reshape(-1, space.size).astype(bool)
    faces = faces[(space.closure(faces, effort) == faces).all(axis=1)]
    if not boundary.has_all_faces:
        faces = _distinct(np.vstack([faces[:_SAMPLES], _sampled(space, effort)]))
    return faces[np.argsort(faces.sum(axis=1), kind="stable")]


def _sampled(space: SearchSpace, effort: Effort) -> Mask:
    """Return some faces that meet the class and may hold a steady state, the smallest first."""
    n = space.size
    seeds = [np.zeros((1, n), bool), (space.start != 0)[None]]
    if n <= _MAX_SAMPLED_SIZE:
        alone = np.eye(n, dtype=bool)
        shares = space.random.uniform(0, 0.7, (2 * _SAMPLES, 1))
        seeds += [alone, ~alone, space.random.random((len(shares), n)) < shares]
        # The start without one of its ingredients, such as the pathogen or the stimulus.
        seeds.append((seeds[1] & ~alone)[space.start != 0])
    faces = _distinct(space.closure(np.vstack(seeds), effort))
    faces = faces[space.is_feasible(faces) & ~faces.all(axis=1)]
    if len(faces):
        at = space.field.at(space.generic(len(faces)) * faces, effort=effort)
        faces = faces[((at.gain > 0) == (at.loss > 0)).all(axis=1)]
    return faces[np.argsort(faces.sum(axis=1), kind="stable")[:_SAMPLES]]


def _distinct(faces: Mask) -> Mask:
    rows = sorted({tuple(face) for face in faces.tolist()})
    return np.array(rows, bool).reshape(-1, faces.shape[1])
