"""`load`: read a model once, to ask about it many times."""

import os
from collections.abc import Mapping

from ..crn.process_state import own_settings
from ..importer.sources import is_lines
from .inputs import LoadedModel, ModelSource, Options, declare, fetched


@own_settings()
def load(model: ModelSource, *, entry: str | None = None, condition: str | None = None) -> object:
    """Read a model once. Every function takes the result in its place, with any other options.

    Parameters
    ----------
    model : path, str or object
        As for `steady_states`. Later changes to the file or the object have no effect.
    entry, condition : str, optional
        Which model of a COMBINE archive to read, and which condition of a PEtab problem.

    Returns
    -------
    object
        It stands for the model, and can be pickled.

    Raises
    ------
    InputError
        If the model cannot be read.

    Examples
    --------
    >>> model = load("x' = k - x; k = 1; x = 0")
    >>> results = [steady_states(model, values={"k": k}, capacity=False) for k in (2, 3)]
    >>> [result.states[0].amounts for result in results]
    [{'x': 2.0}, {'x': 3.0}]
    """
    if isinstance(model, LoadedModel):
        return model
    source = model._as_source() if hasattr(model, "_as_source") else model
    if not isinstance(source, Mapping | list | tuple) or is_lines(source):
        source = fetched(source, Options(entry=entry, condition=condition))
    path = os.path.abspath(model) if isinstance(model, str | os.PathLike) else None  # noqa: PTH100
    return LoadedModel(source, declare(source, {}), path)
