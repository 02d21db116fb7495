"""The fate of a run and the cycles of a model, found by integration."""
