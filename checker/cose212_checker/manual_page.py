"""A code's manual as plain text, for the terminal and the editors."""

import re
import textwrap
from collections.abc import Callable

from cose212_checker.rules.registry import RULES
from cose212_parser.languages import LANGUAGES

WIDTH = 80


def abbreviate(example: str) -> str:
    """An example as it is shown, with a count in place of a very long run of brackets."""
    long_run = re.compile(r"([()])\1{80,}")
    return long_run.sub(lambda run: f"{run[1] * 3} …{len(run[0]):,} in all… {run[1] * 3}", example)


def manual_page(
    code: str, width: int = WIDTH, paint: Callable[[str, str], str] = lambda role, text: text
) -> str:
    rule = RULES[code]
    lines = [f"{paint('strong', code)} ({paint(rule.severity, rule.severity)})", ""]
    for line in f"{rule.summary}\n\n{rule.details}".split("\n"):
        indent = "  " if line.startswith("- ") else ""
        lines.append(textwrap.fill(line, width, subsequent_indent=indent, break_on_hyphens=False))
    language = LANGUAGES[rule.language].name
    for role, title, example in (
        ("bad", f"Wrong, in {language}:", rule.wrong),
        ("good", "Right:", rule.right),
    ):
        lines += ["", paint(role, title), "", textwrap.indent(abbreviate(example), "    ")]
    return "\n".join(lines)
