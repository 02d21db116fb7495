"""The command: arguments and terminal output only."""

import gc
import os
import sys

from ..crn.errors import Error
from .terminal import complain


def main() -> None:
    # Exact values hold no cycles, and looking for them takes a third of the time on a large model.
    gc.set_threshold(1_000_000)
    try:
        from .commands import app

        app(prog_name="sbml-wrdef1")
    except Error as error:
        complain(str(error))
        sys.exit(error.exit_status)
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:  # Python would exit with 1, which here means a proven no.
        if os.environ.get("SBML_WRDEF1_DEBUG"):
            raise
        complain(
            "Not decided: out of memory."
            if isinstance(error, MemoryError)
            else f"Not decided: sbml-wrdef1 has a fault ({type(error).__name__}: {error}). "
            "Please report it with the model. SBML_WRDEF1_DEBUG=1 shows where it is."
        )
        sys.exit(3)
