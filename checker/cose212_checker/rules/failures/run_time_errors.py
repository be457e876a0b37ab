"""Where the run failed, and where literals show that it would."""

from cose212_checker.finding import Finding, Severity, code_of_error
from cose212_checker.rules.call_trace import call_notes
from cose212_checker.rules.context import Context
from cose212_checker.rules.failures.evaluation_limit import explain_limit
from cose212_checker.rules.failures.explanations import remark_on, what_failed
from cose212_checker.rules.failures.likely_cause import LikelyCause, LikelyCauses
from cose212_checker.rules.failures.unmatched import misread_cases, missing_cases
from cose212_checker.rules.known_values import Fault, KnownValues
from cose212_checker.rules.patterns.match_cases import head_of
from cose212_checker.rules.rule import Advice, Rule
from cose212_checker.rules.trials.candidate import Candidate
from cose212_checker.rules.trials.search import Search
from cose212_interpreter.outcome import Failure
from cose212_parser.effect_tree import Assign, GetBox, SetBox
from cose212_parser.foreign.line_numbers import line_numbers
from cose212_parser.problems import Edit, Note, quote
from cose212_parser.tree import App, Binary, Expr, Group, Match, Node, Pattern, PGroup, Unary

_KINDS = (
    "invalid operation",
    "not a function",
    "not a boolean",
    "not a list",
    "not a box",
    "invalid pattern match",
    "unmatched value",
)
"""The others are errors of names or of types, which have their own rules."""
_WIDEST_DETAIL = 130
_OR_A_WARNING = (
    "\n\nThis is an error where the run fails. It is a warning where the run does not get there,"
    " but literals show that it would fail."
)


def check_failures(context: Context) -> list[Finding]:
    faults, failure = KnownValues(context).faults(), context.failure
    if not (faults or failure):
        return []
    report, failed = _Report(context), list(faults)
    if failure and failure.kind == "evaluation limit":
        report.add_limit(failure)
    elif failure and failure.kind in _KINDS:
        failed.append(_fault_of(context, failure))
        report.add_failure(failure, failed[-1])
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
            node = parent if isinstance(parent, Group | Binary | Unary | App | GetBox) else None
    return found


