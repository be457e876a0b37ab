"""Reading a file, and saving or printing a change to it."""
