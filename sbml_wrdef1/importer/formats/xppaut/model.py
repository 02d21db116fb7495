"""The model that an `.ode` file describes, as SBML."""

import re
from collections.abc import Iterator

from flint import fmpq

from ....crn.errors import InputError
from ....crn.formula import Formula, ids_in, uses, with_readers
from ....crn.namespace import unused_id
from ....crn.notation import show_number, show_some
from ....crn.sbml.contents import WrittenEvent
from ...document import Document
from ..files import File
from ..typed.meaning import TypedModel
from ..typed.sbml import as_sbml
from ..xml_parsing import parse_sbml
from .declarations import NAME, Declarations, read_declarations
from .formulas import Formulas, foreign
from .lines import Line, statements

_EVENT = re.compile(r"([-+]?[01]) +([^{]+|\{[^}]*\}) *\{([^}]*)\}")
_ASSIGNMENT = re.compile(rf"({NAME}) *=([^;]*)")
_CROSSINGS = {1: "gt", -1: "lt", 0: "eq"}


def from_xppaut(file: File) -> Document:
    declared = read_declarations(statements(file))
    start = declared.number("t0", *declared.options["t0"]) if "t0" in declared.options else fmpq(0)
    formulas = Formulas(declared, ("plus", ("time",), start) if start else ("time",))
    model = _model(declared, formulas)
    if not model.rate_rules:
        raise InputError(f"{file.label} has no differential equation. Write one, as in x'=1-x.")
    assumptions = (*file.assumptions, *_assumptions(declared, formulas, model, start))
    root = parse_sbml(as_sbml(model), file.label)
    return Document(file.name, root, assumptions, ignores_case=True)


def _model(declared: Declarations, formulas: Formulas) -> TypedModel:
    model, derived = TypedModel({}), {}
    for name, (kind, id, line, at, _, what) in declared.names.items():
        if kind == "parameter":
            model.values[id] = declared.values[name]
        elif kind == "variable":
            lacking = what or ("discrete time" if declared.is_map else "")
            model.rate_rules[id] = foreign(lacking) if lacking else formulas.read(line, at)
            model.values[id] = fmpq(0)
        elif kind == "foreign":
            model.rules[id] = foreign(what)
        elif kind == "derived":
            derived[id] = formulas.read(line, at)
        elif kind == "fixed":
            formula = formulas.read(line, at)
            (model.values if _is_number(formula) else model.rules)[id] = formula
    # XPPAUT computes a derived parameter at the start, and whenever a parameter is changed.
    definitions = [*model.rules.items(), *derived.items()]
    timed = [id for id, formula in definitions if uses(formula, "time")]
    changing = with_readers([*model.rate_rules, *timed], definitions)
    for id, formula in derived.items():
        (model.values if id in changing or _is_number(formula) else model.rules)[id] = formula
    _add_starts(declared, model)
    _add_outputs(declared, formulas, model)
    model.algebraic_rules = [formulas.read(line, at) for line, at in declared.algebraic]
    model.solved = declared.solved
    model.events = [_event(declared, formulas, model, line, at) for line, at in declared.events]
    return model


def _is_number(formula: Formula) -> bool:
    match formula:
        case fmpq() | ("minus", fmpq()):
            return True
    return False


def _add_starts(declared: Declarations, model: TypedModel) -> None:
    for name, value, line in declared.starts:
        target = declared.names.get(name.lower())
        if target is None or target.kind not in ("variable", "foreign"):
            raise line.error(f"{name} has an initial value, but no differential equation.")
        if target.kind == "variable":
            model.values[target.id] = value


def _add_outputs(declared: Declarations, formulas: Formulas, model: TypedModel) -> None:
    """Add the `aux` quantities, whose names may be anything, or those of what they show."""
    taken = {each.id for each in declared.names.values()}
    for name, line, at in declared.outputs:
        formula = formulas.read(line, at)
        if not isinstance(formula, str) or formula.lower() != name.lower():
            wanted = re.sub(r"\W|^(?=\d)", "_", name, flags=re.ASCII)
            taken.add(id := unused_id(wanted, taken))
            model.rules[id] = formula


def _event(
    declared: Declarations, formulas: Formulas, model: TypedModel, line: Line, at: int
) -> WrittenEvent:
    if not (event := _EVENT.fullmatch(line.text, at)):
        raise line.error("expected a sign, a test and settings, as in global 1 x-1 {x=0}.", at)

    def part(start: int, end: int) -> Formula:
        return formulas.read(line._replace(text=line.text[:end]), start)

    braces = int(event[2].startswith("{"))
    crossing = part(event.start(2) + braces, event.end(2) - braces)
    assignments = {
        target.id: part(*setting.span(2))
        for setting in _ASSIGNMENT.finditer(line.text, *event.span(3))
        if (target := declared.names.get(setting[1].lower())) and target.id in model.values
    }
    return WrittenEvent((_CROSSINGS[int(event[1])], crossing, fmpq(0)), assignments)


def _read_too_early(declared: Declarations, model: TypedModel) -> list[str]:
    """Return the fixed quantities that an earlier one reads."""
    places = {id: place for place, id in enumerate(declared.in_order("fixed")) if id in model.rules}
    early = (x for id in places for x in ids_in(model.rules[id]) if places.get(x, -1) > places[id])
    return list(dict.fromkeys(early))


def _assumptions(
    declared: Declarations, formulas: Formulas, model: TypedModel, start: fmpq
) -> Iterator[str]:
    if declared.cut_short:
        yield (
            "As in XPPAUT, a value is only the number that it starts with, so these are read: "
            f"{show_some(declared.cut_short)}."
        )
    if lines := show_some(map(str, formulas.tight_comparisons)):
        yield f"As in XPPAUT, a < b + c is read as (a < b) + c, and so on. See line {lines}."
    if start:
        yield f"The model starts at time {show_number(start)}, and times are counted from there."
    if early := show_some(_read_too_early(declared, model)):
        yield f"XPPAUT lags a step with what is read above its definition, and we do not: {early}."
    if "fold" in declared.options:
        yield "XPPAUT's option fold is not applied, so an angle grows without bound."
