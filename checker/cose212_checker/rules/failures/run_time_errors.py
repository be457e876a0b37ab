"""Where the run failed, and where literals show that it would."""

from cose212_checker.finding import Finding, Severity, code_of_error
from cose212_checker.rules.call_trace import call_notes
from cose212_checker.rules.context import Context
from cose212_checker.rules.failures.evaluation_limit import explain_limit
from cose212_checker.rules.failures.guesses.wrong_call import blame_a_call
from cose212_checker.rules.failures.guesses.wrong_operand import WrongOperands
from cose212_checker.rules.failures.guesses.wrong_shape import WrongShapes
from cose212_checker.rules.failures.likely_cause import LikelyCauses
from cose212_checker.rules.known_values import Fault, KnownValues
from cose212_checker.rules.patterns.match_cases import head_of
from cose212_checker.rules.rule import Advice, Rule
from cose212_checker.rules.type_advice import conflicts_in
from cose212_checker.snippet import Snippet
from cose212_interpreter.outcome import Failure, ValueKind
from cose212_parser.foreign.line_numbers import line_numbers
from cose212_parser.parsing import parse_program
from cose212_parser.problems import Edit, Fix, Note, apply_edits, quote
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
_MOST_TRIALS = 3
_SOMETHING: dict[ValueKind, str] = {"option": "an option", "delayed": "a delayed expression"}
_OR_A_WARNING = (
    "\n\nThis is an error where the run fails. It is a warning where the run does not get there,"
    " but literals show that it would fail."
)


def check_failures(context: Context) -> list[Finding]:
    known, failure = KnownValues(context), context.failure
    faults = known.faults()
    if not (faults or failure):
        return []
    report = _Report(context, known)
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
    def __init__(self, context: Context, known: KnownValues) -> None:
        self.findings: list[Finding] = []
        self._context = context
        self._known = known
        self._operands = WrongOperands(context, known)
        self._shapes = WrongShapes(context)
        self._conditions: set[Node] = set()
        self._cures: set[Edit] = set()
        self._numbering = _line_numbers(context)
        self._causes = LikelyCauses(context)
        self._trials_left = 0 if context.in_a_hurry else _MOST_TRIALS
        if self._numbering:
            context.explained_blames.update(context.blames)

    def add_limit(self, failure: Failure) -> None:
        text, fixes, notes = explain_limit(self._context, failure)
        message = f"{failure.kind}: {failure.detail}. {text}"
        self._add(failure.kind, "warning", failure.node, Advice(message, fixes, notes))

    def add_failure(self, failure: Failure) -> None:
        fault = _fault_of(failure)
        if not self._is_new(fault):
            return
        advice = self._advise(fault)
        if not (advice and advice.fixes):
            advice = blame_a_call(self._context, self._known, failure) or advice
        text, fixes, notes = self._explain(fault, self._with_types(fault, advice))
        message = f"{failure.kind}: {quote(failure.detail, _WIDEST_DETAIL)}. {text}"
        self._add(
            fault.kind, "error", fault.node, Advice(message, fixes, [*notes, *call_notes(failure)])
        )

    def add_fault(self, fault: Fault) -> None:
        if not self._is_new(fault) or (self._numbering and self.findings):
            return
        text, fixes, notes = self._explain(fault, self._with_types(fault, self._advise(fault)))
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

    def _with_types(self, fault: Fault, guess: Advice | None) -> Advice | None:
        """What the types blame wins over a guess, unless the guess has a fix that they bear out."""
        cause = None if self._numbering else self._causes.of(fault.node)
        if cause is None:
            return guess
        if cause.is_same_place:
            self._context.explained_blames.add(cause.blame)
        if guess and (
            self._mends_a_conflict(guess.fixes[0]) if guess.fixes else not cause.is_named
        ):
            return guess
        return self._causes.advice(cause)

    def _mends_a_conflict(self, fix: Fix) -> bool:
        snippet = self._context.snippet
        if not self._trials_left:
            snippet.has_work_put_off |= self._context.in_a_hurry
            return not self._context.in_a_hurry
        self._trials_left -= 1
        program = parse_program(
            apply_edits(snippet.program.text, fix.edits), self._context.language
        )
        mended = Snippet(program, snippet.scoping, snippet.placement)
        return len(conflicts_in(mended)) < len(conflicts_in(snippet))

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

    def _advise(self, fault: Fault) -> Advice | None:
        if self._numbering:
            return self._numbering
        if fault.kind in ("invalid pattern match", "unmatched value"):
            return self._shapes.advise(fault)
        return self._shapes.commas(fault) or self._operands.advise(fault)

    def _explain(self, fault: Fault, advice: Advice | None) -> Advice:
        reason = self._reason(fault)
        return advice._replace(text=f"{reason} {advice.text}".strip()) if advice else Advice(reason)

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
        parent = self._context.owner_of(node)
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
