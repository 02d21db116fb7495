"""Naming the files that people mistake for SBML, with what to do about each."""

import re

from ...crn.errors import InputError

_HTML = (
    "an HTML page, not SBML. A failed download often leaves one: download the model's file again."
)

# By the name of the root element, in lower case.
_XML = {
    **dict.fromkeys(["html", "head", "body", "title", "meta", "script", "div", "h1"], _HTML),
    "copasi": "a COPASI file, where SBML is needed. In COPASI, choose File > Export SBML.",
    "sedml": (
        "a SED-ML file, which describes a simulation, not a model. "
        "Give the SBML file that its <model> element names as its source."
    ),
    "omexmanifest": "the manifest of a COMBINE archive. Give the archive, or an SBML file from it.",
    "sbgn": "an SBGN-ML diagram, which has no equations. Give the model as SBML.",
    "vcml": "a Virtual Cell file, not SBML. Export the application from Virtual Cell as SBML.",
    "rdf": "RDF, such as BioPAX or an archive's metadata, not SBML. Give the model as SBML.",
}
_CELLML = "a CellML model, not SBML. Convert it to SBML with a CellML tool first."

_FROM_BIONETGEN = "In BioNetGen, run generate_network() and then writeSBML(), and give that file."
_BNGL = f"a BioNetGen model, not SBML. {_FROM_BIONETGEN}"

# By how the file begins.
_OTHER = {
    rb"%PDF-": "a PDF document, not a model. Give the model as SBML or Antimony.",
    rb"MATLAB \d": "a MATLAB data file. Export the model from MATLAB as SBML.",
    rb"version https://git-lfs": "a Git LFS pointer, not the model itself. Run git lfs pull.",
    rb"(?:\s*+(?:#|version\b|setOption\b)[^\n]*+)*+\s*+begin +(?:model|param|molecule|comp)": _BNGL,
    rb"\s*+(?:\{|\[(?!\w+\]['( =]))": "JSON or the like, not a model. Export the model as SBML.",
    rb"(?s).{257}ustar": "a tar archive. Unpack it, and give one of its models or scan them all.",
    rb"[^\0]{0,2000}\0": "a binary file, not SBML or Antimony.",
}

_RETYPE = "Give its reactions or equations as text, such as A + B -> C, k or dx/dt = 1 - x."

# By what only that language has, in text that we could not read.
_LANGUAGES = {
    rb"@reaction_network|@network_component|using +Catalyst": (
        "a Catalyst model, in Julia. Give its reactions as text, with each constant after its "
        "reaction: k, A + B --> C becomes A + B --> C, k."
    ),
    rb"using +(ModelingToolkit|OrdinaryDiffEq|DifferentialEq)": f"Julia code. {_RETYPE}",
    rb"(from|import) +pysb\b": "a PySB model. Run python -m pysb.export MODEL.py sbml > MODEL.xml.",
    rb"(from|import) +tellurium\b": (
        "a Tellurium script. Give only the Antimony text in it, or write the model with "
        "r.exportToSBML('MODEL.xml')."
    ),
    rb"(?m)\$pool\b|^(FIX|Modelname|Species_In_Conc):|^\w+(@\w+)?: *\r?\n[^\n]* [>=] .*\n.*\*": (
        "a PySCeS model. In PySCeS, run pysces.interface.writeMod2SBML(model), and give that file."
    ),
    rb"(?m)^ *begin +(reaction rules|seed species|reactions)\b": _BNGL,
    rb"(?m)^%(agent|init|var):": "a Kappa model. Write its network as SBML with KaDE.",
    rb"!!SBtab": "an SBtab table. Convert it to SBML with SBtab's own converter.",
    rb"(?m)^ *function +[\w\[\], ]+= *\w+ *\(|\bsbiomodel\(": (
        "MATLAB code. From SimBiology, run sbmlexport(model). "
        "Otherwise, give its equations as text, such as dx/dt = 1 - x."
    ),
    rb"<- *function *\(|library\(deSolve": f"R code. {_RETYPE}",
    rb"(?m)^(def \w+\(.*:|import \w+|from [\w.]+ import )": f"Python code. {_RETYPE}",
    rb"(?mi)^ *(STARTTIME|STOPTIME) *=": f"a Berkeley Madonna model. {_RETYPE}",
    rb"(?m)^ *(NEURON|DERIVATIVE \w+) *\{": f"an NMODL file. {_RETYPE}",
    rb"(?mi)^targets *, *factors": "a Boolean network, which has no differential equations.",
}


def refuse_foreign_xml(opening: bytes, label: str) -> None:
    """Raise if the first tag is not that of SBML. Web pages are seldom well-formed past it."""
    start = opening.decode(errors="replace").lower()
    tag = re.match(r"<(?:!doctype\s+)?(?:[\w.-]+:)?([\w.-]+)", start)
    if tag and tag[1] == "sbml" and re.search(rb"<ListOf(Parameters|MoleculeTypes)\b", opening):
        raise InputError(
            f"{label} is BioNetGen's own XML, from writeXML(), which is not SBML in spite of its "
            f"first tag. {_FROM_BIONETGEN}"
        )
    if tag is None or tag[1] == "sbml":
        return
    if tag[1] == "model" and "cellml" in start:
        raise InputError(f"{label} is {_CELLML}")
    other = f"XML, but not SBML: it begins with <{tag[1]}>, not with <sbml>."
    raise InputError(f"{label} is {_XML.get(tag[1], other)}")


def refuse_foreign_data(content: bytes, label: str) -> None:
    """Raise `InputError` if the content begins like a known format that is no model."""
    for start, description in _OTHER.items():
        if re.match(start, content):
            raise InputError(f"{label} is {description}")


def refuse_foreign_text(content: bytes, label: str) -> None:
    """Raise `InputError` if text that could not be read is in another tool's language."""
    for mark, description in _LANGUAGES.items():
        if re.search(mark, content[:100_000]):
            raise InputError(f"{label} is {description}") from None
