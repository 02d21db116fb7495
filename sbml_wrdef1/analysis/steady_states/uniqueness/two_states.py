"""Conditions that any two positive steady states x and x′ meet, with μ = log(x′/x).

For each a in the row space of W, Σ a_j t_j is zero at both states. So one number is inside both
the log-ratios of the terms with a_j > 0 and those of the terms with a_j < 0. If the states have the
same totals, then for each conservation law c the numbers c_i μ_i are a balance.

There are too many rows and laws to list. We start with a few, and add one whenever a solution
breaks it. At the level 0 that is the test of injectivity.
"""

from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE, dot, minus
from ....algebra.tableau import solved_form
from ....crn.complexes import Form
from ....crn.sign_proofs import Balance, PositiveTerms, SignConditions
from ...equations.log_ratios import inside
from .solver import Solver

_MAX_PAIRS = 30
"""A row with more pairs of a gain and a loss gets an unknown for the number inside both."""


class TwoStates:
    """The search for two different steady states, which collects conditions on them."""

    def __init__(self, terms: PositiveTerms, laws: Sequence[Form], effort: Effort) -> None:
        self.terms = terms
        self.conditions = SignConditions(terms, len(terms.unknowns))
        self.latest: dict[int, fmpq] = {}
        """The last μ that was proposed, whether or not it survived."""
        parts = {i: unknown.balance for i, unknown in enumerate(terms.unknowns) if unknown.balance}
        self._solver = Solver(parts, effort)
        self._seen: set[tuple[tuple[int, ...], ...]] = set()
        rows = list(terms.rows.values())
        self._fluxes, self._changes = solved_form(rows, effort), solved_form(laws, effort)
        # A block of one equation has no other rows than that one.
        self._flux_blocks = [block for basic, block in self._fluxes.blocks() if basic[1:]]
        self._change_blocks = [block for basic, block in self._changes.blocks() if basic[1:]]
        for i, balance in parts.items():
            self._add(f"u{i}", balance)
        for row in (*self._fluxes.equations(), *rows):
            self._add_row(row)
        for law in (*laws, *self._changes.equations()):
            self._add_law(law)

    def differing(self, variables: Sequence[int]) -> dict[int, fmpq] | None:
        """Return a μ that meets every condition and changes one of these variables, or None.

        Each call may only ask about variables that the one before asked about.
        """
        count = len(self.terms.kinetics.variables)
        while (point := self._solver.solve(variables)) is not None:
            self.latest = {i: point[i] for i in range(count) if point.get(i)}
            rows, laws = list(self._broken_rows(point)), list(self._broken_laws(point))
            if not rows and not laws:
                return self.latest
            if not any([*map(self._add_row, rows), *map(self._add_law, laws)]):
                raise AssertionError  # The solver meets every condition that it was given.
        self.latest = {}
        return None

    def _broken_rows(self, point: dict[int, fmpq]) -> Iterator[Form]:
        """Yield rows that show that no vector in ker W has the signs of log-ratio − level."""
        for block in self._flux_blocks:
            ratios = [(j, dot(point, self.terms.terms[j].log_ratio)) for j in block]
            ordered = sorted([ratio for _, ratio in ratios])
            levels = [n for k, n in enumerate(ordered) if not k or n != ordered[k - 1]]
            for level in levels if levels[1:] else ():
                if row := self._fluxes.obstruction(_signs(ratios, level)):
                    yield row

    def _broken_laws(self, point: dict[int, fmpq]) -> Iterator[Form]:
        """Yield conservation laws that show that no vector in Im W has the signs of μ."""
        for block in self._change_blocks:
            if law := self._changes.obstruction(_signs((i, point.get(i, fmpq(0))) for i in block)):
                yield law

    def _add_row(self, row: Form) -> bool:
        sides = _sides(row)
        if sides in self._seen:
            return False
        self._seen.add(sides)
        gains, losses = ([self.terms.terms[j].log_ratio for j in side] for side in sides)
        source = f"row {len(self.conditions.rows)}"
        self.conditions.rows.append(row)
        if not gains or not losses:
            # No positive state is steady, so nothing can differ.
            for i in range(len(self.terms.kinetics.variables)):
                self._add(source, [{i: ONE}])
        elif len(gains) == 1 or len(losses) == 1 or len(gains) * len(losses) <= _MAX_PAIRS:
            self._add(source, [minus(gain, loss) for gain in gains for loss in losses])
        else:
            self._add(source, inside({self.conditions.size: ONE}, gains))
            self._add(source, inside({self.conditions.size: ONE}, losses))
            self.conditions.size += 1
        return True

    def _add_law(self, law: Form) -> bool:
        key = (*_sides(law), ())
        if key in self._seen:
            return False
        self._seen.add(key)
        self._add(
            f"law {len(self.conditions.laws)}",
            [{i: ONE if n > 0 else -ONE} for i, n in law.items()],
        )
        self.conditions.laws.append(law)
        return True

    def _add(self, source: str, balance: Balance) -> None:
        self.conditions.balances.append((source, balance))
        self._solver.add(balance)


def _sides(form: Form) -> tuple[tuple[int, ...], ...]:
    """Return the places of the positive and of the negative entries, the same for ±form."""
    above = sorted([j for j, n in form.items() if n > 0])
    return tuple(sorted([tuple(above), tuple(sorted(form.keys() - set(above)))]))


def _signs(numbers: Iterable[tuple[int, fmpq]], level: fmpq | int = 0) -> dict[int, int]:
    return {j: (n > level) - (n < level) for j, n in numbers}
