"""The streams of the process: colour, safe text, progress, Ctrl-C and clean exits."""
