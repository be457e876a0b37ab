"""Readers of the files that hold programs: Markdown pages and Scala assignments."""
