"""How large an input may be. See docs/limits.md."""

MAX_BYTES = 200 * 10**6
"""The largest size of a model, once unpacked."""

MAX_NESTING = 1_000
"""The deepest nesting of XML, and of a formula once its rules and functions are followed."""

MAX_TERMS = 1_000_000
"""The most terms that the expanded equations may have."""

MAX_DIGITS = 4_000
"""The most digits that a numerator or a denominator may have."""

MAX_FORMULA_SIZE = 50_000
"""The most ids, with repeats, in all formulas for the steady states together."""

MAX_FORMULA_TERMS = 200
"""The most terms of an equation that is solved. A longer formula would tell a reader nothing."""
