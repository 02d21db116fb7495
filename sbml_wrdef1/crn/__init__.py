"""Exact values that the importer, the analysis and the exporter pass to each other."""
