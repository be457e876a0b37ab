"""The process that runs users' programs. It imports neither pygls nor lsprotocol, which are slow
to load, and speaks in offsets of the file's text."""
