"""A bifurcation diagram as a picture, a table and a summary. Only pictures load matplotlib."""
