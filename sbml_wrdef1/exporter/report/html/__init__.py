"""The report as a web page, and as parts of a notebook."""
