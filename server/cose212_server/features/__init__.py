"""What a user sees. The modules that `session` imports run in a worker, and speak in offsets.
They import neither pygls nor lsprotocol, which are slow to load."""
