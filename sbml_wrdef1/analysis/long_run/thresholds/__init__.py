"""When an absent set of species can invade: the basic reproduction number."""
