"""The version of the package. Each stored format has a version of its own, beside its writer."""

__version__ = "0.3.0"
