"""Why a formula has no value that we can compute."""

from ..crn.limits import MAX_DIGITS, MAX_NESTING


class Fault(Exception):
    """An obstacle that does not yet know which reaction or rule it stops.

    `clause` finishes a sentence such as "Reaction v3 ...". A formula that cannot be read is stored
    as its fault, which is raised only if a rate needs that formula.
    """

    def __init__(self, kind: str, clause: str) -> None:
        super().__init__(clause)
        self.kind = kind
        self.clause = clause
        self.place = ""
        """The innermost definition that it arose in, such as `the rule for a`."""

    def __reduce__(self) -> tuple[object, ...]:
        return Fault, (self.kind, self.clause), vars(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fault) and (self.kind, self.clause) == (other.kind, other.clause)

    def __hash__(self) -> int:
        return hash((self.kind, self.clause))


def too_many_digits() -> Fault:
    return Fault("too-large", f"needs a number of more than {MAX_DIGITS:,} digits")


def too_deep() -> Fault:
    return Fault("too-large", f"nests formulas, rules and functions more than {MAX_NESTING:,} deep")


def division_by_zero() -> Fault:
    return Fault("division-by-zero", "divides by zero")
