"""The search for parameter values at which a model has several positive steady states."""
