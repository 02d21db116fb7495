"""A model's own file at the values of a witness, with a note that lists the changes."""
