"""Guesses at the slip behind a failure, from the look of the code around it."""
