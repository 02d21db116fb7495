"""Pictures of the run from the initial values: its time course and its orbit."""
