"""Reading a model in any format into its network, its equations and their obstacles."""
