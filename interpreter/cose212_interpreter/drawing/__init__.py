"""Derivations as text, HTML, LaTeX and JSON.

`figure` writes one in the course's notation, `layout` fits it to a width, and the `as_…` modules
draw it. `reduction` does the same for small steps.
"""
