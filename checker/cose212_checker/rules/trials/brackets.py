"""Candidates that add or move brackets. Each generator looks at one node."""

from collections.abc import Iterator

from cose212_checker.inference.causes import Cause, Mistake
from cose212_checker.inference.shapes import split_call
from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import ARITHMETIC
from cose212_checker.rules.parentheses import ATOMS, LONGEST_REWRITE, surround
from cose212_checker.rules.trials.candidate import Candidate
from cose212_checker.rules.trials.usual_mistakes import undoing
from cose212_parser.languages import Form
from cose212_parser.problems import Edit, apply_edits, quote
from cose212_parser.tree import App, Binary, Expr, Fun, Group, Node, Option, Unary, ungroup

_LONGEST_CHAIN = 6


def around_function(context: Context, node: Node) -> Iterator[Candidate]:
    """`x => x + 1(5)`, where the body has taken the arguments that were for the function."""
    functions: list[Fun] = []
    outer = context.parents.get(node) if isinstance(node, App) else None
    while outer and outer.end == node.end and len(functions) < _LONGEST_CHAIN:
        if isinstance(outer, Fun) and not outer.named:
            functions.append(outer)
        outer = context.parents.get(outer)
    for function in reversed(functions):
        for call in _steps(node):
            edits = surround(function.start, call.callee.end)
            text = "A function's body goes on as far as it can. To call the function, bracket it:"
            text += f" {_rewritten(context, function, edits)}."
            yield Candidate("Put the function in parentheses", edits, node, text)


def around_signed_argument(context: Context, node: Node) -> Iterator[Candidate]:
    """`f -1`, which subtracts."""
    if not (isinstance(node, Binary) and node.operator == "-"):
        return
    sign, operand = node.operator_start, _first_atom(node.right)
    if operand is None or operand.start != sign + 1:
        return
    negative = Unary(sign, operand.end, "-", operand)
    for each in undoing(context, Cause(Mistake.MISSING_BRACKETS, node, (negative, negative))):
        gap = context.text[node.left.end : sign]
        if gap == " " and not context.language.has(Form.JUXTAPOSITION):
            each = each._replace(edits=[Edit(node.left.end, sign, "("), each.edits[1]])
        yield each


def around_split_argument(context: Context, node: Node) -> Iterator[Candidate]:
    """`f n - 1` and `Some n + 1`, where the operator gets the result."""
    if not (isinstance(node, Binary) and context.language.has(Form.JUXTAPOSITION)):
        return
    head = node.left
    while isinstance(head, Binary | Unary):
        head = head.right if isinstance(head, Binary) else head.operand
    if node.operator not in (*ARITHMETIC, "::") or not isinstance(head, App | Option):
        return
    whole = node
    while isinstance(outer := context.parents.get(whole), Binary) and outer.operator in ARITHMETIC:
        whole = outer
    ends = [_first_atom(node.right), node.right, whole.right]
    as_read = Binary(head.start, node.end, node.operator, node.operator_start, head, node.right)
    for argument in head.children()[-1:]:
        for last in filter(None, ends[::-1] if isinstance(head, Option) else ends):
            cause = Cause(Mistake.MISSING_BRACKETS, as_read, (argument, last))
            yield from (each._replace(node=node) for each in undoing(context, cause))


def around_comparison(_context: Context, node: Node) -> Iterator[Candidate]:
    """`!n == 3`."""
    if isinstance(node, Binary) and isinstance(left := node.left, Unary) and left.operator == "!":
        edits = surround(left.operand.start, node.end)
        text = f"`!` binds tighter than `{node.operator}`."
        yield Candidate("Negate the whole comparison", edits, node, text)


def moved_in_call(context: Context, node: Node) -> Iterator[Candidate]:
    """A `)` that comes one argument too early, as in `f(g)(x)`, or too late, as in `f (g x y)`."""
    juxtaposes = context.language.has(Form.JUXTAPOSITION)
    steps = _steps(node)
    for index, call in enumerate(steps):
        if juxtaposes and not isinstance(call.argument, Group):
            continue
        places = [following.end for following in steps[index + 1 : index + 2]]
        if isinstance(inner := ungroup(call.argument), App):
            places.append(inner.callee.end)
        for place in places:
            edits = [
                Edit(call.end - 1, call.end, ""),
                Edit(place, place, context.text[call.end - 1]),
            ]
            text = f"A bracket may be misplaced: did you mean {_rewritten(context, node, edits)}?"
            yield Candidate("Move the closing bracket", edits, node, text, rearranges=True)


def _steps(node: Node) -> list[App]:
    """`f a` and then `f a b`, of `f a b`."""
    steps: list[App] = []
    while isinstance(node, App):
        steps.append(node)
        node = node.callee
    return steps[::-1][:_LONGEST_CHAIN]


def _first_atom(node: Expr) -> Expr | None:
    while isinstance(node, Binary | App):
        node = node.left if isinstance(node, Binary) else split_call(node)[0]
    return node if isinstance(node, ATOMS) else None


def _rewritten(context: Context, node: Node, edits: list[Edit]) -> str:
    start = node.start
    source = context.text[start : min(node.end, start + LONGEST_REWRITE)]
    moved = [Edit(edit.start - start, edit.end - start, edit.text) for edit in edits]
    return quote(apply_edits(source, moved), 60)
