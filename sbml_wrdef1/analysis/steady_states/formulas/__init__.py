"""The positive steady states as formulas, by solving for one variable after another."""
