"""The diagnostics: a module or a folder for each code or family of codes. Start at `registry`."""
