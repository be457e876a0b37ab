"""Patterns that miss values, and cases that no value reaches."""
