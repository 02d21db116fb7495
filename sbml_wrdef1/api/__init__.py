"""The functions that users call. They join the importer, the analysis and the exporter."""
