"""What signs alone prove: no positive steady state, at most one, or a robust variable."""

from .claims import decide_uniqueness
from .proof_file import smt_lib

__all__ = ["decide_uniqueness", "smt_lib"]
