"""Stand-ins for the parts of a formula that are not polynomial.

Such a part is carried along like one more variable. If it cancels, or a zero switches it off, the
equations are polynomial after all; if it stays, it knows which obstacle to name.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..crn.formula import Formula
from .effort import Effort
from .polynomials import Polynomial, variable


class Cause(NamedTuple):
    """Why a part is not polynomial: the rate `verb` `formula`, as in "divides by Km + S"."""

    kind: str
    verb: str
    formula: Formula
    scope: Mapping[str, object] | None = None
    """Inside a function: what its arguments stand for."""


@dataclass(frozen=True, slots=True)
class Part:
    operator: str
    arguments: Sequence[Polynomial]
    causes: Mapping[str, Cause]
    """The first of each kind, in the part or inside it."""
    inner: tuple[str, ...]
    """The variables and parts that its arguments have."""
    has_variable: bool
    """Whether there is a true variable anywhere inside."""
    denominator: Polynomial | None
    """The sum that it stands for, if it is a denominator. Its exponents are then negative."""


class Parts(dict[str, Part]):
    """The stand-ins by name. Each comes after those inside it, and no name is an id."""

    def __init__(self, effort: Effort) -> None:
        super().__init__()
        self._effort = effort
        self._names: dict[object, str] = {}
        self.infinite: dict[str, tuple[str | None, float]] = {}
        """For each part that is INF or -INF: the id that has this value, if any, and the value."""
        self.relied_on: set[str] = set()
        """The ids whose infinite value has removed a term or decided a test."""

    def stand_in(
        self,
        operator: str,
        arguments: Sequence[Polynomial],
        cause: Cause | None,
        denominator: Polynomial | None = None,
    ) -> Polynomial:
        """Return the stand-in for an operator at these arguments: the same whenever they are."""
        self._effort.spend(2 + sum(map(len, arguments)))
        key = (operator, *[frozenset(zip(a, map(str, a.values()), strict=True)) for a in arguments])
        if key not in self._names:
            inner = tuple(dict.fromkeys(names_in(arguments)))
            causes = {} if cause is None or cause.kind == "non-polynomial" else {cause.kind: cause}
            causes = self.causes(inner) | causes
            if cause:
                causes.setdefault(cause.kind, cause)
            self._names[key] = name = f"#{len(self):07}"
            self[name] = Part(
                operator, arguments, causes, inner, self.has_variable(inner), denominator
            )
        return variable(self._names[key])

    def has_variable(self, names: Iterable[str]) -> bool:
        return any(name not in self or self[name].has_variable for name in names)

    def causes(self, names: Iterable[str]) -> dict[str, Cause]:
        """Return the first cause of each kind among these names."""
        found: dict[str, Cause] = {}
        for name in sorted({name for name in names if name in self}):
            for kind, cause in self[name].causes.items():
                found.setdefault(kind, cause)
        return found

    def within(self, names: Iterable[str], seen: set[str]) -> list[str]:
        """Return the parts among these names or inside them that `seen` lacks, and add them."""
        found = []
        pending = list(names)
        while pending:
            if (name := pending.pop()) in self and name not in seen:
                seen.add(name)
                found.append(name)
                pending.extend(self[name].inner)
        return sorted(found)


def names_in(polynomials: Iterable[Polynomial]) -> Iterator[str]:
    """Return the variables and parts in these polynomials, with repeats."""
    return (name for p in polynomials for monomial, _ in p for name, _ in monomial)
