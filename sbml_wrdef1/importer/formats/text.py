"""From text that is not XML to SBML: it is Antimony, or else typed as in papers.

Text that is both is Antimony. So Antimony has the first try, unless the text has something that
Antimony surely does not read.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

from lxml import etree

from ...crn.errors import Error, InputError, LimitError
from ...crn.files import ToolError
from ...crn.process_state import own_settings
from ..document import Document
from .antimony_text import from_antimony
from .files import File
from .typed import printed
from .typed.meaning import doubts_about_antimony, may_differ_from_antimony, typed_model
from .typed.sbml import as_sbml
from .typed.scanner import Scanner
from .typed.statements import ARROW, Statements, read_statements
from .xml_parsing import parse_sbml

MAX_TYPED = 10**6
"""The most characters of typed reactions and equations."""

_Reading: TypeAlias = tuple[etree._Element, tuple[str, ...]]
"""A model and its assumptions."""

_KEYWORDS = "model|module|function|import|species|compartment|const|var|formula|unit|substanceOnly"
_ONLY_ANTIMONY = re.compile(
    rf"""(?:^|[;:]) *+(?:(?:{_KEYWORDS}) ++[*$\w"]|at\b *+[\w(]|end *+$)"""
    r"""|\w ++(?:in|is|has) ++[\w"]|```|: *+\w++\(|[A-Za-z]\.[A-Za-z]""",
    re.MULTILINE,
)
_STATEMENT = re.compile(f"=|{ARROW}")


@own_settings()
def from_text(file: File, text: str, read_sbml: Callable[[File], Document]) -> _Reading:
    """Return the flat model and its assumptions. `read_sbml` reads imported SBML files."""
    if len(text) > MAX_TYPED:
        return _large(file, read_sbml)
    text = re.sub(r"\r\n?", "\n", text)
    if reading := _from_printed(text, file.label):
        return reading
    scanner = Scanner(text, file.label)
    try:
        found = read_statements(scanner)
    except Error as error:
        is_typed = _STATEMENT.search(scanner.text) and not _ONLY_ANTIMONY.search(scanner.text)
        if not is_typed:
            return from_antimony(file, read_sbml)
        try:
            return from_antimony(file, read_sbml)
        except ToolError as failure:
            if not scanner.may_be_antimony:
                raise error from None
            raise type(error)(f"{error._message}\nIt may be Antimony. {failure}") from None
        except (InputError, type(error)):
            raise error from None
    if not found.chains and not found.definitions:
        return from_antimony(file, read_sbml)
    if scanner.may_be_antimony:
        try:
            root, assumptions = from_antimony(file, read_sbml)
        except (ToolError, LimitError):
            # Antimony has not refused the text, so ours must be the reading that it would give.
            if may_differ_from_antimony(found):
                raise
        except InputError:
            pass
        else:
            return root, (*assumptions, *doubts_about_antimony(found))
    return _reading(found, file.label)


def _reading(found: Statements, label: str, *notes: str) -> _Reading:
    model = typed_model(found)
    return parse_sbml(as_sbml(model), label), (*notes, *model.assumptions)


def _from_printed(text: str, label: str) -> _Reading | None:
    if equations := printed.equations_of_matrix(text):
        return _reading(read_statements(Scanner(equations, label)), label)
    if not printed.is_report(Scanner(text, label).text) or "```" in text:
        return None
    if reactions := printed.without_headings(text):
        with suppress(InputError):
            return _reading(read_statements(Scanner(reactions, label)), label)
    found = read_statements(Scanner(printed.first_realization(text, label), label))
    note = "The text is a printed report: only the reactions of its first realization are read."
    return _reading(found, label, note)


def _large(file: File, read_sbml: Callable[[File], Document]) -> _Reading:
    try:
        return from_antimony(file, read_sbml)
    except InputError as error:
        start = file.content[:10_000].decode(errors="replace")
        if isinstance(error, ToolError) or not _STATEMENT.search(start):
            raise
        raise LimitError(
            f"{error._message} As typed reactions or equations, it is longer than the limit of "
            f"{MAX_TYPED:,} characters."
        ) from error
