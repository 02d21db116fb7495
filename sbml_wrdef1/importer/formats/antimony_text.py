"""From Antimony text to SBML."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

from lxml import etree

from ...crn.errors import InputError, LimitError
from ...crn.notation import show_some
from ..document import Document
from .compression import unpack
from .conversion import convert
from .converters import Refusal
from .decoding import as_utf8
from .exact_numbers import UNSIGNED, StandIns
from .files import File, check_parts, locate, neighbour
from .xml_parsing import is_xml, parse_sbml, serialized

MAX_TEXT = 5 * 10**6
"""The most bytes of Antimony text in one model, with all that it imports."""

_TOKEN = re.compile(
    rf"""(?P<comment>(?:\#|//)[^\n]*+|/\*(?s:.*?)(?:\*/|\Z))
    |import[ \t]*+"(?P<file>[^"\n]*+)"
    |(?P<kept>```(?s:.*?)(?:```|\Z)|"(?:[^"\\\n]|\\.)*+"?|[A-Za-z_]\w*+|\\\n)
    # Antimony takes (4/3) for one number, brackets and all, and so cannot read ln(4/3).
    |/[ \t]*+(?P<denominator>{UNSIGNED})(?=[ \t]*+\))
    |(?P<number>{UNSIGNED})
    |\*\*|[^\t -~]""",
    re.VERBOSE | re.ASCII,
)
# Signs that come with equations pasted from a paper or from Python.
_TYPESET = {"**": "^", **dict(zip("−–′’·×\xa0", "--''** ", strict=True)), "→": "->"}

# Antimony opens whatever an import names. The word is disguised wherever we did not write it
# ourselves, so no file is opened even if Antimony splits the text otherwise than _TOKEN does.
_IMPORT, _DISGUISE = "import", "imp0rt_7f3a"

_MAIN = "part0.ant"

_NUMBER_AND_NAME = re.compile(rf"(?<![\w.]){UNSIGNED}[ \t]*+(?P<name>[A-Za-z_]\w*+)", re.ASCII)
_PRODUCT = "Antimony reads `2 x` as 2 in the unit x: for a product, write `2*x`."
_MIXED = (
    "Text with Antimony's declarations must be Antimony throughout: write x' for dx/dt, -> for "
    "<->, and nothing for the complex 0."
)
_LABEL_OR_MODEL = re.compile(
    r"(?:^|;)[ \t]*+(?:(?:model|module|end)\b|(?P<label>\w++)[ \t]*+:(?!=)[^;\n]*?[-=]>)", re.M
)


@dataclass
class _Copies:
    """The files that Antimony is given, under names of our own."""

    read_sbml: Callable[[File], Document]
    files: dict[str, File] = field(default_factory=dict)
    contents: dict[str, bytes] = field(default_factory=dict)
    stand_ins: StandIns = field(default_factory=StandIns)
    assumptions: list[str] = field(default_factory=list)
    """Those of the SBML files that are imported."""


def from_antimony(
    file: File, read_sbml: Callable[[File], Document]
) -> tuple[etree._Element, tuple[str, ...]]:
    """Return the flat model and its assumptions. `read_sbml` reads imported SBML files."""
    copies = _Copies(read_sbml)
    _copy(file, copies, ())
    try:
        parts = {name: copies.contents[name] for name in copies.files}
        sbml = convert("Antimony", parts, file.label)
    except Refusal as refusal:
        raise _explain(str(refusal), file, copies) from None
    root = parse_sbml(sbml.replace(_DISGUISE.encode(), _IMPORT.encode()), file.label)
    copies.stand_ins.restore_all(root)
    model = root.findall("{*}model")[0]
    texts = [(part, copies.contents[name]) for name, part in copies.files.items() if ".ant" in name]
    units = [n for part, text in texts for n in _numbers_with_units(root, part, text.decode())]
    if next(model.iter("{*}species", "{*}listOfRules", "{*}reaction"), None) is None and (
        b"=" not in file.content or model.find("{*}listOfParameters") is None
    ):
        raise InputError(f"{file.label} is neither SBML nor Antimony text with a model in it.")
    if model.get("id") == "__main":  # Antimony's name for a model that has none.
        del model.attrib["id"]
    choice = _choice_of_model(copies, model.get("id"))
    return root, (*copies.assumptions, *choice, *units, *_reused_labels(texts))


def _copy(file: File, copies: _Copies, importers: tuple[str, ...]) -> str:
    """Prepare a file and all that it imports. Returns the name of its copy."""
    text = as_utf8(file)
    name = f"part{len(copies.files)}.{'xml' if is_xml(text) else 'ant'}"
    copies.files[name] = file
    check_parts(copies.files.values(), copies.files[_MAIN].label)
    if sum(len(part.content) for part in copies.files.values()) > MAX_TEXT:
        raise LimitError(
            f"{copies.files[_MAIN].label} is not SBML, and is larger than the limit of "
            f"{MAX_TEXT // 10**6} MB for Antimony. Give the model as SBML."
        )
    if is_xml(text):
        document = copies.read_sbml(file)
        copies.assumptions += document.assumptions
        copies.stand_ins.protect_all(document.root)
        copies.contents[name] = serialized(document.root)
    else:
        lines = re.sub(r"\r\n?", "\n", text.decode())
        prepare = partial(_prepare, file=file, copies=copies, importers=(*importers, file.place))
        copies.contents[name] = _rewrite(lines + "\n", prepare).encode()
    return name


def _rewrite(text: str, prepare: Callable[[re.Match[str]], str]) -> str:
    """Apply `prepare` to each token. Blank lines replace those that Antimony would not count."""
    uncounted = 0

    def replacement(token: re.Match[str]) -> str:
        nonlocal uncounted
        if token[0] != "\n":
            uncounted += 0 if token["kept"] == "\\\n" else token[0].count("\n")
            return prepare(token)
        breaks, uncounted = "\n" * (1 + uncounted), 0
        return breaks

    return _TOKEN.sub(replacement, text)


def _prepare(token: re.Match[str], file: File, copies: _Copies, importers: tuple[str, ...]) -> str:
    if token["comment"]:
        return " "
    if token["kept"]:
        return token[0].replace(_IMPORT, _DISGUISE)
    if token["number"]:
        return copies.stand_ins.protect(token[0])
    if token["denominator"]:
        return f"/({copies.stand_ins.protect(token['denominator'])})"
    if token["file"] is not None:
        place = locate(file, token["file"])
        if place in importers:
            raise InputError(f"{place} imports itself: {' > '.join((*importers, place))}.")
        return f'{_IMPORT} "{_copy(unpack(neighbour(file, place)), copies, importers)}"'
    if token[0] in _TYPESET:
        return _TYPESET[token[0]]
    line = token.string.count("\n", 0, token.start()) + 1
    raise _invalid(file, f"Line {line}: Antimony has no character {token[0]!r}. Use plain ASCII.")


def _explain(message: str, file: File, copies: _Copies) -> InputError:
    message = " ".join(message.replace(_DISGUISE, _IMPORT).split())[:600]
    message = message.replace("Error in model string, line", "Line")
    for name, part in copies.files.items():
        message = message.replace(name, part.label)
    if re.search("Unit|unit definition", message):
        message += f" {_PRODUCT}"
    if re.search(rb"\bd\w+/dt\b|<[-=]>|\b0 *[-=]>|[-=]> *0 *;", file.content):
        message += f" {_MIXED}"
    if (place := re.match(r"Line (\d+)", message)) and len(copies.files) == 1:
        lines = as_utf8(file).decode().splitlines()[int(place[1]) - 1 :]
        message += f"\n  {lines[0].strip():.100}" if lines and lines[0].strip() else ""
    return _invalid(file, message)


def _invalid(file: File, cause: str) -> InputError:
    is_meant = file.name.lower().endswith(".ant") or re.search(rb"'\s*=|[-=]>", file.content)
    verdict = "is not valid Antimony" if is_meant else "is neither SBML nor valid Antimony"
    return InputError(f"{file.label} {verdict}. {cause}")


def _choice_of_model(copies: _Copies, chosen: str | None) -> tuple[str, ...]:
    named = re.findall(
        rb"(?m)^[ \t]*+(?:model|module)[ \t*]++\w++[ \t]*+[(\n]", copies.contents[_MAIN]
    )
    if len(named) <= (chosen is not None):
        return ()
    which = chosen or "the one outside every model block"
    return (f"Of the text's several models, Antimony's main one is read: {which}.",)


def _reused_labels(texts: list[tuple[File, bytes]]) -> Iterator[str]:
    """Yield a warning if reactions share a label, since Antimony keeps only the last of them."""
    reused = []
    for _, text in texts:
        seen: set[str] = set()
        for found in _LABEL_OR_MODEL.finditer(text.decode()):
            if found["label"] in seen:
                reused.append(found["label"])
            elif found["label"]:
                seen.add(found["label"])
            else:
                seen.clear()
    if reused:
        yield (
            f"Several reactions have the label {show_some(dict.fromkeys(reused))}, and Antimony "
            "keeps only the last of them. To keep all, give each a label of its own."
        )


def _numbers_with_units(root: etree._Element, file: File, text: str) -> tuple[str, ...]:
    """Refuse `2 x`, where Antimony would take x for a new unit and drop its equation.

    A name that reads like a unit, as in `k = 2 per_second`, is returned in an assumption.
    """
    new = {unit.get("id") for unit in root.iter("{*}unitDefinition") if len(unit) == 0}
    if not new:
        return ()
    core = f"{{{etree.QName(root).namespace}}}"
    attributes = (pair for element in root.iter(f"{core}*") for pair in element.items())
    of_values = {value for key, value in attributes if key.lower().endswith("units")}
    in_formulas = {number.get(f"{core}units") for number in root.iter("{*}cn")}
    with_equation = set(re.findall(r"\b(\w++)[ \t]*+'", text))
    units = set()
    for use in _NUMBER_AND_NAME.finditer(text):
        if (name := use["name"]) not in new:
            continue
        if name not in of_values or name in in_formulas or name in with_equation:
            line = text.count("\n", 0, use.start()) + 1
            raise _invalid(file, f"Line {line}: {name} follows a number. {_PRODUCT}")
        units.add(name)
    note = "These follow a number and are read as units, not factors"
    return (f"{note}: {show_some(sorted(units))}.",) if units else ()
