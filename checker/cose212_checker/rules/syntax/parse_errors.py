"""The errors that the parser finds."""

import re
from bisect import bisect_left, bisect_right

from cose212_checker.finding import Finding, finding_of
from cose212_checker.rules.context import Context
from cose212_checker.rules.rule import Rule
from cose212_parser.limits import MAX_FILE_BYTES, MAX_NESTING
from cose212_parser.problems import Fix, quote
from cose212_parser.tree import Fun, Name, PHole

_PLACEHOLDER = re.compile(r"\b_\b(?=\)| =>)")
_USES_TRIED = 20
_NAMES_OFFERED = 3
_TOO_DEEP = MAX_NESTING + 100


def check_syntax(context: Context) -> list[Finding]:
    """An error whose fix fills `()` with `_` first offers the unbound names: in `def f() = n + 1`,
    `n` is the parameter that was left out."""
    errors, text = [finding_of(error) for error in context.syntax_errors], context.text
    for function in context.every(Fun):
        hole = function.parameters[0]
        if not isinstance(hole, PHole) or text[hole.start - 1 : hole.start] != "(":
            continue
        index = bisect_right(errors, hole.start, key=lambda error: error.start) - 1
        fixes = errors[index].fixes if index >= 0 else ()
        if not fixes or not _PLACEHOLDER.search((edit := fixes[0].edits[0]).text):
            continue
        uses = _unbound_in(context, function) if edit.start < hole.start < edit.end else []
        if names := list(dict.fromkeys(use.name for use in uses))[:_NAMES_OFFERED]:
            context.explained.update(use for use in uses if use.name == names[0])
            message = errors[index].message.removesuffix(" Call an unused one `_`.")
            message += f" Nothing binds {quote(names[0])}: it may be the missing parameter."
            offers = [_with_name(fixes[0], name) for name in names]
            errors[index] = errors[index]._replace(message=message, fixes=[*offers, *fixes])
    return errors


def _unbound_in(context: Context, function: Fun) -> list[Name]:
    """Those that are called come last, since they are more often a function that is missing."""
    free = context.scopes.free
    first = bisect_left(free, function.body.start, key=lambda use: use.start)
    uses = [use for use in free[first : first + _USES_TRIED] if use.end <= function.end]
    return sorted(uses, key=lambda use: any(context.calls_of(use)))


def _with_name(fix: Fix, name: str) -> Fix:
    head, *rest = fix.edits
    head = head._replace(text=_PLACEHOLDER.sub(name, head.text, count=1))
    return Fix(f"Make {quote(name)} the parameter", False, [head, *rest])


SYNTAX_ERROR = Rule(
    "syntax-error",
    "error",
    "The text does not follow the grammar of the language.",
    "The message says what was expected, what stood there, and where the open construct began."
    " Line breaks mean nothing in these languages, so each `val` and `def` needs its `;`, each"
    " `let` its `in`, and each `if` its `else`.\n\n"
    "A program with a syntax error does not run, but the rest of it is still checked.",
    "fae",
    wrong="val width = 3\nval height = 4;\nwidth * height",
    right="val width = 3;\nval height = 4;\nwidth * height",
    check=check_syntax,
    looks_at="everything",
)
KEYWORD_AS_NAME = Rule(
    "keyword-as-name",
    "error",
    "A reserved word is bound or used as a name.",
    "Each language reserves its own words: `if` is a good name in FAE, but not in RFAE."
    " MiniFSharp also reserves `for` and `yield`, which it never uses.",
    "minifsharp",
    wrong="let yield = 5 in\nyield * 2",
    right="let harvest = 5 in\nharvest * 2",
)
INPUT_LIMIT = Rule(
    "input-limit",
    "error",
    "The file cannot be read as text, or is past a limit.",
    f"A file may be {MAX_FILE_BYTES >> 20} MB long, and brackets and bodies may nest"
    f" {MAX_NESTING:,} deep. Chains of bindings, operators, list items and cases have no limit"
    " of their own, so name the inner parts rather than nest them. Under a cap on memory, a"
    " file that is too large to check within it gets this code too.",
    "ae",
    wrong="(" * _TOO_DEEP + "1" + ")" * _TOO_DEEP,
    right="(1)",
)
