"""The ways in which other languages write `if (…) … else …`."""

from cose212_parser.foreign.reading import report
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.languages import Form, Language, who_has
from cose212_parser.problems import Edit
from cose212_parser.tokens import BINDERS, OPERAND_ENDS, OPERAND_STARTS, Token
from cose212_parser.tree import Expr, Group, Hole

_AFTER_THEN = BINDERS | {"name", "number", "true", "false", "{", "if", "!"}
_NO_BRACKETS = "Expected parentheses around the whole condition: `if (…) … else …`."


def describe_lack(language: Language) -> str:
    both = who_has(language, Form.CONDITIONAL)
    return f"{language.name} has no conditionals and no booleans. {both} both."


def has_else(parser: FaeGrammar) -> bool:
    """Whether an `if` that is only a name here has an `else` that no valid program has."""
    tokens = parser.tokens
    return parser.peek().kind in ("(", "name", "number", "!") and any(
        tokens[index].text == "else" and tokens[index - 1].kind in OPERAND_ENDS
        for index in range(parser.index + 2, min(parser.index + 500, len(tokens)))
    )


def condition(parser: FaeGrammar) -> Expr:
    keyword, errors_before = parser.tokens[parser.index - 1], len(parser.errors)
    test = _before_then(parser, keyword) if _has_then(parser) else _in_any_brackets(parser)
    if keyword.kind != "if":
        # The `<` in the condition is the same mistake: this is not that language.
        del parser.errors[errors_before:]
        report(parser, describe_lack(parser.language), (keyword.start, parser.last_end))
    return test


def has_taken_branch(parser: FaeGrammar) -> bool:
    """In `if n < 0 -n else n`, the branch was read as part of the condition."""
    last = parser.errors[-1] if parser.errors else None
    return last is not None and (last.message, last.end) == (_NO_BRACKETS, parser.last_end)


def _in_any_brackets(parser: FaeGrammar) -> Expr:
    first, index = parser.token, parser.index
    if first.kind in ("name", "number", "true", "false", "!"):
        return _without_brackets(parser, parser.body(), "(", index)
    if first.kind != "(":
        parser.stuck("(")
        return parser.body()
    test = parser.bracketed()
    if parser.token.kind == "-" or parser.token.kind not in parser.language.operators:
        return test
    index = parser.index  # of the `&&` in `if (a) && (b) …`
    parser.advance()
    rest = parser.body()
    return _without_brackets(parser, Hole(first.start, rest.end, [test, rest]), "expression", index)


def _without_brackets(parser: FaeGrammar, test: Expr, expected: str, index: int) -> Expr:
    """Report a condition that a branch follows. Any other is a mistake at token `index`."""
    if parser.token.kind not in OPERAND_STARTS | {"else"}:
        parser.stuck(expected, index)
        return test
    start, end = test.start, test.end
    edits = [] if parser.token.kind == "else" else [Edit(start, start, "("), Edit(end, end, ")")]
    report(parser, _NO_BRACKETS, test, "Add parentheses", edits, safe=False, code="syntax-error")
    return Hole(start, end, [test])


def _has_then(parser: FaeGrammar) -> bool:
    """Whether a `then` follows the condition that starts here."""
    tokens, first = parser.tokens, parser.token
    if parser.text.find("then", first.start, first.start + 1000) < 0:
        return False
    depth = 0
    for index in range(parser.index, min(parser.index + 200, len(tokens))):
        token = tokens[index]
        depth += (token.kind in ("(", "{")) - (token.kind in (")", "}"))
        if depth < 0 or (depth == 0 and token.text in ("if", "else", ";")):
            break
        if depth == 0 and token.text == "then":
            before, after = tokens[index - 1], tokens[index + 1]
            # In `if (c) then else 0` and `if (c) then(1) else 0`, `then` is a name.
            if before.kind == ")" and first.kind == "(":
                return after.kind in _AFTER_THEN
            return index > parser.index and before.kind in OPERAND_ENDS
    return False


def _before_then(parser: FaeGrammar, keyword: Token) -> Expr:
    test = parser.body()
    if parser.token.text != "then":
        parser.stuck("(")
        return test
    then = parser.advance()
    edits = [Edit(test.start, test.start, "("), Edit(test.end, then.end, ")")]
    if isinstance(test, Group):
        edits = [Edit(test.end, then.end, "")]
    message = (
        f"`if … then … else …` is MiniFSharp. {parser.language.name} writes `if (…) … else …`."
    )
    report(parser, message, (keyword.start, then.end), "Write `if (…)`", edits)
    return test