class _Report:
    def __init__(self, context: Context) -> None:
        self.findings: list[Finding] = []
        self._context = context
        self._conditions: set[Node] = set()
        self._cures: set[Edit] = set()
        self._numbering = _line_numbers(context)
        self._causes = LikelyCauses(context)
        if self._numbering:
            context.explained_blames.update(context.blames)

    def add_limit(self, failure: Failure) -> None:
        text, fixes, notes = explain_limit(self._context, failure)
        message = f"{failure.kind}: {failure.detail}. {text}"
        self._add(failure.kind, "warning", failure.node, Advice(message, fixes, notes))

    def add_failure(self, failure: Failure, fault: Fault) -> None:
        if not self._is_new(fault):
            return
        text, fixes, notes = self._explain(fault)
        message = f"{failure.kind}: {quote(failure.detail, _WIDEST_DETAIL)}. {text}"
        self._add(
            fault.kind, "error", fault.node, Advice(message, fixes, [*notes, *call_notes(failure)])
        )

    def add_fault(self, fault: Fault) -> None:
        if not self._is_new(fault) or (self._numbering and self.findings):
            return
        text, fixes, notes = self._explain(fault)
        message = f"This would fail with `{fault.kind}` if it ran. {text}"
        if isinstance(fault.node, Pattern) and fault.culprit:
            notes = [Note(fault.culprit.start, fault.culprit.end, "this is given to it"), *notes]
        self._add(fault.kind, "warning", self._place_to_warn(fault), Advice(message, fixes, notes))

    def _place_to_warn(self, fault: Fault) -> Node:
        """Nothing has failed yet, so the warning can stand on the very part that is blamed.
        It stays on its line, where a comment may silence it."""
        cause, line = self._causes.of(fault.node), self._context.line
        if cause and cause.is_same_place and line(cause.blame.node) == line(fault.node):
            return cause.blame.node
        return fault.node

    def _is_new(self, fault: Fault) -> bool:
        node = fault.node
        while isinstance(node, Group | PGroup):
            node = node.inner
        # A condition is the place of one kind of error, and may itself fail with another.
        seen = self._conditions if fault.kind == "not a boolean" else self._context.explained
        is_new = node not in seen
        seen.add(node)
        return is_new

    def _add(self, kind: str, severity: Severity, node: Node, advice: Advice) -> None:
        """Two findings that one edit mends have one cause, as in `add -1 2`."""
        message, fixes, notes = advice
        cure = fixes[0].edits if fixes else ()
        if not cure or not self._cures.issuperset(cure):
            self._cures.update(cure)
            code, (start, end) = code_of_error(kind), self._span(node)
            self.findings.append(Finding(code, severity, message, start, end, fixes, notes))

    def _span(self, node: Node) -> tuple[int, int]:
        if self._numbering and node.start == self._context.program.root.start:
            first_number = self._context.token_after(node.start)
            return first_number.start, first_number.end
        return head_of(self._context, node) if isinstance(node, Match) else (node.start, node.end)

    def _explain(self, fault: Fault) -> Advice:
        text, fixes, notes = self._numbering or self._advise(fault)
        return Advice(f"{what_failed(self._context, fault)} {text}".strip(), fixes, notes)

    def _advise(self, fault: Fault) -> Advice:
        """A fix that has survived its trial says most, then the types, then the value alone."""
        context, node = self._context, fault.node
        if fault.kind == "invalid operation" and fault.culprit_kind == "number":
            return Advice("")  # a division by zero: any other divisor would pass a trial
        cause = self._causes.of(node)
        if cause and cause.is_same_place:
            context.explained_blames.add(cause.blame)
        first = misread_cases(context, node, fault) if isinstance(node, Match) else ()
        if survivors := context.shared(Search).for_fault(fault, cause and cause.blame, first):
            advice = self._explain_survivor(fault, survivors[0], cause)
            return advice._replace(fixes=[each.fix for each in survivors])
        if cause and context.shared(Search).only_puts_off(cause.blame):
            cause = None
        if cause and cause.is_named:
            return self._causes.advice(cause)
        if isinstance(node, Match) and (missing := missing_cases(context, node, fault)):
            return missing
        remark = remark_on(context, fault)
        told = self._causes.advice(cause) if cause else Advice("")
        return told._replace(text=f"{remark} {told.text}".strip())

    def _explain_survivor(self, fault: Fault, best: Candidate, cause: LikelyCause | None) -> Advice:
        if cause and cause.is_same_place and best.cause and best.cause is cause.blame.cause:
            return self._causes.advice(cause)
        node, line = best.node, self._context.line
        if node.start <= fault.node.end and fault.node.start <= node.end:
            return Advice(best.reason)
        text = f"The likely cause is {self._context.code.quote(node)}, on line {line(node)}."
        note = Note(node.start, node.end, "this is the likely cause")
        return Advice(f"{text} {best.reason}", (), [note])


def _line_numbers(context: Context) -> Advice | None:
    """A listing that is pasted with its numbers may parse: `1 let x = 2 in …` is a call of `1`."""
    program = context.program
    is_called = any(call.start == program.root.start for call in context.every(App))
    numbering = line_numbers(program.tokens, program.lines) if is_called else None
    return Advice(numbering.message, numbering.fixes) if numbering else None


