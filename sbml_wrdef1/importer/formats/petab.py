"""A PEtab problem, of version 1 or 2: its model with its parameter table and a condition."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import yaml
from flint import fmpq
from lxml import etree

from ...crn.errors import InputError, LimitError
from ...crn.notation import as_decimal, show_number, show_some
from ...crn.spelling import option, spelled
from ..document import Document, local_name
from ..options import ValueTable, given_value
from ..sbml.model import read_declarations
from .compression import unpack
from .decoding import as_utf8
from .files import MAX_PARTS, File, check_parts, locate, neighbour
from .petab_conditions import chosen_condition, none_chosen, read_conditions
from .tables import read_pairs, read_table
from .xml_parsing import remove

MAX_YAML = 200_000
"""The most bytes in a problem's YAML file."""
MAX_DEPTH = 20

_SETTABLE = {"parameter": "value", "compartment": "size", "species": "initialConcentration"}


def from_petab(file: File, load: Callable[[File], Document], condition: str | None) -> Document:
    """Return the problem's model, with the nominal values and a condition written into it.

    `load` reads a model. A problem's only condition is applied without being asked for.
    """
    problem = _parse(file)
    parts = [problem, *_listed(problem.get("problems"), file)]
    if not all(isinstance(part, dict) for part in parts):
        raise _invalid(file, "its problems are not lists of files")
    models = _places(parts, file, "sbml_files", "model_files")
    tables = _places(parts, file, "parameter_file", "parameter_files")
    if not models or not tables:
        raise _invalid(file, f"it names no {'parameter table' if models else 'model'}")
    if len(models) > 1:
        raise InputError(
            f"{file.label} has {len(models)} models: {show_some(models)}. "
            "Give one of them, with " + option("--values", tables[0]) + "."
        )
    mappings = _places(parts, file, "mapping_files")
    files: dict[str, File] = {}
    for place in (*models, *tables, *mappings):
        files[place] = neighbour(file, place)
        check_parts(files.values(), file.label)
    document = load(unpack(files[models[0]]))
    ids: dict[str, str] = {}
    for place in mappings:
        ids |= read_pairs(files[place], ("petabentityid", "modelentityid"))
    nominal = [read_table(files[place]) for place in tables]
    notes = [_write_values(document.root, table, ids) for table in nominal]
    try:
        for place in (listed := _places(parts, file, "condition_files")):
            files[place] = neighbour(file, place)
            check_parts(files.values(), file.label)
        conditions, ids_by_name = read_conditions(files[place] for place in listed)
        chosen = chosen_condition(conditions, ids_by_name, condition, file.label)
        if chosen is None and any(conditions.values()):
            notes.append(none_chosen(conditions))
        elif chosen is not None and conditions[chosen]:
            values = {name: text for table in nominal for name, text in table.values.items()}
            notes.append(_write_condition(document.root, chosen, conditions[chosen], ids, values))
    except InputError as error:
        if condition is not None:
            raise
        notes.append("The conditions of the PEtab problem are not applied. " + error._message)
    return Document(file.name, document.root, (*file.assumptions, *document.assumptions, *notes))


def _parse(file: File) -> dict[str, Any]:
    """Return the problem's YAML as strings, lists and dictionaries. No alias is ever copied."""
    text = as_utf8(file)
    if len(text) > MAX_YAML:
        raise LimitError(
            f"{file.label} is larger than the limit of {MAX_YAML // 1000} kB for YAML."
        )
    try:
        depth = 0
        for event in yaml.parse(text, yaml.BaseLoader):
            depth += isinstance(event, yaml.CollectionStartEvent)
            depth -= isinstance(event, yaml.CollectionEndEvent)
            if depth > MAX_DEPTH:
                raise LimitError(f"{file.label} nests deeper than the limit of {MAX_DEPTH}.")
        problem = yaml.load(text, yaml.BaseLoader)
    except (yaml.YAMLError, ValueError, OverflowError) as error:
        mark = getattr(error, "problem_mark", None)
        where = f" at line {mark.line + 1}, column {mark.column + 1}" if mark else ""
        raise InputError(
            f"{file.label} is not valid YAML{where}. Check its indentation and brackets."
        ) from error
    if not isinstance(problem, dict):
        raise _invalid(file, "it is not a list of keys with values")
    version = problem.get("format_version", "1")
    if not isinstance(version, str) or version.partition(".")[0] not in ("1", "2"):
        raise InputError(
            f"{file.label} is not of PEtab version 1 or 2. "
            + spelled("Give its SBML file, with `--values TABLE`.")
        )
    return problem


