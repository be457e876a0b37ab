"""Tree to value."""

from cose212_interpreter.outcome import Outcome
from cose212_interpreter.running import run

__all__ = ["Outcome", "run"]
