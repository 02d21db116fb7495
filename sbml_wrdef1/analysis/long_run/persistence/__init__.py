"""Whether every positive run stays bounded, keeps all its species, and ends at one state."""
