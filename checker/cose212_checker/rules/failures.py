"""Where the run failed, and where literals show that it would."""

from cose212_checker.finding import Finding, code_of_error
from cose212_checker.rules.advice import Advice
from cose212_checker.rules.calls import blame_a_call
from cose212_checker.rules.context import Context
from cose212_checker.rules.literals import Fault, Literals
from cose212_checker.rules.loops import explain_limit
from cose212_checker.rules.misfits import Misfits
from cose212_checker.rules.patterns import head_of
from cose212_checker.rules.run_notes import call_notes
from cose212_checker.rules.traps import Traps
from cose212_interpreter.outcome import Failure, ValueKind
from cose212_parser.foreign.characters import line_numbers
from cose212_parser.problems import Edit, Note, quote
from cose212_parser.tree import (
    App,
    Binary,
    Expr,
    Group,
    If,
    Match,
    Node,
    Pattern,
    PGroup,
    TupleOf,
    Unary,
    ungroup,
)

_WIDEST_DETAIL = 130
_SOMETHING: dict[ValueKind, str] = {"option": "an option", "delayed": "a delayed expression"}


def report_failures(
    context: Context, literals: Literals, failure: Failure | None, faults: list[Fault]
) -> list[Finding]:
    report = _Report(context, literals)
    if failure and failure.kind == "evaluation limit":
        report.add_limit(failure)
    elif failure and failure.kind != "free identifier":
        report.add_failure(failure)
    failed = [*faults, _fault_of(failure)] if failure and failure.operands else faults
    valueless = _valueless(context, failed)
    for fault in faults:
        if fault.culprit not in valueless:
            report.add_fault(fault)
    return report.findings


def _valueless(context: Context, faults: list[Fault]) -> set[Node]:
    """What fails has no value, nor has an operation on it. Neither can be of a wrong kind too."""
    found: set[Node] = set()
    for fault in faults:
        node: Node | None = fault.node
        if fault.kind == "not a boolean":
            node = context.parents[fault.node]
        while node and node not in found:
            found.add(node)
            parent = context.parents.get(node)
            node = parent if isinstance(parent, Group | Binary | Unary | App) else None
    return found


