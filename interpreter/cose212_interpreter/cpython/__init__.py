"""All that leans on the insides of CPython, or of the C library under it.

A limit in docs/running.md needs each piece, and a test of each fails if Python changes.
"""
