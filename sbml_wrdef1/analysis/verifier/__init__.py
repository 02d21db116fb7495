"""Checks of every yes and every no. They share no code with the searches, only value types."""
