"""The words for each `Cause` that the analysis returns, in one module for each question."""
