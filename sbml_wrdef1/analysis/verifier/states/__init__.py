"""Proofs, in ball arithmetic on the unrounded formulas, of steady states and their stability."""
