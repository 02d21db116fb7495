"""From whatever the user has to one flat SBML document."""

import os
from pathlib import Path

from .document import Document
from .forms.decoding import as_utf8
from .forms.files import File, as_bytes, read_path
from .forms.foreign import refuse_foreign_markup
from .forms.markup import is_markup, parse_xml


def load(source: object, *, entry: str | None = None) -> Document:
    if isinstance(source, bytes) or (isinstance(source, str) and set("<=>\n") & set(source)):
        file = File(as_bytes(source))
    else:
        assert isinstance(source, str | os.PathLike)
        file = read_path(Path(source))
    text = as_utf8(file)
    if not is_markup(text):
        import antimony

        from ..crn.errors import InputError

        antimony.clearPreviousLoads()
        if antimony.loadAntimonyString(text.decode()) < 0:
            raise InputError(antimony.getLastError())
        text = antimony.getSBMLString(antimony.getMainModuleName()).encode()
    refuse_foreign_markup(text, file.label)
    return Document(file.name, parse_xml(text, file.label))
