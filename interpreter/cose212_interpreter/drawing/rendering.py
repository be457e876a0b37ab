"""What an editor asks for."""

from collections.abc import Collection
from typing import Literal

from cose212_interpreter.drawing.as_html import as_html
from cose212_interpreter.drawing.as_latex import as_latex
from cose212_interpreter.drawing.as_text import as_text
from cose212_interpreter.drawing.figure import figure_of
from cose212_interpreter.drawing.html_page import Locate
from cose212_interpreter.drawing.reduction.formats import draw
from cose212_interpreter.drawing.reduction.table import table_of
from cose212_interpreter.outcome import Limits
from cose212_interpreter.semantics.derivation import Derivation, derive
from cose212_interpreter.semantics.proof_tree import Path
from cose212_interpreter.semantics.typing_derivation import TypingDerivation, derive_type
from cose212_parser.languages import Mode
from cose212_parser.program import Program
from cose212_parser.tree import Node

_SECONDS = 10
_PANEL_WIDTH = 60
_REDUCTION_WIDTHS = {"text": 80, "html": 80, "latex": 110}


def render_derivation(
    program: Program,
    scoping: Mode,
    format: Literal["text", "html", "latex"],
    *,
    typing: bool = False,
    focus: Node | None = None,
    locate: Locate | None = None,
    unfolded: Collection[Path] = (),
    limits: Limits = Limits(),  # noqa: B008
) -> str:
    """The derivation of the program, or of `focus` in the environment where the run first
    reaches it. `locate` is given nodes of the desugared tree, which have spans of the source.
    `unfolded` has the cuts that the reader has opened. LaTeX comes as a whole document.
    A language without big steps gets its reduction.

    The rules are slow and the user is waiting, so there is always a limit on time.
    """
    limits = limits._replace(seconds=limits.seconds or _SECONDS)
    if not program.language.has_big_steps and not typing:
        width = _REDUCTION_WIDTHS[format]
        table = table_of(program, limits, width, focus=focus)
        return draw(table, format, width, locate=locate, standalone=True)
    derivation: Derivation | TypingDerivation
    if typing:
        derivation = derive_type(program, limits, focus=focus, unfolded=unfolded)
    else:
        derivation = derive(program, scoping, limits, focus=focus, unfolded=unfolded)
    figure = figure_of(derivation, in_panel=format != "text")
    if format == "latex":
        return as_latex(figure, standalone=True)
    return as_html(figure, _PANEL_WIDTH, locate) if format == "html" else as_text(figure)