class _Report:
    def __init__(self, context: Context, literals: Literals) -> None:
        self.findings: list[Finding] = []
        self._context = context
        self._literals = literals
        self._traps = Traps(context, literals)
        self._misfits = Misfits(context)
        self._conditions: set[Node] = set()
        self._cures: set[Edit] = set()
        self._numbering = _line_numbers(context)

    def add_limit(self, failure: Failure) -> None:
        text, fixes, notes = explain_limit(self._context, failure)
        message = f"{failure.kind}: {failure.detail}. {text}"
        start, end = self._span(failure.node)
        self._add(Finding("evaluation-limit", "warning", message, start, end, fixes, notes))

    def add_failure(self, failure: Failure) -> None:
        fault = _fault_of(failure)
        if not self._is_new(fault):
            return
        advice = self._advise(fault)
        if not (advice and advice.fixes):
            advice = blame_a_call(self._context, self._literals, failure) or advice
        text, fixes, notes = self._explain(fault, advice)
        message = f"{failure.kind}: {quote(failure.detail, _WIDEST_DETAIL)}. {text}"
        notes = [*notes, *call_notes(failure)]
        self._add(
            Finding(
                code_of_error(fault.kind), "error", message, *self._span(fault.node), fixes, notes
            )
        )

    def add_fault(self, fault: Fault) -> None:
        if not self._is_new(fault) or (self._numbering and self.findings):
            return
        text, fixes, notes = self._explain(fault, self._advise(fault))
        message = f"This would fail with `{fault.kind}` if it ran. {text}"
        if isinstance(fault.node, Pattern) and fault.culprit:
            notes = [Note(fault.culprit.start, fault.culprit.end, "this is given to it"), *notes]
        self._add(
            Finding(
                code_of_error(fault.kind), "warning", message, *self._span(fault.node), fixes, notes
            )
        )

    def _is_new(self, fault: Fault) -> bool:
        node = fault.node
        while isinstance(node, Group | PGroup):
            node = node.inner
        # A condition is the place of one kind of error, and may itself fail with another.
        seen = self._conditions if fault.kind == "not a boolean" else self._context.explained
        is_new = node not in seen
        seen.add(node)
        return is_new

    def _add(self, finding: Finding) -> None:
        """Two findings that one edit mends have one cause, as in `add -1 2`."""
        cure = finding.fixes[0].edits if finding.fixes else ()
        if not cure or not self._cures.issuperset(cure):
            self._cures.update(cure)
            self.findings.append(finding)

    def _span(self, node: Node) -> tuple[int, int]:
        if self._numbering and node.start == self._context.program.root.start:
            first_number = self._context.token_after(node.start)
            return first_number.start, first_number.end
        return head_of(self._context, node) if isinstance(node, Match) else (node.start, node.end)

    def _advise(self, fault: Fault) -> Advice | None:
        if self._numbering:
            return self._numbering
        if fault.kind in ("invalid pattern match", "unmatched value"):
            return self._misfits.advise(fault)
        return self._misfits.commas(fault) or self._traps.advise(fault)

    def _explain(self, fault: Fault, advice: Advice | None) -> Advice:
        reason = self._reason(fault)
        return advice._replace(text=f"{reason} {advice.text}") if advice else Advice(reason)

    def _reason(self, fault: Fault) -> str:
        node, quote_node = fault.node, self._context.quote
        culprit = quote_node(_without_brackets(fault.culprit)) if fault.culprit else "the value"
        something = _SOMETHING.get(fault.culprit_kind, f"a {fault.culprit_kind}")
        but = f"but {culprit} is {something}."
        if fault.kind == "not a boolean":
            return f"{self._who_wants_a_boolean(node)} must be `true` or `false`, {but}"
        if fault.kind == "not a function":
            return f"Only a function can be called, {but}"
        if fault.kind == "not a list":
            return f"The right side of `::` must be a list, {but}"
        if isinstance(node, Binary | Unary):
            if fault.culprit_kind != "number":
                return f"`{node.operator}` works on numbers only, {but}"
            zero = "" if culprit == "`0`" else f", and {culprit} is zero"
            return f"Nothing can be divided by zero{zero}."
        if isinstance(node, Match):
            return f"No case of this `match` takes the value of {culprit}."
        what = culprit if fault.culprit else f"this {fault.culprit_kind}"
        return f"The pattern {quote_node(node)} does not take {what}."

    def _who_wants_a_boolean(self, node: Node) -> str:
        parent = self._context.parents.get(node)
        while isinstance(parent, Group):
            parent = self._context.parents.get(parent)
        if isinstance(parent, Binary):
            return f"The left side of `{parent.operator}`"
        return "A condition" if isinstance(parent, If) else "The operand of `!`"


def _line_numbers(context: Context) -> Advice | None:
    """A listing that is pasted with its numbers may parse: `1 let x = 2 in …` is a call of `1`."""
    program = context.program
    is_called = any(call.start == program.root.start for call in context.every(App))
    numbering = line_numbers(program.tokens, program.lines) if is_called else None
    return Advice(numbering.message, numbering.fixes) if numbering else None


def _without_brackets(expression: Expr) -> Expr:
    inner = ungroup(expression)
    return expression if isinstance(inner, TupleOf) else inner


def _fault_of(failure: Failure) -> Fault:
    kind, node, operand = failure.kind, failure.node, failure.operands[-1]
    culprit: Expr | None = None
    if kind == "not a boolean" and isinstance(node, Expr):
        culprit = node
    elif isinstance(node, Binary):
        culprit = node.right
        if kind == "invalid operation" and failure.operands[0].kind != "number":
            culprit, operand = node.left, failure.operands[0]
    elif isinstance(node, Unary):
        culprit = node.operand
    elif isinstance(node, App):
        culprit = node.callee
    elif isinstance(node, Match):
        culprit = node.subject
    return Fault(kind, node, culprit, operand.kind, operand.text)
