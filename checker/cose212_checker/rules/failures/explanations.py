"""What a message says of a failure: what was needed, and what is true of the value that came.

Nothing here guesses at an edit. That is the work of `trials`.
"""

from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import KIND_OF_FORM, ORDERINGS, Fault, KnownValues
from cose212_interpreter.outcome import ValueKind
from cose212_parser.effect_tree import Assign, GetBox
from cose212_parser.languages import Form
from cose212_parser.tree import (
    App,
    Binary,
    Expr,
    Fun,
    If,
    ListOf,
    Match,
    Node,
    Pattern,
    PTuple,
    TupleOf,
    Unary,
    ungroup,
    ungroup_pattern,
)

_SOMETHING: dict[ValueKind, str] = {"option": "an option", "delayed": "a delayed expression"}
_WAITING = "It still waits for an argument."


def what_failed(context: Context, fault: Fault) -> str:
    node = fault.node
    culprit = context.code.quote(fault.culprit) if fault.culprit else "the value"
    but = f"but {culprit} is {_SOMETHING.get(fault.culprit_kind, f'a {fault.culprit_kind}')}."
    if fault.kind == "not a boolean":
        return f"{_who_wants_a_boolean(context, node)} must be `true` or `false`, {but}"
    if fault.kind == "not a function":
        also = " or a continuation" if context.language.has(Form.CONTINUATION) else ""
        return f"Only a function{also} can be called, {but}"
    if fault.kind == "not a list":
        return f"The right side of `::` must be a list, {but}"
    if fault.kind == "not a box":
        return f"`.{'get' if isinstance(node, GetBox) else 'set'}` works on boxes only, {but}"
    if isinstance(node, Binary | Unary | Assign):
        if fault.culprit_kind != "number":
            return f"`{node.operator}` works on numbers only, {but}"
        zero = "" if culprit == "`0`" else f", and {culprit} is zero"
        return f"Nothing can be divided by zero{zero}."
    if isinstance(node, Match):
        return f"No case of this `match` takes the value of {culprit}."
    what = culprit if fault.culprit else f"this {fault.culprit_kind}"
    return f"The pattern {context.quote(node)} does not take {what}."


def _who_wants_a_boolean(context: Context, node: Node) -> str:
    parent = context.owner_of(node)
    if isinstance(parent, Binary):
        return f"The left side of `{parent.operator}`"
    return "A condition" if isinstance(parent, If) else "The operand of `!`"


def remark_on(context: Context, fault: Fault) -> str:
    """For when no fix has survived. It may be empty."""
    node, culprit, kind = fault.node, fault.culprit, fault.culprit_kind
    if isinstance(node, Pattern):
        return _on_a_pattern(context, fault, ungroup_pattern(node))
    if culprit is None:
        return ""
    if fault.kind == "unmatched value":
        if kind == "function":
            return "It is a function, which still waits for an argument."
        return "Its patterns are for values of another kind or shape."
    if fault.kind == "not a box":
        return "A box is made with `Box(…)`, and `.get` gives what it holds."
    if kind == "box":
        return "To use what a box holds, write `.get`."
    if kind == "function":
        return _on_a_function(context, culprit)
    if fault.kind == "not a boolean":
        text = "No number counts as true or false: compare it with something."
        return text if kind == "number" else ""
    if isinstance(node, App):
        return _on_a_call(context, node, kind)
    if fault.kind == "not a list":
        return _on_a_tail(context, node, culprit)
    if kind == "list" and isinstance(node, Binary) and not _are_both_lists(context, node):
        return ""
    return _on_an_operand(context, node, culprit, kind) if isinstance(node, Binary) else ""


def _are_both_lists(context: Context, binary: Binary) -> bool:
    if context.failure and context.failure.node is binary:
        return all(operand.kind == "list" for operand in context.failure.operands)
    kind_of = context.shared(KnownValues).kind_of
    return kind_of(binary.left) == kind_of(binary.right) == "list"


def _on_a_tail(context: Context, cons: Node, tail: Expr) -> str:
    text = "`::` puts one item in front of a list."
    if isinstance(tail, App):
        return f"{text} Check that the function gives a list in each of its cases."
    if isinstance(cons, Binary) and context.shared(KnownValues).kind_of(cons.left) == "list":
        return f"{text} It cannot add an item at the end: write a recursive `append`."
    return text


def _on_a_function(context: Context, function: Expr) -> str:
    if isinstance(ungroup(function), App):
        return _WAITING
    if _is_parameter(context, function):
        return "Either a call passes the wrong value for it, or it should be called here."
    return "To get its result, call it with an argument."


def _on_a_call(context: Context, call: App, kind: ValueKind) -> str:
    if kind == "list" and isinstance(call.argument, ListOf) and len(call.argument.items) == 1:
        return "There is no indexing: take a list apart with `match`."
    text = "The function has had all its arguments by then." if isinstance(call.callee, App) else ""
    following = context.token_after(call.callee.end)
    if context.margin(following.start) is not None:
        line = context.program.line_number(following.start)
        argument = "one more argument" if text else "an argument"
        text += f" A line break ends nothing, so line {line} is read as {argument}."
    return text.strip()


def _on_an_operand(context: Context, binary: Binary, operand: Expr, kind: ValueKind) -> str:
    language, left = context.language, binary.left
    is_chain = isinstance(left, Binary) and {left.operator, binary.operator} <= set(ORDERINGS)
    if is_chain and language.has("&&"):
        return "Comparisons do not chain: join two of them with `&&`."
    if is_chain:
        return "Comparisons do not chain: test one in an `if`, and the other inside it."
    if kind == "boolean" and binary.operator in ("==", "!="):
        return f"{language.name}'s `{binary.operator}` cannot compare booleans."
    if kind == "list" and binary.operator == "+":
        return "No operator joins two lists: that takes a recursive `append`, with `::`."
    if kind == "tuple" and _is_parameter(context, operand):
        return "Mind that `f (a, b)` passes one tuple, and `f a b` two arguments."
    if kind == "continuation":
        return "To go back to its `vcc` with a value, call it with that value."
    return "Take the option apart first: `match … with | Some x -> …`." if kind == "option" else ""


def _is_parameter(context: Context, expression: Expr) -> bool:
    definition = context.scopes.definition_of(expression)
    return definition is not None and isinstance(definition.owner, Fun)


def _on_a_pattern(context: Context, fault: Fault, pattern: Pattern) -> str:
    wanted = KIND_OF_FORM.get(type(pattern))
    if not isinstance(pattern, PTuple):
        if wanted != fault.culprit_kind:
            return f"It is for {wanted}s only."
        return "Use a `match` to say what happens with the other values."
    if fault.culprit_kind == "tuple":
        literal = ungroup(fault.culprit) if fault.culprit else None
        size = len(literal.items) if isinstance(literal, TupleOf) else _count_parts(fault.value)
        if size is None or size == len(pattern.items):
            return ""
        return f"It has {len(pattern.items)} parts, and the tuple has {size}."
    is_parameter = isinstance(context.owner_of(pattern), Fun)
    if is_parameter and pattern.items and fault.culprit_kind != "list":
        return "The function takes one tuple here: call it as `f (a, b)`, not `f a b`."
    return "It is for tuples only."


def _count_parts(printed_tuple: str) -> int | None:
    """None if the text is cut or missing."""
    depth, commas = 0, 0
    for char in printed_tuple:
        depth += (char in "([") - (char in ")]")
        commas += char == "," and depth == 1
        if depth == 0:
            return commas + 1 if commas else 0
    return None
