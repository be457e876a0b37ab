"""Code for boxes, and for the cells of variables. A watched run goes through its `Memory`.

What a cell holds is copied to a temporary as it is read, so no atom ever changes.
"""

from cose212_interpreter.compiler.calls import Calls
from cose212_parser.effect_tree import GetBox, NewBox, SetBox
from cose212_parser.tree import Node


def allocate(compiler: Calls, origin: Node, content: str) -> str:
    if compiler.is_watched:
        return compiler.store(f"allocate({compiler.constant(origin)}, {content})")
    cell = compiler.temporary()
    compiler.emit(f"{cell} = Cell(); {cell}.content = {content}")
    return cell


def read(compiler: Calls, cell: str) -> str:
    unless_lost = f" if not losses else read({cell})" if compiler.is_watched else ""
    return compiler.store(f"{cell}.content{unless_lost}")


def write(compiler: Calls, node: Node, cell: str, atom: str) -> str:
    if compiler.is_watched:
        # Without a history, only the first write after something was seen needs recording.
        guard = "" if compiler.in_detail else f"if {cell}.record.written_at != memory.moment: "
        compiler.emit(f"{guard}write({compiler.constant(node)}, {cell}, {atom})")
    compiler.emit(f"{cell}.content = {atom}")
    return atom


def new_box(compiler: Calls, node: NewBox) -> str:
    return compiler.know(allocate(compiler, node, compiler.value(node.content)), "box")


def get_box(compiler: Calls, node: GetBox) -> str:
    return read(compiler, _checked_box(compiler, node))


def set_box(compiler: Calls, node: SetBox) -> str:
    box = _checked_box(compiler, node)
    return write(compiler, node, box, compiler.operand(node.content))


def _checked_box(compiler: Calls, node: GetBox | SetBox) -> str:
    box = compiler.as_name(compiler.value(node.box))
    compiler.require("box", [box], "not a box", node)
    return box
