"""Reductions, a state a line. `table` writes one in the course's notation, and the rest draw it."""
