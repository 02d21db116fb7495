"""Model files: realized models, annotations and witnesses, as SBML or Antimony."""
