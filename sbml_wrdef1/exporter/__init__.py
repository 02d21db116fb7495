"""From results to SBML, Antimony, annotations, drawings, HTML, JSON and text."""
