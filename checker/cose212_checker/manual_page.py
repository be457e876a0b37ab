"""A code's manual as plain text, for the terminal and the editors."""

import textwrap
from collections.abc import Callable

from cose212_checker.explanations import EXPLANATIONS, abbreviate
from cose212_checker.finding import SEVERITIES
from cose212_parser.languages import LANGUAGES

WIDTH = 80


def manual_page(
    code: str, width: int = WIDTH, paint: Callable[[str, str], str] = lambda role, text: text
) -> str:
    explanation, severity = EXPLANATIONS[code], SEVERITIES[code]
    lines = [f"{paint('strong', code)} ({paint(severity, severity)})", ""]
    for line in f"{explanation.summary}\n\n{explanation.details}".split("\n"):
        indent = "  " if line.startswith("- ") else ""
        lines.append(textwrap.fill(line, width, subsequent_indent=indent, break_on_hyphens=False))
    language = LANGUAGES[explanation.language].name
    for role, title, example in (
        ("bad", f"Wrong, in {language}:", explanation.wrong),
        ("good", "Right:", explanation.right),
    ):
        lines += ["", paint(role, title), "", textwrap.indent(abbreviate(example), "    ")]
    return "\n".join(lines)
