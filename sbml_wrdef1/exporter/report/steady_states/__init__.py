"""The answer about steady states in words, tables and JSON, for `analyze` and `steady-states`."""
