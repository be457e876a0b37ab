"""Why a program has its value: the specifications' rules, applied one by one.

`desugaring` gives the core tree and `rules` evaluates it. `recording` listens to the rules and
keeps the derivation, `figure` writes it in the course's notation, `layout` fits it to a width,
and the `as_…` modules draw it.
"""

from cose212_interpreter.derivation.core_source import render_desugared
from cose212_interpreter.derivation.deriving import CannotDerive
from cose212_interpreter.derivation.oracle import evaluate_by_rules
from cose212_interpreter.derivation.rendering import render_derivation

__all__ = ["CannotDerive", "evaluate_by_rules", "render_derivation", "render_desugared"]
