"""From a COPASI file, or a model that is open in basico, to the SBML that COPASI exports."""

import re
from importlib.util import find_spec
from typing import Any

from ...crn.errors import InputError
from .conversion import convert
from .converters import Refusal
from .copasi_formulas import finish, prepare
from .decoding import as_utf8
from .files import File, as_bytes
from .xml_parsing import parse_xml, remove, serialized

_LABEL = "The COPASI model"
_EXPORTED = "The COPASI model is read as COPASI exports it to SBML, with numbers of 15 digits."


def from_basico(model: Any) -> File:
    """Return the file that COPASI would save for a model that is open in basico."""
    owner = model if hasattr(model, "saveModelToString") else model.getObjectDataModel()
    if owner is None or owner.getModel() is None:
        raise InputError(f"{_LABEL} is empty. Load or create a model first.")
    return File(as_bytes(owner.saveModelToString()), label=_LABEL)


def from_copasi(file: File) -> File:
    if find_spec("COPASI") is None:
        raise InputError(
            f"{file.label} is a COPASI file. To read it, run pip install 'sbml-wrdef1[copasi]', "
            "or choose File > Export SBML in COPASI."
        )
    root = parse_xml(as_utf8(file), file.label)
    if (model := root.find("{*}Model")) is None:
        raise InputError(
            f"{file.label} is a COPASI file with no model in it. Save it again, or use Export SBML."
        )
    # Tasks name other files, such as data to fit, and the equations need none of them.
    for unused in ("Tasks", "Reports", "Plots", "Layouts"):
        for element in root.findall(f"{{*}}ListOf{unused}"):
            remove(element)
    for reference in root.iterfind("{*}SBMLReference"):
        reference.set("file", "none.xml")
    export = prepare(root, model, file.label)
    try:
        sbml = convert("COPASI", {f"version{export.version}.cps": serialized(root)}, file.label)
    except Refusal as refusal:
        raise InputError(f"{file.label} {_cause(str(refusal))}") from None
    if export.version > 1 or export.is_late:
        finish(exported := parse_xml(sbml, file.label), export)
        sbml = serialized(exported)
    assumptions = (*file.assumptions, _EXPORTED, *export.assumptions())
    return File(sbml, file.place, file.label, assumptions=assumptions)


def _cause(refusal: str) -> str:
    step, _, message = refusal.partition("\n")
    if step == "load":
        return "is a COPASI file that COPASI cannot open. It may be damaged: save it again."
    names = list(dict.fromkeys(re.findall(r"""(?<!: )["'](\w[^"'\n]{0,60})["']""", message)))
    where = f" COPASI names {', '.join(names[:3])}." if names else ""
    return (
        f"has a formula or an element that COPASI cannot export to SBML.{where} "
        "To see which, choose File > Export SBML in COPASI."
    )
