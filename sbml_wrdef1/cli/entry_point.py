"""Where the command starts. It imports next to nothing until Ctrl-C can be caught."""

import gc
import os
import sys


def main() -> None:
    """Run the command on the arguments of this process, and exit with its status."""
    # Exact values hold no cycles, so looking for garbage among them is wasted time.
    gc.set_threshold(1_000_000)
    # The matrices are small, so NumPy's threads would cost more than they save.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    try:
        from .running import run  # Loading takes most of a small run, and may be interrupted too.

        run()
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        gc.freeze()  # This spares the search for garbage at exit.
