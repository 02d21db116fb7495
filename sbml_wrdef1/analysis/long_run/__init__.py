"""What a model does in the long run: its fate, persistence, thresholds and cycles."""
