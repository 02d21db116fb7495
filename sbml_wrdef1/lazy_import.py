"""The package loads its public names at first use, so the command can catch Ctrl-C at once."""

from importlib import import_module


def __dir__() -> list[str]:
    return list(import_module(__package__).__all__)


def __getattr__(name: str) -> object:
    if name not in __dir__():
        raise AttributeError(f"module {__package__!r} has no attribute {name!r}")
    return getattr(import_module(".public", __package__), name)
