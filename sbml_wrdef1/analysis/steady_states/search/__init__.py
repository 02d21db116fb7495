"""The steady states in a model's own class: floats propose them, and balls prove them."""
