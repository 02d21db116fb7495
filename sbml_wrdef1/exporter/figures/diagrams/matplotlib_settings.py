"""Drawing with matplotlib, without reading the user's settings or changing them."""

import os
import sys
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

from ....crn.process_state import own_settings


@own_settings()
def import_matplotlib() -> None:
    """Import matplotlib, even if `MPLBACKEND` names a backend that is not installed.

    Jupyter sets that variable for every program that it starts, and matplotlib's import fails
    on it. We draw without a backend, so it is only passed on for the user's own plots.
    """
    if "matplotlib" in sys.modules or not (backend := os.environ.get("MPLBACKEND")):
        return
    del os.environ["MPLBACKEND"]
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = backend


@contextmanager
def settings_in_this_thread(settings: Mapping[str, object]) -> Iterator[None]:
    """Let this thread see matplotlib's defaults with these settings, and the others their own.

    `matplotlib.rc_context` would write to `rcParams`, which all threads share. Here its content
    stays as it is, and only this thread's reads are diverted, through `RcParams._get`, which
    matplotlib documents as stable.
    """
    from matplotlib import RcParams, rcParams, rcParamsDefault

    ours = dict(dict.items(rcParamsDefault)) | dict(RcParams(settings))
    del ours["backend"]
    thread = threading.get_ident()

    class Diverted(RcParams):
        def _get(self, key: Any) -> Any:
            if self is rcParams and threading.get_ident() == thread and key in ours:
                return ours[key]
            return super()._get(key)

    with own_settings():
        before, rcParams.__class__ = type(rcParams), Diverted
        try:
            yield
        finally:
            rcParams.__class__ = before
