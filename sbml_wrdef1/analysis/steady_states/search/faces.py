"""Faces of the orthant that no run leaves, such as that without disease."""

from itertools import combinations

import numpy as np

from ....algebra.effort import Effort
from ...numerics.functions import Mask
from .search_space import SearchSpace

_MAX_FACES = 24


def invariant_faces(space: SearchSpace, effort: Effort) -> Mask:
    """Return some faces that meet the class and may hold a steady state, the smallest first."""
    n = space.size
    seeds = [np.zeros((1, n), bool), (space.start != 0)[None]]
    if n <= 100:
        alone = np.eye(n, dtype=bool)
        shares = space.random.uniform(0, 0.7, (48, 1))
        seeds += [alone, ~alone, space.random.random((48, n)) < shares]
        # The start without one of its ingredients, such as the pathogen or the stimulus.
        seeds.append((seeds[1] & ~alone)[space.start != 0])
    faces = _distinct(space.closure(np.vstack(seeds), effort))
    faces = faces[~faces.all(axis=1)]
    if 2 <= len(faces) <= 12:
        joined = np.array([a | b for a, b in combinations(faces, 2)])
        faces = _distinct(np.vstack([faces, space.closure(joined, effort)]))
    faces = faces[space.is_feasible(faces) & ~faces.all(axis=1)]
    if len(faces):
        at = space.field.at(space.generic(len(faces)) * faces, effort=effort)
        faces = faces[((at.gain > 0) == (at.loss > 0)).all(axis=1)]
    return faces[np.argsort(faces.sum(axis=1), kind="stable")[:_MAX_FACES]]


def _distinct(faces: Mask) -> Mask:
    return np.array(sorted({tuple(face) for face in faces.tolist()}))
