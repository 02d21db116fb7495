"""The exact number of positive steady states, by elimination and real root isolation."""
