"""Which files the paths on a command line stand for."""
