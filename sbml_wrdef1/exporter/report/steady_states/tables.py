"""The states, the conserved totals and a witness's values, as rows of text."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from ....crn.limit_cycle import CycleWitness
from ....crn.model import Model
from ....crn.notation import show_rounded
from ....crn.rationals import to_fmpqs
from ....crn.states import SteadyState
from ....crn.steady_states import ConservationLaw
from ....crn.witness import Witness
from ..answer import Table
from .phrases import decimal, label, weighted_sum

_STABILITY = {True: "stable", False: "unstable", None: "undecided"}


def state_tables(model: Model, states: Sequence[SteadyState]) -> list[Table]:
    """Return tables of the amounts, and of the concentrations if they differ."""
    if not states:
        return []
    amounts = [state.amounts for state in states]
    concentrations = [state.concentrations for state in states]
    differ = any(s.amounts[x] != c for s in states for x, c in s.concentrations.items())
    if len(states) == 1:
        header = ["", "amount", "concentration"] if differ else ["", "amount"]
        return [_table(model, header, amounts + concentrations * differ)]
    titles = [f"{i} {_STABILITY[state.stable]}" for i, state in enumerate(states, 1)]
    tables = [_table(model, ["amount in state", *titles], amounts)]
    if differ:
        tables.append(_table(model, ["concentration in state", *titles], concentrations))
    return tables


def _table(model: Model, header: list[str], columns: Sequence[Mapping[str, float]]) -> Table:
    return Table(
        header,
        [
            [label(model, x), *(decimal(column[x]) if x in column else "" for column in columns)]
            for x in columns[0]
        ],
    )


def changes_table(model: Model, witness: Witness | CycleWitness) -> Table:
    """Return a table of each value that the witness sets, beside the model's own."""
    rows = []
    for id, value in witness.values.items():
        is_variable = id in model.quantities and model.quantities[id].role == "variable"
        before = show_rounded(witness.before[id]) if id in witness.before else ""
        rows.append(["initial " * is_variable + label(model, id), before, show_rounded(value)])
    return Table(["", "now", "new"], rows)


def show_law(law: ConservationLaw) -> str:
    """Write a law with its total, as in `B + C = 30`."""
    terms = weighted_sum(to_fmpqs(law.weights))
    if any(n.denominator > 1 for n in law.weights.values()):
        shown = {x: Fraction(decimal(float(n))) for x, n in law.weights.items()}
        terms = weighted_sum(to_fmpqs(shown))
    if law.total is None:
        return f"{terms} (no total is given)"
    total = show_rounded(law.total)
    return f"{terms} = {'~' * (law.rounded and total[0] != '~')}{total}"
