"""The commands of `cose212`, a module each, with `add_arguments` and `execute`."""
