"""New ids that clash with none of a model's."""

from collections.abc import Container, Iterable


def unused_id(wanted: str, taken: Container[str]) -> str:
    """Return `wanted`, or else the first of `wanted_2`, `wanted_3`, ... that is free."""
    id, number = wanted, 1
    while id in taken:
        number += 1
        id = f"{wanted}_{number}"
    return id


class Namespace:
    """A set of ids in use, which hands out new ones."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)

    def fresh(self, wanted: str) -> str:
        """Return an unused id like `wanted`, and count it as used from now on."""
        self._taken.add(id := unused_id(wanted, self._taken))
        return id
