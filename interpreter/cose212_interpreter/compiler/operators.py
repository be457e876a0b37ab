"""Code for the operators whose operands have both been evaluated, to atoms."""

from cose212_interpreter.compiler.writer import Writer, is_literal
from cose212_parser.tree import Binary

LARGE_BITS = 4096
"""From this size on, arithmetic is slow enough to be paid for."""

_ONE_DIGIT = 2**30 - 1  # of Python's integers


def binary(writer: Writer, node: Binary, left: str, right: str) -> str:
    operator = node.operator
    if operator == "::":
        if wrong := writer.tests_against("list", [right]):
            writer.emit(f"if {wrong}: {writer.failure('not a list', node, left, right)}")
        return writer.know(f"({left}, {right})", "list")
    if operator in ("=", "<>"):
        test = equality(writer, left, right)
        return writer.know(test if operator == "=" else f"not ({test})", "boolean")
    writer.require("number", [left, right], "invalid operation", node)
    if operator in ("/", "%"):
        return writer.know(_division(writer, node, left, right), "number")
    if operator in ("+", "-", "*"):
        return _arithmetic(writer, node, left, right)
    return writer.know(f"{left} {operator} {right}", "boolean")


def _arithmetic(writer: Writer, node: Binary, left: str, right: str) -> str:
    operator = node.operator
    if is_literal(left) and is_literal(right):
        a, b = int(left), int(right)
        folded = a * b if operator == "*" else a + b if operator == "+" else a - b
        if folded.bit_length() < 64:
            return str(folded)
    code = writer.know(f"{left} {operator} {right}", "number")
    if operator != "*" and (is_literal(left) or is_literal(right)):
        return code  # adding a small number cannot run away
    result = writer.store(code)
    site = writer.site("evaluation limit", node)
    factors = f", {left}, {right}" if operator == "*" else ""
    writer.emit(f"if {result}.bit_length() > {LARGE_BITS}: weigh({site}, {result}{factors})")
    return result


def _division(writer: Writer, node: Binary, left: str, right: str) -> str:
    """Python rounds down and these languages toward zero: they agree on positive numbers."""
    operator = "//" if node.operator == "/" else "%"
    if right.isdigit() and right != "0":
        if left.isdigit():
            return f"{left} {operator} {right}"
        return f"{left} {operator} {right} if {left} >= 0 else -(-{left} {operator} {right})"
    writer.emit(f"if not {right}: {writer.failure('invalid operation', node, left, right)}")
    is_easy = f"{left} >= 0 < {right} < {_ONE_DIGIT}"
    slow = f"divide({left}, {right})[{0 if node.operator == '/' else 1}]"
    return writer.store(f"{left} {operator} {right} if {is_easy} else {slow}")


def equality(writer: Writer, left: str, right: str) -> str:
    """A test that can stand in a chain of `and`, if one side is a constant."""
    if is_literal(left) or left in _SINGLETONS:
        left, right = right, left
    kinds = writer.kind_of(left), writer.kind_of(right)
    if right in _SINGLETONS:
        return "False" if is_literal(left) else f"{left} is {right}"
    if kinds == ("number", "number"):
        return f"{left} == {right}"
    if is_literal(right):
        # Python takes `True` for 1 and `False` for 0.
        return f"{left} == {right}" + (
            f" and {left}.__class__ is int" if right in ("0", "1") else ""
        )
    both_numbers = f"{left}.__class__ is int is {right}.__class__"
    return writer.store(f"{left} == {right} if {both_numbers} else equal({left}, {right}, ticks)")


_SINGLETONS = ("True", "False", "None", "NIL")
