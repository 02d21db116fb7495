"""COPASI's functions and references that its export to SBML would change or drop in silence.

Before the export, each is put in terms that survive it, or refused by name. Seen with COPASI 4.49.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from lxml import etree
from lxml.etree import _Element as Element

from ...crn.errors import InputError
from ...crn.notation import show_some
from ..document import local_name
from .xml_parsing import MATHML

_TOKEN = re.compile(
    r"""<(?P<object>CN=(?:\\.|[^>\\])*+)>|"(?:\\.|[^"\\])*+"|(?P<word>[^\W\d]\w*+)(?P<call>\s*\()?|%"""
)
_EXPORTED = {
    *("Time", "Quantity Conversion Factor", "Flux", "Rate", "ParticleNumber"),
    *("Value", "Volume", "Concentration", "InitialValue", "InitialVolume", "InitialConcentration"),
}
"""The references that the export keeps as they are."""
_PER_PARTICLE = {
    "ParticleFlux": ("Flux", ""),
    "ParticleNumberRate": ("Rate", "Volume"),
    "InitialParticleNumber": ("InitialConcentration", "InitialVolume"),
}
"""For each reference in particles: that in the model's units, and the volume to multiply it by."""
_RANDOM = ("uniform", "normal", "gamma", "poisson")
_NEW_IN_VERSION_2 = ("mod", "quot", "implies", "rateof")
_SIGN = "sign_of_a_number"
_WHOLE_MARK = "987654321"
"""`a % b` is exported like `a mod b`, though COPASI first cuts both to whole numbers. So it goes
through the export as `a % MARK % b`."""


@dataclass
class Export:
    """What the export of one file needs, and what is left to do after it."""

    start: str
    """The model's initial time."""
    version: int = 1
    """The version of SBML Level 3."""
    has_sign: bool = False
    left_out: list[str] = field(default_factory=list)

    @property
    def is_late(self) -> bool:
        return float(self.start) != 0

    def assumptions(self) -> Iterator[str]:
        if self.is_late:
            yield f"The model starts at time {self.start}, and times are counted from there."
        if self.left_out:
            outputs = show_some(self.left_out)
            yield f"Outputs that SBML cannot express, and that nothing reads, are NaN: {outputs}."


class _Inexpressible(Exception):
    """Its text finishes a sentence about the formula that has no counterpart in SBML."""


def prepare(root: Element, model: Element, label: str) -> Export:
    """Rewrite the formulas of a COPASI file. Raises `InputError` for one that cannot be read."""
    state = (model.findtext("{*}InitialState") or "").split()
    export = Export(_number(state[0] if state else "", "0"))
    formulas = [e for e in root.iter("{*}*") if local_name(e).endswith("Expression") and e.text]
    for formula in formulas:
        owner = formula.getparent()
        assert owner is not None
        if local_name(formula) == "NoiseExpression":  # Only a stochastic run reads it.
            continue
        is_event = next(formula.iterancestors("{*}Event"), None) is not None
        try:
            rewritten = partial(_rewritten, model=model, export=export, is_event=is_event)
            formula.text = _TOKEN.sub(rewritten, formula.text or "")
        except _Inexpressible as cause:
            name = owner.get("name", "an event")
            if _is_needed(owner, formulas, model):
                raise InputError(
                    f"{label} cannot be read: the formula of {name:.80} {cause}. "
                    "Replace that in COPASI."
                ) from None
            formula.text = "nan"
            export.left_out += [name] if local_name(owner) == "ModelValue" else []
    if export.has_sign:
        _add_sign(root)
    return export


def _number(text: str, default: str) -> str:
    return text if re.fullmatch(r"-?\d+\.?\d*([eE][-+]?\d+)?", text) else default


def _rewritten(token: re.Match[str], model: Element, export: Export, is_event: bool) -> str:
    if token["object"]:
        return _reference(token["object"], model, export)
    word = (token["word"] or "").lower()
    if token[0] == "%" or word in _NEW_IN_VERSION_2:
        export.version = 2
    if token[0] == "%":
        return f"%{_WHOLE_MARK}%"
    if token["call"] and word == "sign":
        export.has_sign = True
        return f"{_SIGN}("
    if token["call"] and word == "not":  # COPASI 4.49 crashes on not(test).
        return "!("
    # An event is an obstacle or is left out, so its random numbers reach no answer.
    if token["call"] and word in _RANDOM and not is_event:
        raise _Inexpressible(f"draws a random number with {word}, so the rates are random")
    return token[0]


