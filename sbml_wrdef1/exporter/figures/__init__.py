"""Pictures of networks, and bifurcation diagrams."""
