"""The search for each further kind of realization. docs/realizations.md has the methods."""
