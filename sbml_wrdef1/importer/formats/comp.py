"""Flattening models that are built from submodels with the `comp` package.

Left to itself libSBML would follow any path, and any number of submodels. So the documents are
found and measured here, and libSBML gets copies that refer only to each other.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from urllib.parse import unquote

from lxml import etree

from ...crn.errors import InputError, LimitError
from ...crn.notation import show_some
from .comp_errors import explain, one_tag_to_a_line
from .comp_parts import COMP, drop_optional, get, other_packages, with_defaults, without_unused
from .compression import unpack
from .conversion import convert
from .converters import Refusal
from .decoding import as_utf8
from .exact_numbers import StandIns
from .files import File, check_parts, locate, neighbour
from .level1 import from_level_1
from .packages import package_name
from .repairs import repair
from .xml_parsing import parse_sbml, remove, serialized

MAX_ELEMENTS = 1_000_000
"""The most XML elements that the flattened model may have."""


_Reference = tuple[str, str | None]
"""A document's place, and the id of a model in it; None for its main model."""


@dataclass(frozen=True)
class _Part:
    file: File
    root: etree._Element
    copy: str
    """The name of the copy that libSBML reads."""
    models: dict[str | None, etree._Element]
    notes: Sequence[str] = ()


def flatten(file: File, root: etree._Element, notes: list[str]) -> etree._Element:
    """Return the model with its submodels merged in, and add any assumptions to `notes`."""
    if root.find(f"{{*}}model/{COMP}listOfSubmodels/*") is None:
        etree.strip_elements(root, f"{COMP}*")
        etree.strip_attributes(root, f"{COMP}*")
        return root
    parts = {file.place: _part(file, root, 0)}
    sources = _follow_references(parts, file)
    stand_ins = StandIns()
    for part in parts.values():
        _redirect(part.root, sources)
        notes += [*part.notes, *with_defaults(part.root), *without_unused(part.root)]
        stand_ins.protect_all(part.root)
    flat = _flat(parts.values(), file)
    # libSBML stops at a flaw in any package, be it only in a diagram.
    if flat is None and (dropped := [x for p in parts.values() for x in drop_optional(p.root)]):
        flat = _flat(parts.values(), file)
        notes.append(
            "Packages that change no equation are left out, since the submodels cannot be "
            f"flattened with them: {show_some(dict.fromkeys(dropped))}."
        )
    if flat is None:
        raise _refusal(parts.values(), file)
    stand_ins.restore_all(flat)
    return flat


def _flat(parts: Collection[_Part], main: File) -> etree._Element | None:
    copies = {part.copy: serialized(part.root) for part in parts}
    try:
        return parse_sbml(convert("libSBML", copies, main.label), main.label)
    except Refusal:
        return None


def _refusal(parts: Collection[_Part], main: File) -> InputError:
    """Return the error for a model that libSBML refuses, running it again to learn the line."""
    for part in parts:
        for namespace in other_packages(part.root):
            return InputError(
                f"{part.file.label} cannot be flattened: it has submodels, and also needs the SBML "
                f"package {package_name(namespace):.40}. Export it as core SBML from the tool "
                "that made it."
            )
    errors = ""
    try:
        convert("libSBML", {part.copy: one_tag_to_a_line(part.root) for part in parts}, main.label)
    except Refusal as refusal:
        errors = str(refusal)
    cause = explain(errors, {part.copy: (part.file, part.root) for part in parts}, main)
    return InputError(f"{main.label} cannot be flattened: {cause}")


def _part(file: File, root: etree._Element, number: int, notes: Sequence[str] = ()) -> _Part:
    main = root.findall("{*}model")[0]
    others = root.findall(f"{COMP}listOfModelDefinitions/*")
    others += root.findall(f"{COMP}listOfExternalModelDefinitions/*")
    models = {get(model, "id"): model for model in (main, *others)}
    return _Part(file, root, f"part{number}.xml", models | {None: main}, notes)


def _follow_references(parts: dict[str, _Part], main: File) -> dict[etree._Element, str]:
    """Add the documents that are used. Returns the copy that each external definition means."""
    sources = {}
    uses: dict[_Reference, list[_Reference]] = {}
    pending: list[_Reference] = [(main.place, None)]
    while pending:
        place, name = reference = pending.pop()
        if reference in uses:
            continue
        part = parts[place]
        if (model := part.models.get(name)) is None:
            raise InputError(f"{part.file.label} lacks the model {name}, which a submodel needs.")
        if model.tag == f"{COMP}externalModelDefinition":
            other = _external(parts, part.file, get(model, "source") or "", main)
            sources[model] = other.copy
            uses[reference] = [(other.file.place, get(model, "modelRef"))]
        else:
            submodels = model.iterfind(f"{COMP}listOfSubmodels/{COMP}submodel")
            uses[reference] = [(place, get(each, "modelRef") or '""') for each in submodels]
        pending += uses[reference]
    _check_expansion(parts, uses, main.label)
    return sources


def _external(parts: dict[str, _Part], referrer: File, source: str, main: File) -> _Part:
    relative = source if source.startswith("file:/") else source.removeprefix("file:")
    place = locate(referrer, unquote(relative))
    if place not in parts:
        file = neighbour(referrer, place)
        text = as_utf8(unpack(file))
        file = File(text, place, file.label, folder=file.folder)
        check_parts([file, *(part.file for part in parts.values())], main.label)
        root = parse_sbml(text, file.label)
        if root.get("level") == "1":
            root = from_level_1(root, file.label)
        notes = [f"In {file.label}: {note}" for note in repair(root, text)]
        parts[place] = _part(file, root, len(parts), notes)
    return parts[place]


def _check_expansion(
    parts: dict[str, _Part], uses: dict[_Reference, list[_Reference]], label: str
) -> None:
    try:
        order = list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        cycle = " > ".join(name or place for place, name in reversed(error.args[1]))
        raise InputError(f"{label} has a model that is a submodel of itself: {cycle}.") from None
    sizes: dict[_Reference, int] = {}
    for place, name in order:
        own = sum(1 for _ in parts[place].models[name].iter())
        sizes[place, name] = own + sum(sizes[used] for used in uses[place, name])
        if sizes[place, name] > MAX_ELEMENTS:
            raise LimitError(
                f"{label} has submodels that expand to more than the limit of "
                f"{MAX_ELEMENTS:,} elements."
            )


def _redirect(root: etree._Element, sources: dict[etree._Element, str]) -> None:
    """Point each external definition that is used at its copy, and drop whatever is not used."""
    for definition in list(root.iter("{*}externalModelDefinition")):
        if definition not in sources:
            remove(definition)
            continue
        for name in list(definition.attrib):
            if name.rpartition("}")[2] in ("source", "md5"):
                del definition.attrib[name]
        definition.set(f"{COMP}source", sources[definition])
    for holder in root.findall(f"{COMP}listOfExternalModelDefinitions"):
        if len(holder) == 0:
            remove(holder)
