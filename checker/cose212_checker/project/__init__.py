"""What the disk says of a file: its configuration, its type and its encoding."""
