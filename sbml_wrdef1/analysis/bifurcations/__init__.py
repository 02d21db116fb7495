"""Bifurcation diagrams: how the steady states change with a parameter."""
