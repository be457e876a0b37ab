"""`cose212 explain`: what a code means, with a wrong and a right example."""

import sys
from argparse import ArgumentParser, Namespace
from difflib import get_close_matches

from cose212_checker.manual_page import WIDTH, manual_page
from cose212_checker.rules.registry import RULES
from cose212_cli.terminal.console import FINE, CommandError, Style
from cose212_parser.problems import quote


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "code", metavar="CODE", nargs="?", help="such as free-identifier; without one, list them"
    )


def execute(arguments: Namespace) -> int:
    style = Style(sys.stdout)
    if arguments.code is None:
        width = max(len(code) for code in RULES)
        for code, explanation in RULES.items():
            print(f"{style.paint(RULES[code].severity, code.ljust(width))}  {explanation.summary}")
    else:
        width = min(style.width or WIDTH, WIDTH)
        print(manual_page(_code_named(arguments.code), width, style.paint))
    return FINE


def _code_named(word: str) -> str:
    """The course's name for an error, such as `free identifier`, will do too."""
    code = "-".join(word.lower().replace("_", " ").split())
    if code in RULES:
        return code
    near = get_close_matches(code, RULES, n=1)
    guess = f" Did you mean `{near[0]}`?" if near else ""
    raise CommandError(f"unknown code {quote(word)}.{guess} `cose212 explain` lists the codes.")
