"""Networks, equations and matrices in LaTeX, for papers. It is ASCII, and needs only amsmath."""
