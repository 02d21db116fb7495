"""The JSON values that all sections share. docs/formats.md describes every key."""

import json
from collections.abc import Mapping
from typing import Any, TypeAlias

from flint import fmpq

from ...crn.complexes import Complex
from ...crn.results import Edge, Network, Reason
from .causes.wording import reason_text

SCHEMA = 1

Json: TypeAlias = dict[str, Any]


def as_json(value: object, indent: str = "") -> str:
    """Return JSON text with one line for each reaction, linkage class or row of a matrix."""
    inner = indent + "  "
    if isinstance(value, dict) and value and len(indent) < 4:
        items = [f"{json.dumps(key)}: {as_json(item, inner)}" for key, item in value.items()]
        return "{\n" + inner + f",\n{inner}".join(items) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        return "[\n" + inner + f",\n{inner}".join(map(json.dumps, value)) + f"\n{indent}]"
    return json.dumps(value)


def complex_json(complex: Complex) -> dict[str, str]:
    return {species: str(n) for species, n in complex}


def classes_json(network: Network) -> list[list[dict[str, str]]]:
    return [[complex_json(y) for y in members] for members in network.linkage_classes]


def edge_json(edge: Edge) -> Json:
    return {"reactant": complex_json(edge.source), "product": complex_json(edge.target)}


def reason_json(reason: Reason) -> Json:
    return {
        "kind": reason.kind,
        "message": reason_text(reason),
        "witness": exact_json(reason.certificate) or None,
        "for_all_values": reason.for_all_values,
    }


def exact_json(value: object) -> object:
    """Return a certificate as JSON. In a certificate a plain tuple is always a complex."""
    if isinstance(value, Edge):
        return edge_json(value)
    if isinstance(value, tuple):
        return complex_json(value)
    if isinstance(value, Mapping):
        return {key: exact_json(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [exact_json(entry) for entry in value]
    return str(value) if isinstance(value, fmpq) else value