def _reference(name: str, model: Element, export: Export) -> str:
    owner, _, kind = name.rpartition(",Reference=")
    steps = re.findall(r"(?:\\.|[^,\\])+", owner)
    if kind == "Avogadro Constant":  # The export puts SBML's older value in its place.
        return _number(model.get("avogadroConstant", ""), "6.02214076e23")
    if len(steps) == 2 and kind in ("Initial Time", "Rate"):
        return "1" if kind == "Rate" else f"({export.start})"
    if kind in _PER_PARTICLE:
        own, volume = _PER_PARTICLE[kind]
        factors = [(steps, own), (steps[:2], "Quantity Conversion Factor"), (steps[:3], volume)]
        names = [f"{','.join(path)},Reference={what}" for path, what in factors if what]
        return f"({'*'.join(_reference(each, model, export) for each in names)})"
    if not owner or kind not in _EXPORTED or not steps[1:] or not steps[1].startswith("Model="):
        raise _Inexpressible(f"reads {kind.rpartition('=')[2]:.80}, which SBML cannot express")
    if kind == "Rate":
        export.version = 2
    return f"<{name}>"


def _is_needed(owner: Element, formulas: list[Element], model: Element) -> bool:
    """Tell whether this is anything but a function or a computed output that nothing reads."""
    kind, name = local_name(owner), owner.get("name", "")
    if kind != "Function" and (kind, owner.get("simulationType")) != ("ModelValue", "assignment"):
        return True
    users = model.iter("{*}SourceParameter", "{*}KineticLaw")
    if any(owner.get("key") in (user.get("reference"), user.get("function")) for user in users):
        return True
    mention = name if kind == "Function" else f"Values[{name}]"
    return any(mention.replace("\\", "") in (f.text or "").replace("\\", "") for f in formulas)


def _add_sign(root: Element) -> None:
    prefix = str(root.tag).removesuffix("COPASI")
    if (functions := root.find("{*}ListOfFunctions")) is None:
        root.insert(0, functions := etree.Element(f"{prefix}ListOfFunctions"))
    about = {"key": "Function_sign", "name": _SIGN, "type": "UserDefined"}
    functions.insert(0, function := etree.Element(f"{prefix}Function", about))
    function.set("reversible", "unspecified")
    etree.SubElement(function, f"{prefix}Expression").text = "if(x gt 0,1,if(x lt 0,-1,0))"
    listing = etree.SubElement(function, f"{prefix}ListOfParameterDescriptions")
    argument = {"key": "FunctionParameter_sign", "name": "x", "order": "0", "role": "variable"}
    etree.SubElement(listing, f"{prefix}ParameterDescription", argument)


def finish(sbml: Element, export: Export) -> None:
    """Give the exported model COPASI's `%`, and its initial time."""
    for mark in list(sbml.iter(f"{{{MATHML}}}cn")):
        inner = mark.getparent()
        assert inner is not None
        if (mark.text or "").strip() == _WHOLE_MARK and local_name(inner[0]) == "rem":
            outer = inner.getparent()
            assert outer is not None
            outer.replace(inner, inner[1])
            for operand in outer[1:]:
                _apply_to(operand, "quotient", "1")
    if export.is_late:
        for symbol in list(sbml.iter(f"{{{MATHML}}}csymbol")):
            if symbol.get("definitionURL", "").endswith("/time"):
                _apply_to(symbol, "plus", export.start)


def _apply_to(operand: Element, operator: str, number: str) -> None:
    """Put `operator(operand, number)` in the operand's place."""
    parent, application = operand.getparent(), etree.Element(f"{{{MATHML}}}apply")
    assert parent is not None
    parent.replace(operand, application)
    etree.SubElement(application, f"{{{MATHML}}}{operator}")
    application.append(operand)
    etree.SubElement(application, f"{{{MATHML}}}cn").text = number
