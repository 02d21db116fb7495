"""New ids that clash with none of the model's."""

from collections.abc import Iterable


class Namespace:
    """The ids in use in one namespace."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)

    def fresh(self, wish: str) -> str:
        """Take the id wished for, or the first free one of `wish_2`, `wish_3`, ..."""
        name, number = wish, 1
        while name in self._taken:
            number += 1
            name = f"{wish}_{number}"
        self._taken.add(name)
        return name
