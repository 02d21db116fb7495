"""Exact arithmetic on formulas, within limits of size and work. Knows no SBML."""
