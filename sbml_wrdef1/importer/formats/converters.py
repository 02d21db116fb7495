"""The calls to Antimony, libSBML and COPASI. They run only in the child process of `convert`."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

MAX_MEMORY = 900 * 10**6
"""The most bytes of memory for a converter."""


class Refusal(Exception):
    """The converter's own account of what is wrong with its input."""


def run_converter(tool: str, folder: str, parts: list[str], seconds: int) -> bytes | Refusal:
    """Limit this process's time and memory, and convert the first of the files in the folder."""
    if sys.platform != "win32":
        from resource import RLIMIT_AS, RLIMIT_CORE, RLIMIT_CPU, getrlimit, setrlimit

        for kind, limit in {RLIMIT_CPU: seconds, RLIMIT_AS: MAX_MEMORY, RLIMIT_CORE: 0}.items():
            with suppress(ValueError, OSError):  # The system's own limit is lower, or it has none.
                setrlimit(kind, (limit, getrlimit(kind)[1]))
    os.chdir(folder)
    converter = {
        "Antimony": _translate_antimony,
        "Antimony writer": _write_antimony,
        "COPASI": _export_copasi,
        "libSBML": _flatten_comp,
    }[tool]
    try:
        return converter(parts).encode(errors="replace")
    except Refusal as refusal:
        return Refusal(str(refusal).encode(errors="replace").decode().strip())


def _translate_antimony(parts: list[str]) -> str:
    import antimony

    if antimony.loadAntimonyString(Path(parts[0]).read_text("utf-8")) >= 0:
        sbml: str | None = antimony.getSBMLString(antimony.getMainModuleName())
        if sbml:
            return sbml
    try:
        raise Refusal(antimony.getLastError() or "It gave no reason.")
    except UnicodeDecodeError as error:
        raise Refusal(error.object.decode(errors="replace")) from None


def _write_antimony(parts: list[str]) -> str:
    import antimony

    if antimony.loadSBMLString(Path(parts[0]).read_text("utf-8")) < 0:
        raise Refusal(antimony.getLastError() or "It gave no reason.")
    return str(antimony.getAntimonyString(antimony.getMainModuleName()))


def _flatten_comp(parts: list[str]) -> str:
    import libsbml

    for part in reversed(parts):
        document = libsbml.readSBMLFromFile(str(Path(part).resolve()))
        _refuse_errors(document, part)
        # libSBML takes external models from Level 3 only.
        if document.getLevel() < 3:
            document.setLevelAndVersion(3, 1, False)
            libsbml.writeSBMLToFile(document, part)
    options = libsbml.ConversionProperties()
    options.addOption("flatten comp", True)
    options.addOption("performValidation", False)
    document.getErrorLog().clearLog()
    status = document.convert(options)
    _refuse_errors(document, "")
    if status != libsbml.LIBSBML_OPERATION_SUCCESS:
        raise Refusal(libsbml.OperationReturnValue_toString(status))
    return str(libsbml.writeSBMLToString(document))


def _refuse_errors(document: Any, part: str) -> None:
    """Raise `Refusal` for any error outside notes, as libSBML leaves out what it cannot read."""
    errors = [document.getError(i) for i in range(document.getNumErrors())]
    places = [
        f"{part} {error.getLine()} {error.getErrorId()}"
        for error in errors
        if (error.isError() or error.isFatal())
        and error.getErrorId() // 100 not in (104, 108)  # The rules on annotations and on notes.
    ]
    if places:
        raise Refusal("\n".join(["errors", *places[:20]]))


def _export_copasi(parts: list[str]) -> str:
    """Export the file as SBML Level 3, in the version that ends the stem of its name."""
    import COPASI

    owner, step, messages = COPASI.CRootContainer.addDatamodel(), "load", ""
    with suppress(Exception):  # COPASI raises what its bindings have no class for.
        if owner.loadModel(str(Path(parts[0]).resolve())):
            step = "export"
            COPASI.CCopasiMessage.clearDeque()
            sbml = owner.exportSBMLToString(3, int(Path(parts[0]).stem[-1]))
            messages = COPASI.CCopasiMessage.getAllMessageText()
            # After these it goes on, without the rule or the law that it could not export.
            if sbml and not re.search("Error while exporting|(Could|Can) not export", messages):
                return str(sbml)
    raise Refusal(f"{step}\n{messages}{COPASI.CCopasiMessage.getAllMessageText()}")
