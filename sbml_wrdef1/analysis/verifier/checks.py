"""The one way in which the verifier rejects a result."""

from ...crn.errors import VerificationError


def require(condition: object, claim: str) -> None:
    """Raise `VerificationError`, naming the claim, unless the condition holds."""
    if not condition:
        raise VerificationError(
            f"The verifier rejected a result, so it is not shown: it is false that {claim}. "
            "This is a fault in sbml-wrdef1. Please report it, with the model."
        )
