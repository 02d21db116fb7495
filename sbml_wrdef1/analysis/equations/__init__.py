"""Exact views of the equations: positive terms, cleared denominators, linear elimination."""
