"""Pictures of networks. Each is DOT text with every position fixed, which Graphviz renders."""
