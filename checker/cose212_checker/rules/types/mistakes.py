"""From the checker's errors to findings, one for each mistake."""

from collections.abc import Iterator, Sequence
from itertools import chain

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.names.free_identifier import explain_free_names
from cose212_checker.rules.names.lost_binders import without_lost_names
from cose212_checker.rules.trials.type_trial import TypeTrials
from cose212_checker.rules.types.causes import Mistake, find_mistakes
from cose212_checker.rules.types.doubt import Doubt
from cose212_checker.rules.types.fixes import (
    bind_type_variable,
    fixes_for,
    rename,
    swap_arguments,
    write_type,
)
from cose212_checker.rules.types.messages import (
    MOST_NOTES,
    Report,
    near_choice,
    report,
    report_cause,
    report_operands,
)
from cose212_interpreter.semantics.typing.checker import Typing
from cose212_interpreter.semantics.typing.domains import is_known
from cose212_interpreter.semantics.typing.violations import Violation
from cose212_parser.problems import Fix, Note, quote
from cose212_parser.tree import Name, Node
from cose212_parser.type_tree import TName


def report_mistakes(context: Context, typing: Typing, code: str) -> list[Finding]:
    reporter, doubt = _Reporter(context, typing, code), Doubt(context)
    violations = [
        it for it in typing.violations if it.kind != "free identifier" and not doubt.touches(it)
    ]
    violations = _without_echoes(violations)
    if context.language.typing == "inferred":
        return [*reporter.unbound_names([]), *reporter.inferred(violations)]
    mistakes = find_mistakes(context, typing, violations)
    unbound = [
        it.violations[0] for it in mistakes if not it.cause and _is_unbound(it.violations[0])
    ]
    others = [it for it in mistakes if it.cause or not _is_unbound(it.violations[0])]
    return [*reporter.unbound_names(unbound), *map(reporter.checked, others)]


def _without_echoes(violations: list[Violation]) -> list[Violation]:
    """A field that one type lacks is missed once. And with an unbound type variable, it is the
    `forall` that is missing."""
    lacks_a_forall = any(each.kind == "unknown type" for each in violations)
    kept: dict[object, Violation] = {}
    for index, each in enumerate(violations):
        is_echo = lacks_a_forall and each.kind == "not a polymorphic type"
        if not (is_echo and each.found and not is_known(each.found)):
            key = (each.found, each.names[0]) if each.kind == "no such field" else index
            kept.setdefault(key, each)
    return list(kept.values())


def _is_unbound(violation: Violation) -> bool:
    return isinstance(violation.node, TName) or violation.kind == "unknown case"


class _Reporter:
    def __init__(self, context: Context, typing: Typing, code: str) -> None:
        self._context, self._typing, self._code = context, typing, code
        self._trials = TypeTrials(context, typing)

    def checked(self, mistake: Mistake) -> Finding:
        context, typing, (violations, cause) = self._context, self._typing, mistake
        fixes = fixes_for(context, typing, violations[0])
        if cause:
            told = report_cause(context, cause, violations, typing.types[cause.node])
            fixes = chain(write_type(context, cause), fixes)
        elif len(violations) > 1:
            told = report_operands(context, violations)
            fixes = chain(swap_arguments(context, violations), fixes)
        else:
            told = report(context, violations[0])
        return self._finding(
            violations[0].kind, told, self._trials.that_check(fixes, len(violations))
        )

    def inferred(self, violations: Sequence[Violation]) -> Iterator[Finding]:
        if violations:
            from cose212_checker.rules.types.inferred import (
                blames_for,
                fixes_for_blame,
                report_blame,
            )

            for blame in blames_for(self._context, violations):
                fixes = self._trials.that_check(fixes_for_blame(self._context, blame))
                yield self._finding("Cannot unify", report_blame(self._context, blame), fixes)

    def unbound_names(self, violations: Sequence[Violation]) -> Iterator[Finding]:
        """A name that nothing binds is one mistake, however often it is used: the slip may well
        be where it was to be bound. Constructors and the cases for them share their names."""
        context = self._context
        uses: dict[tuple[bool, str], list[tuple[Node, Violation | None]]] = {}
        unsure = context.program.unsure_names
        names = [it for it in context.scopes.free if it.name not in unsure]
        for use in without_lost_names(context, [it for it in names if it not in context.explained]):
            uses.setdefault((False, use.name), []).append((use, None))
        types = [it.node for it in violations if isinstance(it.node, TName)]
        lost = set(types) - set(without_lost_names(context, types))
        for violation in violations:
            if violation.names[0] not in unsure and violation.node not in lost:
                key = isinstance(violation.node, TName), violation.names[0]
                uses.setdefault(key, []).append((violation.node, violation))
        for same in uses.values():
            same.sort(key=lambda use: use[0].start)
        firsts = [same[0][0] for same in uses.values()]
        free = explain_free_names(context, [use for use in firsts if isinstance(use, Name)])
        explained = {finding.start: finding for finding in free}
        for (_, name), same in uses.items():
            nodes, (first, about) = [node for node, _ in same], same[0]
            if about:
                near = near_choice(about)
                offers = [rename(nodes, near)] if near else []
                offers += bind_type_variable(context, first) if isinstance(first, TName) else ()
                finding = self._finding(about.kind, report(context, about), offers)
            elif first.start in explained:
                finding = explained[first.start]._replace(code=self._code)
            else:
                continue
            fixes = [_for_all(fix, nodes) for fix in finding.fixes]
            again = [
                Note(it.start, it.end, f"{quote(name)} is used again here")
                for it in nodes[1 : MOST_NOTES + 1]
            ]
            yield finding._replace(
                fixes=self._trials.that_check(fixes), notes=[*finding.notes, *again]
            )

    def _finding(self, kind: str, told: Report, fixes: Sequence[Fix]) -> Finding:
        return Finding(
            self._code, "error", f"{kind}: {told.text}", told.start, told.end, fixes, told.notes
        )


def _for_all(fix: Fix, uses: Sequence[Node]) -> Fix:
    """A fix that replaces the first use of a name replaces the others too."""
    if [edit[:2] for edit in fix.edits] != [(uses[0].start, uses[0].end)]:
        return fix
    return fix._replace(edits=rename(uses, fix.edits[0].text).edits)
