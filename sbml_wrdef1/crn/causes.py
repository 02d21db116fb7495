"""What the analysis has to say about a result, as data for the exporter to put into words."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True, init=False)
class Cause:
    """The name of a function in `exporter/report/causes`, and the values that it words."""

    name: str
    fields: Mapping[str, object]

    def __init__(self, name: str, /, **fields: object) -> None:
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "fields", fields)
