"""Trying out the fixes for type errors: only one after which the error is gone is offered."""

from collections.abc import Iterable

from cose212_checker.rules.context import Context
from cose212_checker.rules.trials.origins import origins
from cose212_interpreter.semantics.typing.checker import Typing
from cose212_interpreter.semantics.typing.checking import check_types
from cose212_parser.parsing import parse_program
from cose212_parser.problems import Fix, apply_edits

_CHARACTERS = 60_000
_CHARACTERS_IN_A_HURRY = 3000
_MOST_FIXES = 3
_MOST_COMPARED = 50


class TypeTrials:
    """Each parses and checks the whole text, so only the first errors of a long one get fixes."""

    def __init__(self, context: Context, typing: Typing) -> None:
        self._context, self._typing = context, typing
        self._left = (
            _CHARACTERS_IN_A_HURRY if context.in_a_hurry else _CHARACTERS + len(context.text)
        )

    def that_check(self, fixes: Iterable[Fix], errors: int = 1, captures: int = 0) -> list[Fix]:
        """Those that end so many of the checker's errors and captures, and bring no other."""
        context, kept, seen = self._context, list[Fix](), set[str]()
        cost = max(len(context.text), self._typing.steps, 100)
        if self._left < cost:
            context.snippet.has_work_put_off |= context.in_a_hurry
            return []
        for fix in fixes:
            text = apply_edits(context.text, fix.edits)
            if text in seen or len(kept) == _MOST_FIXES:
                continue
            seen.add(text)
            self._left -= cost
            if self._left < 0:
                context.snippet.has_work_put_off |= context.in_a_hurry
                break
            if self._checks(fix, text, errors, captures):
                kept.append(fix)
        return kept

    def _checks(self, fix: Fix, text: str, errors: int, captures: int) -> bool:
        program = parse_program(text, self._context.language)
        if len(program.errors) > len(self._context.program.errors):
            return False
        before, after = self._typing, check_types(program)
        origin = origins(sorted(fix.edits, key=lambda edit: edit[:2]))
        # A violation may move within its expression, as from one branch to the other.
        troubled = [each.place or each.node for each in before.violations]
        return (
            all(
                any(old.start <= origin(new.node.start) <= old.end for old in troubled)
                for new in after.violations[:_MOST_COMPARED]
            )
            and len(after.violations) <= len(before.violations) - errors
            and len(after.captures) <= len(before.captures) - captures
            and not after.too_large
        )
