"""A reduction in the format that was asked for."""

from cose212_interpreter.drawing.html_page import Locate
from cose212_interpreter.drawing.reduction.as_html import as_html
from cose212_interpreter.drawing.reduction.as_json import as_json
from cose212_interpreter.drawing.reduction.as_latex import as_latex
from cose212_interpreter.drawing.reduction.as_text import as_text
from cose212_interpreter.drawing.reduction.table import Table


def draw(
    table: Table,
    format: str,
    width: int,
    *,
    locate: Locate | None = None,
    standalone: bool = False,
    ascii_only: bool = False,
) -> str:
    match format:
        case "html":
            return as_html(table, locate)
        case "latex":
            return as_latex(table, standalone=standalone)
        case "json":
            return as_json(table)
    return as_text(table, width, ascii_only=ascii_only)
