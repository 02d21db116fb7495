"""XPPAUT's `.ode` files, read as XPPAUT 6.11 reads them.

`lines` gives the statements with arrays written out, `declarations` sorts them, `formulas` reads
their right-hand sides, and `model` puts the model together.
"""