def _fault_of(context: Context, failure: Failure) -> Fault:
    kind, node, operand = failure.kind, failure.node, failure.operands[-1]
    if isinstance(node, Binary):  # `x += e` fails as the `x + e` that it stands for
        place = node.operator_start
        node = next((each for each in context.every(Assign) if each.operator_start == place), node)
    culprit: Expr | None = None
    if kind == "not a boolean" and isinstance(node, Expr):
        culprit = node
    elif isinstance(node, Binary | Assign):
        left, culprit = (
            (node.left, node.right) if isinstance(node, Binary) else (node.target, node.value)
        )
        if kind == "invalid operation" and failure.operands[0].kind != "number":
            culprit, operand = left, failure.operands[0]
    elif isinstance(node, GetBox | SetBox):
        culprit, operand = node.box, failure.operands[0]
    elif isinstance(node, Unary):
        culprit = node.operand
    elif isinstance(node, App):
        culprit = node.callee
    elif isinstance(node, Match):
        culprit = node.subject
    return Fault(kind, node, culprit, operand.kind, operand.text)


INVALID_OPERATION = Rule(
    "invalid-operation",
    "error",
    "An operator gets a value that it cannot work on.",
    "Arithmetic and ordering take numbers only, and so do `==` and `!=` in RFAE. The right side"
    " of `/` and `%` must not be zero. In MiniFSharp, `f -1` subtracts 1 from `f`." + _OR_A_WARNING,
    "minifsharp",
    wrong="let double x = x * 2 in\ndouble -1",
    right="let double x = x * 2 in\ndouble (-1)",
    check=check_failures,
)
NOT_A_FUNCTION = Rule(
    "not-a-function",
    "error",
    "Something that is not a function is called.",
    "Often a function gets one argument too many, or an operator is missing. In MiniFSharp a"
    " call binds tighter than any operator, so `f n - 1 acc` is `(f n) - (1 acc)`." + _OR_A_WARNING,
    "fae",
    wrong="val side = 3;\n2(side + 1)",
    right="val side = 3;\n2 * (side + 1)",
)
NOT_A_BOOLEAN = Rule(
    "not-a-boolean",
    "error",
    "A condition is neither `true` nor `false`.",
    "The condition of an `if`, the left side of `&&` and `||`, and the operand of `!` must be"
    " booleans. No number counts as true or false." + _OR_A_WARNING,
    "rfae",
    wrong="val n = 7;\nif (n % 2) 1 else 0",
    right="val n = 7;\nif (n % 2 != 0) 1 else 0",
)
NOT_A_LIST = Rule(
    "not-a-list",
    "error",
    "The right side of `::` is not a list.",
    "`::` puts one item in front of a list. It neither pairs two items nor adds one at the end."
    + _OR_A_WARNING,
    "minifsharp",
    wrong="1 :: 2",
    right="1 :: [2]",
)
NOT_A_BOX = Rule(
    "not-a-box",
    "error",
    "`.get` or `.set` is used on something that is not a box.",
    "Only `Box(…)` makes a box. `.get` and `.set` give the value in the box, not the box, so"
    " `b.set(1).get` fails too." + _OR_A_WARNING,
    "bfae",
    wrong="val count = 0;\ncount.set(count.get + 1)",
    right="val count = Box(0);\ncount.set(count.get + 1)",
)
INVALID_PATTERN_MATCH = Rule(
    "invalid-pattern-match",
    "error",
    "A value does not fit the pattern of a `let` or of a parameter.",
    "Unlike a `match`, these have no next case to try. A tuple fits only a pattern with as many"
    " parts, and a function whose parameter is `(a, b)` takes one tuple, not two arguments."
    + _OR_A_WARNING,
    "minifsharp",
    wrong="let (x, y) = (1, 2, 3) in\nx + y",
    right="let (x, y, _) = (1, 2, 3) in\nx + y",
)
UNMATCHED_VALUE = Rule(
    "unmatched-value",
    "error",
    "No case of a `match` takes the value.",
    "The cases are tried from the top, and a pattern of another kind than the value just does"
    " not match. If the value is right, add a case for it. If it is `<function>`, a call lacks"
    " an argument: `add(1, 2)` passes one tuple, where `add 1 2` passes two numbers."
    + _OR_A_WARNING,
    "minifsharp",
    wrong="match [1; 2] with\n| [] -> 0\n| [x] -> x",
    right="match [1; 2] with\n| [] -> 0\n| x :: _ -> x",
)
