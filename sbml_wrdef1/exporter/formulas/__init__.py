"""Formulas in the notations that we write."""
