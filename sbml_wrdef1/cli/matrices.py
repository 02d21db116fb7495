"""The commands `matrices` and `cone`."""

from typing import Unpack

from ..api import matrices as api
from ..api.inputs import Options
from . import options as shared
from .terminal import show_result


@shared.model_command
@shared.json
@shared.reading
def matrices(model: str, json: bool, **options: Unpack[Options]) -> None:
    """Show the exact Y_s and W of dx/dt = W x^Y."""
    show_result(api.matrices(model, **options), json)


@shared.model_command
@shared.json
@shared.reading
@shared.limits
def cone(model: str, json: bool, **options: Unpack[Options]) -> None:
    """List the extreme rays of the non-negative kernel of W. This needs pycddlib."""
    show_result(api.cone(model, **options), json)
