"""Text to tree. Any text gives a tree, its comments and a list of errors."""

from cose212_parser.parsing import parse
from cose212_parser.program import Program

__all__ = ["Program", "parse"]
__version__ = "0.1.0"
