"""The command: arguments and terminal output only."""

from .entry_point import main as main
