"""The content of a realized model, which is then written as SBML or Antimony."""
