"""The one writer of SBML. The importer needs it for typed text, and the exporter for results."""
