"""A model with its reactions replaced by a realization, before any file format is chosen."""
