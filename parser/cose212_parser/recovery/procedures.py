"""One error for each function in the style of Python or C, and the tokens that stand in for it."""

from bisect import bisect_left
from collections.abc import Callable

from cose212_parser.foreign.spellings import definition_form
from cose212_parser.foreign.statements import Procedure, Translation, procedures
from cose212_parser.languages import Form, Language, who_has
from cose212_parser.layout import Layout
from cose212_parser.problems import Edit, Fix, Problem, apply_edits, quote
from cose212_parser.program import Program
from cose212_parser.tokens import Token

Parse = Callable[[str, Language], Program]

_MOST_REWRITES = 8
_MOST_RESPELLINGS = 12
"""Each costs a parse of the function."""


def without_procedures(
    program: Program, tokens: list[Token], parse: Parse
) -> tuple[list[Token], list[Problem], list[Edit]]:
    """The tokens with a binding of a hole for each, their errors, and the text of each."""
    layout, language = Layout(tokens, program.lines), program.language
    kept, errors, spans, done = list[Token](), list[Problem](), list[Edit](), 0
    for procedure in procedures(layout) if language.has(Form.NAME) else ():
        span = Edit(tokens[procedure.first].start, tokens[procedure.stop - 1].end, "")
        may_rewrite = len(errors) < _MOST_REWRITES and not _has_comment(program, span)
        draft = Translation(layout, language, procedure).definition() if may_rewrite else None
        rewrite = draft and _respelt(draft, language, parse)
        fixes = [Fix("Rewrite the function", False, [span._replace(text=rewrite or "")])]
        message = _message(language, procedure, rewrite)
        end = tokens[procedure.body.start - 1].end
        errors.append(Problem("foreign-syntax", message, span.start, end, fixes if rewrite else ()))
        spans.append(span)
        kept += tokens[done : procedure.first] + _stand_in(layout, language, procedure)
        done = procedure.stop
    return kept + tokens[done:], errors, spans


def _has_comment(program: Program, span: Edit) -> bool:
    """A rewrite would lose it, and Python's `//` is no comment at all."""
    index = bisect_left(program.comments, span.start, key=lambda comment: comment.start)
    last_line = program.lines.line_of(span.end)
    return any(
        program.lines.line_of(comment.start) <= last_line
        for comment in program.comments[index : index + 1]
    )


def _respelt(definition: str, language: Language, parse: Parse) -> str | None:
    """The definition after the fixes of its foreign forms, if they make it valid."""
    for _ in range(_MOST_RESPELLINGS):
        errors = parse(definition + " 0", language).errors
        if not errors:
            return definition
        if not errors[0].fixes or errors[0].code != "foreign-syntax":
            break
        definition = apply_edits(definition, errors[0].fixes[0].edits)
    return None


def _message(language: Language, procedure: Procedure, rewrite: str | None) -> str:
    message = f"This function is written as in {'Python' if procedure.is_python else 'C'}."
    if language.forms.isdisjoint({Form.FUNCTION, Form.DEFINITION}):
        return f"{message} {language.name} has no functions; {who_has(language, Form.FUNCTION)}."
    message += f" In {language.name} its body is one expression, with no `return` and no loops:"
    return f"{message} write {quote(rewrite or definition_form(language), 70)}."


def _stand_in(layout: Layout, language: Language, procedure: Procedure) -> list[Token]:
    first, name = layout.tokens[procedure.first : procedure.first + 2]
    end, is_first_order = layout.tokens[procedure.stop - 1].end, language.has(Form.DEFINITION)
    head = ["(", "hole", ")", "="] if is_first_order else ["="]
    tail = [language.syntax.terminator] + ["hole"] * (layout.kind(procedure.stop) == "end")
    return [
        Token("def" if is_first_order else language.syntax.binder, "", first.start, first.end),
        name,
        *[Token(kind, "", name.end, name.end) for kind in head],
        Token("hole", "", name.end, end),
        *[Token(kind, "", end, end) for kind in tail],
    ]
