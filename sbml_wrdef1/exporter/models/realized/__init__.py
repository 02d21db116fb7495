"""The content of a realized model, which `exporter.sbml` and `exporter.antimony` write out."""
