"""Every error that the package raises on purpose. Each message names the cause and the way out."""

from .spelling import in_python


class Error(Exception):
    """The base of every error that this package raises on purpose.

    Attributes
    ----------
    exit_status : int
        What the command exits with: 1 for a proven no, 2 for wrong input, and 3 for a model
        outside the theory or a question that is not decided.
    """

    exit_status = 2

    _request: tuple[str, ...] = ()
    """The options with which the command that failed is known to work, if there are any."""

    @property
    def _message(self) -> str:
        """The message as it was raised, with advice in the command's spelling."""
        first = self.args[0] if self.args else None
        return first if isinstance(first, str) else super().__str__()

    def __str__(self) -> str:
        return in_python(self._message)


class InputError(Error):
    """A file cannot be read or written, an argument is wrong, or an extra is not installed."""


class NoRealizationError(Error):
    """It is proven that the model has no realization of the kind asked for."""

    exit_status = 1


class NoWitnessError(Error):
    """It is proven that no parameter values give the model several positive steady states."""

    exit_status = 1


class UnsupportedError(Error):
    """The model is outside the theory, or the output format cannot carry the result."""

    exit_status = 3


class LimitError(Error):
    """A limit of time or size was reached. The question is not decided."""

    exit_status = 3


class VerificationError(Error):
    """The verifier rejected a result of the search, which is therefore not shown."""

    exit_status = 3
