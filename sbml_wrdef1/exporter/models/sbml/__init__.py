"""A realized model as SBML, of Level 2 or 3."""
