"""The right type for a missing annotation.

That is a syntax error, and the parser's fix can only guess `Number`. Here the guess is written in
and corrected, as any wrong annotation would be, for as long as that ends type errors.
"""

from collections.abc import Iterator, Sequence

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.types.causes import changes_for
from cose212_checker.rules.types.fixes import write_type
from cose212_interpreter.semantics.typing.checking import check_types
from cose212_parser.parsing import parse_program
from cose212_parser.problems import Edit, Fix, apply_edits, quote

_GUESS = ": Number"
_CHARACTERS = 60_000
_CHARACTERS_IN_A_HURRY = 3000


def with_fitting_types(context: Context, findings: list[Finding]) -> list[Finding]:
    search = _Search(context)
    return [
        found._replace(fixes=[search.improved(fix) for fix in found.fixes])
        if found.code in ("syntax-error", "foreign-syntax")
        else found
        for found in findings
    ]


class _Search:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._left = _CHARACTERS_IN_A_HURRY if context.in_a_hurry else _CHARACTERS

    def improved(self, fix: Fix) -> Fix:
        text = self._context.text
        is_guess = any(
            new.count(_GUESS) > text.count(_GUESS, start, end) for start, end, new in fix.edits
        )
        if fix.safe or not is_guess:
            return fix
        best = edits = sorted(fix.edits)
        pending, fewest = [edits], None
        while pending and self._may_try():
            errors, corrections = self._try(tried := pending.pop(0))
            if fewest is None or errors < fewest:
                best, fewest, pending = tried, errors, corrections
        if best is edits:
            return fix
        written = " … ".join(edit.text.strip() for edit in best if ":" in edit.text)
        return Fix(f"Write {quote(written, 60)}", False, best)

    def _may_try(self) -> bool:
        self._left -= max(len(self._context.text), 100)
        self._context.snippet.has_work_put_off |= self._left < 0 and self._context.in_a_hurry
        return self._left >= 0

    def _try(self, edits: Sequence[Edit]) -> tuple[int, list[list[Edit]]]:
        """How many errors are left after these edits, and the same edits with other types."""
        program = parse_program(apply_edits(self._context.text, edits), self._context.language)
        context, typing = Context(self._context.snippet.with_program(program)), check_types(program)
        corrections = [
            corrected
            for violation in typing.violations[:10]
            for change in changes_for(context, typing, violation)
            for fix in write_type(context, change)
            for corrected in _inside(edits, fix.edits[0])
        ]
        return len(typing.violations) + len(program.errors), corrections


def _inside(edits: Sequence[Edit], correction: Edit) -> Iterator[list[Edit]]:
    """The edits with a later one worked in, if that changes only text of theirs."""
    shift = 0
    for edit in edits:
        start, end = correction.start - edit.start - shift, correction.end - edit.start - shift
        if 0 <= start < end <= len(edit.text):
            text = edit.text[:start] + correction.text + edit.text[end:]
            yield [edit._replace(text=text) if each is edit else each for each in edits]
        shift += len(edit.text) - (edit.end - edit.start)
