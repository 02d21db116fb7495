"""Findings stored in someone else's SBML file. docs/annotation.md describes the format."""
