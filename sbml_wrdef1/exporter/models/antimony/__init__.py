"""Writing Antimony, for Tellurium."""
