"""What signs alone prove: no positive steady state, at most one, or a robust variable."""
