"""A reduction as one self-contained page, in which the reader steps forward and back."""

import json
from html import escape

from cose212_interpreter.drawing.html_page import Locate, Markup, page, rule_name
from cose212_interpreter.drawing.reduction.table import Line, Table

_ASSETS = "reduction/steps"
_CONTROLS = """\
<button id="first" type="button">First</button>
<button id="back" type="button">← Back</button>
<button id="forward" type="button">Forward →</button>
<button id="last" type="button">Last</button>
<output id="progress"></output>"""
_GUIDE = """Click a line to go to it. Keys: <kbd>←</kbd> and <kbd>→</kbd> step, <kbd>Home</kbd> and
<kbd>End</kbd> go to the ends, <kbd>Esc</kbd> closes a definition."""


def as_html(table: Table, locate: Locate | None = None) -> str:
    """`locate` gives what a step posts to the editor."""
    markup = Markup(table.program.language)
    # As JSON it keeps every character, so that offsets hold. HTML would change its line ends.
    source = escape(json.dumps(table.program.text))
    body = [
        f'<pre id="source" aria-label="The program" data-text="{source}"></pre>',
        f'<div class="states"><table data-start="{table.start}">',
        *(_row(table, number, markup, locate) for number in range(len(table.lines))),
        "</table></div>",
        *(markup.remark(remark) for remark in table.remarks),
        *markup.where(table.definitions, {}),
    ]
    return page(table.title, "reduction", _CONTROLS, body, _GUIDE, _ASSETS, _ASSETS)


def _row(table: Table, number: int, markup: Markup, locate: Locate | None) -> str:
    line = table.lines[number]
    attributes = ' class="stuck"' if table.is_stuck and number == len(table.lines) - 1 else ""
    if line.source:
        attributes += f' data-start="{line.source.start}" data-end="{line.source.end}"'
        if place := locate and locate(line.source):
            attributes += f' data-source="{escape(place)}"'
    arrow = f"<td>{rule_name(line.rule)}</td><td>{'→' if number else ''}</td>"
    return f'<tr tabindex="-1"{attributes}><th>{number}</th>{arrow}{_state(line, markup)}</tr>'


def _state(line: Line, markup: Markup) -> str:
    before, in_hand, after = map(markup.formula, (line.before, line.in_hand, line.after))
    text = before + (f"<mark>{in_hand}</mark>" if line.source else in_hand) + after
    if line.stack is None:
        return f"<td>{text}</td>"
    return f"<td>⟨{text}</td><td>||</td><td>{markup.formula(line.stack)}⟩</td>"
