"""The parser finds the forms of other languages, but for Python's `n // 2` in a valid program."""

from cose212_checker.finding import Finding, finding_of
from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import ARITHMETIC
from cose212_checker.rules.rule import Rule
from cose212_parser.foreign.floor_division import Suspect, suspects
from cose212_parser.foreign.spellings import explain_floor_division
from cose212_parser.tree import Binding, Expr, Group, Name, Node, walk


def check_divisions(context: Context) -> list[Finding]:
    """Only hints, and few: `fib(10) // 55` is an honest comment."""
    found = list(suspects(context.program))
    if not found:
        return []
    operands: list[Expr] = [*context.every(Name), *context.every(Group)]
    ending_at = {operand.end: operand for operand in operands}
    return [
        finding_of(explain_floor_division(suspect.slashes[0], context.language), "hint")
        for suspect in found
        if _is_division(context, suspect, ending_at.get(suspect.dividend_end.end))
    ]


def _is_division(context: Context, suspect: Suspect, dividend: Expr | None) -> bool:
    start, kinds = suspect.slashes[0], [token.kind for token in suspect.code]
    is_sum = len(kinds) % 2 == 1 and set(kinds[1::2]) <= set(ARITHMETIC)
    if not is_sum or not set(kinds[::2]) <= {"number", "name"}:
        return False
    if start == suspect.dividend_end.end and not context.text[start + 2].isspace():
        return True
    # What depends on a parameter has no one result for a comment to state.
    is_divisor = kinds[0] == "number" and suspect.code[0].text not in ("0", "1")
    if not is_divisor or dividend is None or dividend.end - dividend.start > 200:
        return False
    return any(_is_parameter(context, node) for node in walk(dividend))


def _is_parameter(context: Context, node: Node) -> bool:
    definition = context.scopes.binding_of.get(node) if isinstance(node, Name) else None
    return bool(definition and definition.function and not isinstance(definition.owner, Binding))


FOREIGN_SYNTAX = Rule(
    "foreign-syntax",
    "error",
    "This form belongs to another language.",
    "The course's languages are small, and differ from each other and from Scala, F# and OCaml."
    " Slides and PDFs add notation of their own, such as `λx.e`, `⇒` and `×`. The message names"
    " the language that has the form, and the fix rewrites it where that can be done.\n\n"
    "Python's `n // 2` is `n` and a comment here. That is an error where the comment hides a"
    " `;`, an `in` or a bracket that the program needs. In a valid program it is a hint, and"
    " only for `n//2` without spaces, or a parameter before `// 2`.",
    "rfae",
    wrong="def add(a, b) = a + b;\nadd(1)(2)",
    right="def add(a) = b => a + b;\nadd(1)(2)",
    check=check_divisions,
    feature="/",
    looks_at="valid_programs",
)
