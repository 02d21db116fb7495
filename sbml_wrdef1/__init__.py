"""Exact weakly reversible, low-deficiency realizations of SBML models."""
