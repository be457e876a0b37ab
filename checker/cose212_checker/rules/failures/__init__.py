"""Runs that fail or do not end, and code that would fail if it ran."""
