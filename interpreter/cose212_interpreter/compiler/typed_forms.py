"""Code for the forms that only typed languages have. Types themselves are erased."""

from functools import partial

from cose212_interpreter.compiler.calls import Calls
from cose212_interpreter.compiler.writer import Unit
from cose212_parser.tree import App, Expr, Fun, Name, TupleOf
from cose212_parser.type_tree import Access, Constructor, Exit, Record, TypeAbs, TypeApp


def constructor(compiler: Calls, node: Constructor) -> str:
    """As a value, it is a closure over its tag."""
    outer, compiler.unit = compiler.unit, Unit(compiler.fresh("make"))
    compiler.unit.depth = 1
    count, tag_for = len(node.fields), compiler.constant(partial(compiler.tag_for, node.name))
    # Its rule takes any number of arguments. Only the type checker counts them.
    compiler.emit("if given.__class__ is not list: given = [given]")
    compiler.emit(f"return (captured if len(given) == {count} else {tag_for}(len(given)), *given)")
    unit, compiler.unit = compiler.unit, outer
    compiler.define(unit, ["given"])
    return f"Closure({unit.name}, {compiler.tag(node.name, count)})"


def known_construction(compiler: Calls, node: App) -> str | None:
    """A variant is built in place, where the text shows which constructor is called."""
    if not isinstance(node.callee, Name) or compiler.is_watched:
        return None
    variable = compiler.look_up(node.callee)
    made = variable.constructor if variable else None
    given: list[Expr] = (
        node.argument.items if isinstance(node.argument, TupleOf) else [node.argument]
    )
    if made is None or len(made.fields) != len(given):
        return None
    atoms = [compiler.tag(made.name, len(given)), *[compiler.operand(each) for each in given]]
    return compiler.know(f"({', '.join(atoms)},)", "variant")


def record(compiler: Calls, node: Record) -> str:
    fields = [
        f"{compiler.constant(field.label.name)}: {compiler.operand(field.value)}"
        for field in node.fields
    ]
    return compiler.know(f"{{{', '.join(fields)}}}", "record")


def access(compiler: Calls, node: Access) -> str:
    owner, key = compiler.as_name(compiler.value(node.record)), compiler.constant(node.label.name)
    compiler.require("record", [owner], "not a record", node)
    if not compiler.is_well_typed:
        compiler.emit(f"if {key} not in {owner}: {compiler.failure('no such field', node, owner)}")
    return compiler.store(f"{owner}[{key}]")


def type_abstraction(compiler: Calls, node: TypeAbs) -> str:
    """It holds a function of the type, so applying it counts as a call.

    But a body that only makes a function can do nothing else, so that function is made at once.
    """
    label, body = compiler.labels.get(node), node.body
    if isinstance(body, Fun) and not compiler.stands_apart(body) and not compiler.in_detail:
        held = f"None, {compiler.function(body, label)[1]}"
    else:
        held = compiler.function(Fun(node.start, node.end, [node.binder], body), label)[1]
    return compiler.know(compiler.store(f"TypeAbstraction({held})"), "type abstraction")


def type_application(compiler: Calls, node: TypeApp) -> str:
    callee = compiler.as_name(compiler.value(node.callee))
    compiler.require("type abstraction", [callee], "not a type abstraction", node)
    return compiler.make_call(f"{callee}.instance or {callee}.function(None)", node)


def exit_(compiler: Calls, node: Exit) -> str:
    compiler.emit(compiler.failure("exit", node))
    return "None"
