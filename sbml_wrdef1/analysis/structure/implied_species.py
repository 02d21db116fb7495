"""The species that are no variables, but follow from them by a rule or by a conserved total."""

from collections.abc import Iterator, Mapping

from flint import ctx, fmpq

from ...algebra.functions import PRECISION
from ...algebra.graph_values import Constant, constant_values, needed_nodes
from ...crn.complexes import Vector, add_multiple
from ...crn.formula_graph import FormulaGraph
from ...crn.kinetics import Kinetics
from .conservation import compatibility_class, weighted_sum

_KEEP_SIGNS = ("plus", "times", "divide", "min", "max", "amount")
"""These are not negative where no argument is."""


class ImpliedSpecies:
    """What must not be negative at a state of a reduced model.

    That is every species, unless it starts below zero: then the model uses it for something other
    than an amount, such as a voltage.

    Attributes
    ----------
    doubtful_rules : list of int
        The nodes of the species that a rule may make negative.
    may_be_negative : bool
        False if positive variables are seen to keep every species from being negative.
    """

    def __init__(self, kinetics: Kinetics) -> None:
        assert kinetics.graph is not None
        self._graph = graph = kinetics.graph
        roots = [*graph.initial_amounts.values()]
        initial = constant_values(graph, roots)
        start = {x: initial[place] for x, place in graph.initial_amounts.items()}
        self._species = {x for x in graph.sizes if not _is_negative(start[x])}
        rules = {x: graph.rules[x] for x in graph.rule_species}
        at_start = constant_values(graph, rules.values(), amounts=start)
        self._rules = {x: place for x, place in rules.items() if not _is_negative(at_start[place])}
        self._pools = list(_pools(kinetics))
        self.doubtful_rules = sorted({*self._rules.values()} - _never_negative(graph, self._rules))
        self.may_be_negative = bool(self.doubtful_rules) or any(pool[-1] for pool in self._pools)

    def below_zero(self, amounts: Mapping[str, Constant]) -> tuple[str, ...]:
        """Return the species that are proved negative. Of those in one total, some are."""
        found = [x for x, n in amounts.items() if x in self._species and _is_negative(n)]
        if self.may_be_negative or found:
            values = constant_values(self._graph, self._rules.values(), amounts=amounts)
            found += [x for x, place in self._rules.items() if _is_negative(values[place])]
            for members, others, total, is_species in self._pools:
                if is_species and _is_negative(_rest(total, others, amounts)):
                    found += members
        return tuple(dict.fromkeys(found))

    @property
    def doubtful_species(self) -> tuple[str, ...]:
        """The ids of the species that a rule may make negative."""
        return tuple(x for x, place in self._rules.items() if place in self.doubtful_rules)

    def not_positive(self, amounts: Mapping[str, Constant]) -> tuple[str, ...]:
        """Return the doubtful species that have a value here, and are not proved positive."""
        values = constant_values(self._graph, self.doubtful_rules, amounts=amounts)
        levels = {x: values[self._rules[x]] for x in self.doubtful_species}
        return tuple(x for x, n in levels.items() if n is not None and not n > 0)

    def left_out(self, amounts: Mapping[str, Constant]) -> dict[str, float]:
        """Return the amounts of the variables left out that the conserved totals determine."""
        found = {}
        for members, others, total, _ in self._pools:
            if len(members) == 1 and (rest := _rest(total, others, amounts)) is not None:
                [(x, weight)] = members.items()
                found[x] = float(rest / weight) if rest > 0 or rest < 0 else 0.0
        return found


def _is_negative(value: Constant) -> bool:
    return value is not None and value < 0


def _rest(total: Constant, weights: Vector, amounts: Mapping[str, Constant]) -> Constant:
    taken = weighted_sum(weights, amounts)
    with ctx.workprec(PRECISION):
        return None if total is None or taken is None else total - taken


def _pools(kinetics: Kinetics) -> Iterator[tuple[Vector, Vector, Constant, bool]]:
    """Yield the conserved sums in which the variables left out have positive weights.

    Each comes as those weights, the weights of the variables that are kept, the total, and
    whether all that are left out are species.
    """
    whole = kinetics.unreduced if kinetics.left_out else None
    if whole is None or whole.graph is None:
        return
    own_class, left_out = compatibility_class(whole), set(kinetics.left_out)
    start, fixed = own_class.initial_amounts, set(kinetics.fixed)
    laws = [dict(law.weights) for law in own_class.laws if left_out & law.weights.keys()]
    solved = [dict(law) for law in laws]
    for law in solved:
        if pivot := next((x for x in law if x in left_out), None):
            for other in solved:
                if other is not law and pivot in other:
                    add_multiple(other, -other[pivot] / law[pivot], law)
    for law in laws + [law for law in solved if law not in laws]:
        if len(signs := {n > 0 for x, n in law.items() if x in left_out}) == 1:
            sign = fmpq(1 if True in signs else -1)
            weights = {x: sign * n for x, n in law.items() if x not in fixed}
            members = {x: n for x, n in weights.items() if x in left_out}
            others = {x: n for x, n in weights.items() if x not in left_out}
            is_species = all(x in whole.graph.sizes and not _is_negative(start[x]) for x in members)
            yield members, others, weighted_sum(weights, start), is_species


def _never_negative(graph: FormulaGraph, roots: Mapping[str, int]) -> set[int]:
    """Return nodes that are not negative at any positive state."""
    constants, found = constant_values(graph, roots.values()), set[int]()
    for place in needed_nodes(graph, roots.values()):
        operator, arguments, _ = graph.nodes[place]
        if (value := constants[place]) is not None:
            holds = value >= 0
        elif operator in ("power", "root"):
            holds = arguments[operator == "root"] in found
        elif operator == "piecewise":
            holds = found.issuperset(arguments[::2])
        else:
            holds = operator in ("exp", "abs", "undefined") or (
                operator in _KEEP_SIGNS and found.issuperset(arguments)
            )
        if holds:
            found.add(place)
    return found