def _listed(value: object, file: File) -> list[Any]:
    if not value:
        return []
    members = value if isinstance(value, list) else [value]
    if len(members) > MAX_PARTS:
        raise LimitError(f"{file.label} lists more than the limit of {MAX_PARTS} files.")
    return members


def _places(parts: list[dict[str, Any]], file: File, *keys: str) -> list[str]:
    names = (name for part in parts for key in keys for name in _names(part.get(key), key, file))
    return list(dict.fromkeys(locate(file, name) for name in dict.fromkeys(names)))


def _names(value: object, key: str, file: File) -> Iterator[str]:
    for member in _listed(list(value.values()) if isinstance(value, dict) else value, file):
        language = member.get("language", "sbml") if isinstance(member, dict) else "sbml"
        name = member.get("location") if isinstance(member, dict) else member
        if not isinstance(name, str) or not isinstance(language, str):
            raise _invalid(file, f"{key} holds something other than file names")
        if language.lower() not in ("sbml", "antimony"):
            raise InputError(
                f"{file.label} has a model in {language:.40}, not in SBML. "
                + spelled("Export it as SBML, and give that file with `--values TABLE`.")
            )
        yield name


def _write_values(root: etree._Element, table: ValueTable, ids: dict[str, str]) -> str:
    """Set the model's parameters, the only quantities that PEtab lets the table set."""
    parameters = {p.get("id"): p for p in root.iterfind("{*}model/{*}listOfParameters/*")}
    used = {}
    for name, text in table.values.items():
        if (id := ids.get(name) or name) in parameters:
            parameters[id].set("value", _literal(given_value(text, name)))
            used[name] = id
    _remove_formulas(root, set(used.values()))
    return f"{table.account(used)}."


def _remove_formulas(root: etree._Element, targets: set[str]) -> None:
    for element in list(root.iter("{*}initialAssignment", "{*}assignmentRule")):
        if (element.get("symbol") or element.get("variable")) in targets:
            remove(element)


def _write_condition(
    root: etree._Element,
    condition: str,
    cells: Mapping[str, str],
    ids: Mapping[str, str],
    nominal: Mapping[str, str],
) -> str:
    """Set parameters, sizes and initial values, each to a number or to a parameter's value."""
    model = read_declarations(Document("", root))
    elements = {e.get("id"): e for e in root.iterfind("{*}model/*/*") if local_name(e) in _SETTABLE}
    computed = {*model.initial_assignments, *model.assignment_rules}
    numbers: dict[str, object] = {
        id: quantity.value
        for id, quantity in model.quantities.items()
        if quantity.kind == "parameter" and quantity.value is not None and id not in computed
    }
    values, lacking = {}, []
    for name, cell in cells.items():
        if (id := ids.get(name) or name) not in elements:
            if twin := next((x for x in model.quantities if x.lower() == id.lower()), None):
                raise InputError(
                    f"Condition {condition:.80} sets {name}, but the model has {twin}. "
                    "Write it with the same capitals."
                )
            lacking.append(name)
            continue
        number = nominal.get(cell) or numbers.get(ids.get(cell) or cell, cell)
        subject = f"In condition {condition:.80}, the value for {name:.80}"
        values[id] = _literal(given_value(number, subject))
    for id, text in values.items():
        attribute = _SETTABLE[local_name(elements[id])]
        if model.quantities[id].kind == "species":
            etree.strip_attributes(elements[id], "initialAmount", attribute)
            attribute = "initialAmount" if model.quantities[id].symbol_is_amount else attribute
        elements[id].set(attribute, text)
    _remove_formulas(root, set(values))
    settings = show_some([f"{id} = {text}" for id, text in values.items()], 12) or "nothing"
    note = f"Condition {condition} sets {settings} from the start"
    note += f"; the model lacks {show_some(lacking)}" if lacking else ""
    return note + spelled(" (`--condition`).")


def _literal(value: fmpq | float) -> str:
    if isinstance(value, float):
        return "INF" if value > 0 else "-INF"
    if as_decimal(value) is None:
        raise InputError(f"PEtab has no fractions such as {value}. Write it as a decimal.")
    return show_number(value)


def _invalid(file: File, cause: str) -> InputError:
    return InputError(
        f"{file.label} is not a usable PEtab problem: {cause}. "
        + spelled("Correct it, or give the SBML file with `--values TABLE`.")
    )
