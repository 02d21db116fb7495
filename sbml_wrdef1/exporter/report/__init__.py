"""Reports for people and programs: as text, JSON, a web page and LaTeX."""
