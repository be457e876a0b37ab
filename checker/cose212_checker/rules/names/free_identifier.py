"""Unbound names, each with the likeliest reason."""

from functools import cached_property

from cose212_checker.finding import Finding, Severity
from cose212_checker.rules.call_trace import call_notes
from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import Region
from cose212_checker.rules.names.foreign_words import (
    explain_blocks,
    explain_library_word,
    explain_word,
)
from cose212_checker.rules.names.functions import explain_function_as_value
from cose212_checker.rules.names.lost_binders import without_lost_names
from cose212_checker.rules.names.near_names import NearNames
from cose212_checker.rules.names.out_of_scope import OutOfScope
from cose212_checker.rules.rule import Advice, Rule
from cose212_interpreter.outcome import Failure
from cose212_parser.foreign.spellings import BLOCK_WORDS
from cose212_parser.languages import Form
from cose212_parser.problems import Note, quote, replacement
from cose212_parser.tree import App, Binding, Name, Node


def check_free_names(context: Context) -> list[Finding]:
    scopes, unsure_names, failure = context.scopes, context.program.unsure_names, context.failure
    hit = failure.node if failure and failure.kind == "free identifier" else None
    if not (scopes.free or hit) or context.language.typing:
        return []
    free = [use for use in scopes.free if use.name not in unsure_names]
    free = without_lost_names(context, [use for use in free if use not in context.explained])
    if context.is_dynamic:
        free = [use for use in free if use not in scopes.function_of]
    rule = _FreeNames(context)
    findings = rule.report(free)
    if failure and isinstance(hit, Name) and hit not in free:
        findings.append(rule.report_missing_in_caller(hit, failure))
    may_run_lazily = context.language.lazy and not context.program.errors
    return _lowered_unless_forced(context, findings, hit) if may_run_lazily else findings


def _lowered_unless_forced(
    context: Context, findings: list[Finding], hit: Node | None
) -> list[Finding]:
    """In a lazy language, a name in an argument or a bound value is an error only if forced."""
    delayed = Region(
        [call.argument for call in context.every(App)]
        + [binding.value for binding in context.every(Binding)]
    )
    forced = hit.name if isinstance(hit, Name) else None
    spared = {use.start for use in context.scopes.free if use in delayed and use.name != forced}
    severity: Severity = "hint" if context.is_as_expected else "warning"
    if context.outcome and not context.failure:
        remark = "It is never forced, so the program still gives its value."
    else:
        remark = "It is delayed, so it is an error only if it is forced."
    return [
        found._replace(severity=severity, message=f"{found.message} {remark}")
        if found.start in spared
        else found
        for found in findings
    ]


def explain_free_names(context: Context, free: list[Name]) -> list[Finding]:
    """For a typed language, in which they are type errors."""
    return _FreeNames(context).report(free) if free else []


class _FreeNames:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._out_of_scope = OutOfScope(context)

    def report(self, free: list[Name]) -> list[Finding]:
        findings = []
        block_words = [use for use in free if use.name in BLOCK_WORDS]
        if blocks := explain_blocks(self._context, block_words):
            findings.append(_unbound(block_words[0], blocks))
            free = [use for use in free if use.name not in BLOCK_WORDS]
        recursive: dict[tuple[Binding, str], list[Name]] = {}
        for use in free:
            if binding := self._out_of_scope.own_binding(use):
                recursive.setdefault((binding, use.name), []).append(use)
            else:
                findings.append(_unbound(use, self._explain(use)))
        # One missing `rec` is one mistake, however many calls it breaks.
        for (binding, name), (first, *others) in recursive.items():
            advice = self._out_of_scope.explain_recursion(first, binding)
            if not advice.fixes:
                advice = self._with_near_name(first, advice) or advice
            again = f"{quote(name)} is used again here"
            notes = [Note(use.start, use.end, again) for use in others]
            findings.append(_unbound(first, advice._replace(notes=notes)))
        return findings

    def report_missing_in_caller(self, use: Name, failure: Failure) -> Finding:
        text = "Under dynamic scoping a function sees the names of its caller, and no caller"
        text += " binds this one."
        if definition := self._context.scopes.binding_of.get(use):
            line = self._context.line(definition.node)
            advice = Advice(f"{text} Static scoping would use the one on line {line}.")
        else:
            advice = self._explain(use)
            advice = advice._replace(text=f"{text} {advice.text}" if advice.fixes else text)
        return _unbound(use, advice._replace(notes=call_notes(failure)))

    def _explain(self, use: Name) -> Advice:
        context = self._context
        if sure := self._out_of_scope.explain_later(use) or explain_function_as_value(context, use):
            return sure
        elsewhere = self._out_of_scope.explain_elsewhere(use)
        if elsewhere is None and (foreign := explain_word(context, use)):
            return foreign
        or_parameter = " or as a parameter" if context.language.has(Form.FUNCTION) else ""
        return (
            self._with_near_name(use, elsewhere)
            or elsewhere
            or explain_library_word(context, use)
            or Advice(f"Bind it first, with `{context.language.syntax.binder}`{or_parameter}.")
        )

    def _with_near_name(self, use: Name, advice: Advice | None) -> Advice | None:
        near = self._near_names.nearest(use)
        if near is None:
            return None
        self._context.explained.add(near.node)
        question = f"Did you mean {quote(near.name)}?"
        title = f"Replace with {quote(near.name)}"
        fix = replacement(title, use.start, use.end, near.name, safe=False)
        if advice is None:
            return Advice(question, [fix])
        return Advice(f"{advice.text} {question}", [fix], advice.notes)

    @cached_property
    def _near_names(self) -> NearNames:
        return NearNames(self._context.scopes.in_namespace("variable"))


def _unbound(use: Name, advice: Advice) -> Finding:
    message = f"free identifier: {quote(use.name)} is not bound here. {advice.text}"
    return FREE_IDENTIFIER.at(use, message, advice.fixes, advice.notes)


FREE_IDENTIFIER = Rule(
    "free-identifier",
    "error",
    "A name is used where nothing binds it.",
    "A name is visible after its binding, to the end of the block, function or case that holds"
    " the binding. Only `def` and `let rec` let a function see its own name. There is no"
    " standard library, so `not`, `mod` and `fst` are unbound too.\n\n"
    "The name is reported whether or not the run reaches it. Under dynamic scoping a caller may"
    " bind a name in a function's body, so there it is reported only if the run fails on it."
    " In LFAE, a name in an argument or a bound value is a warning unless the run forces it, and"
    " a hint if the program's stated result holds."
    " In a typed language it is a `type-error`.",
    "minifsharp",
    wrong="let sum n = if n = 0 then 0 else n + sum (n - 1) in\nsum 10",
    right="let rec sum n = if n = 0 then 0 else n + sum (n - 1) in\nsum 10",
    check=check_free_names,
    looks_at="everything",
)
