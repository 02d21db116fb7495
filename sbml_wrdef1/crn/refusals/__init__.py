"""The errors that the analysis raises. Each function takes the data and words the error."""
