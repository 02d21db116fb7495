"""The words and the JSON for what a model does in the long run."""
