"""From Y_s and W to verdicts, realizations and reasons. Knows no SBML and does no I/O."""
