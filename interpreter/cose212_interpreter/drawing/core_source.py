"""The desugared program as source text."""

from typing import NamedTuple

from cose212_interpreter.printing import pieces
from cose212_interpreter.semantics.derivation import CannotDerive, desugar, mode_in_words
from cose212_interpreter.semantics.unparsing import Place, Unparser, spell
from cose212_parser.formatter import format_program
from cose212_parser.headers import read_header
from cose212_parser.limits import MAX_DIGITS, MAX_FILE_BYTES, MAX_NESTING
from cose212_parser.parsing import parse_program
from cose212_parser.program import Program
from cose212_parser.tree import Node

# No rule lengthens a text this much, unless it repeats an operand that holds repeats itself.
_MAX_GROWTH = 40
_ALWAYS_ACCEPTABLE = 200_000

_NAMED_OPERANDS = (
    "// The rules for <= and > write each operand twice, and here they nest too\n"
    "// deeply for that. Each operand is bound to a new name instead.\n"
)


class CoreSource(NamedTuple):
    text: str
    warning: str | None = None
    """Why the text is past the parser's limits, if it is. Its closing comment says the same."""


def render_desugared(program: Program, *, focus: Node | None = None) -> str:
    """The program, or the expression `focus`, with only the core forms of its language."""
    return core_source(program, focus).text


def core_source(program: Program, focus: Node | None = None) -> CoreSource:
    unparser = Unparser(program.language, as_source=True)
    core = desugar(program, focus)
    for token in program.tokens:
        # The tree does not hold the digits of such a number.
        if token.kind == "number" and len(token.text.lstrip("0")) > MAX_DIGITS:
            line = program.line_number(token.start)
            raise CannotDerive(f"The number on line {line} has more than {MAX_DIGITS:,} digits.")
    room = max(_ALWAYS_ACCEPTABLE, _MAX_GROWTH * len(program.text))
    text, remark = spell(Place(core.focused or core.root), unparser.parts, room), ""
    if text.endswith("…"):
        core = desugar(program, focus, name_operands=True)
        text = "".join(pieces(Place(core.focused or core.root), unparser.parts))
        remark = _NAMED_OPERANDS
    result = parse_program(_header(program) + remark + text, program.language)
    if result.errors:
        # A chain of `val`, `&&` or `||` nests once for each link, and no rule can flatten it.
        excess = f"nests more than {MAX_NESTING:,} deep"
        if len(result.text) > MAX_FILE_BYTES:
            excess = f"is longer than {MAX_FILE_BYTES >> 20} MB"
        warning = f"the core program {excess}, so cose212 cannot read it back."
        return CoreSource(f"{result.text}\n// Note: {warning}\n", warning)
    formatted = format_program(result)
    # Indenting a thousand nested functions can take more room than a file may have.
    return CoreSource(formatted if len(formatted) <= MAX_FILE_BYTES else result.text + "\n")


def _header(program: Program) -> str:
    """A header chooses the language and the scoping, so it is part of the program's meaning."""
    language, scoping = read_header(program.text)
    if language is None:
        return ""
    mode = f" ({mode_in_words(program.language, scoping)})" if scoping else ""
    return f"/* {program.language.name}{mode} */\n"
