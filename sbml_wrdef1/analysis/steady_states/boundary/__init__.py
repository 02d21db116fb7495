"""Steady states with zeros: on which faces they can lie, and how many each face can hold."""
