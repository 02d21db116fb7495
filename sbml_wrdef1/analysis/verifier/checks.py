"""Checks of every yes and every no. They share no code with the searches, only value types."""

from ...crn.errors import VerificationError


def require(condition: object, claim: str) -> None:
    if not condition:
        raise VerificationError(
            f"The verifier rejected a result, so it is not shown: it is false that {claim}. "
            "This is a fault in sbml-wrdef1. Please report it, with the model."
        )
