"""A model's equations in floats, and methods for them. These propose, and never prove."""
