"""Runs the code that `compiler` writes, and watches it."""
