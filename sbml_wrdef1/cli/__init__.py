"""The command: arguments and terminal output only."""

import sys


def main() -> None:
    try:
        from .running import run  # Loading takes most of a small run, and may be interrupted too.

        run()
    except KeyboardInterrupt:
        sys.exit(130)
