"""The programs in the strings of a Scala assignment. Start at `programs`."""
