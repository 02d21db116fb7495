"""Realizations by network translation (Johnston 2014). Start at `by_kind.py`."""
