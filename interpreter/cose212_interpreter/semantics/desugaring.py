"""The specifications' function D, from a program as written to the core language.

The core is a part of the parser's tree: no brackets, one parameter a function, `[]` as the only
list, and the operators `+ * / % < == = ::`. Each core node has the span of the text it came from.
A sequence has two items, and `=` is the only assignment. Written types stay as they are.
A binding or a negation stays where the language's record names a rule for it.
"""

from cose212_parser.effect_tree import Assign, GetBox, NewBox, Seq, SetBox, Vcc
from cose212_parser.languages import Form, Language
from cose212_parser.limits import deep_recursion
from cose212_parser.program import Program
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Bool,
    Case,
    Expr,
    Fun,
    Group,
    If,
    Let,
    ListOf,
    Match,
    Name,
    Node,
    Num,
    Option,
    Pattern,
    PCons,
    PGroup,
    PList,
    PName,
    POption,
    PTuple,
    Rec,
    TupleOf,
    Unary,
)
from cose212_parser.type_tree import (
    Access,
    Constructor,
    Enum,
    Exit,
    Field,
    Record,
    TypeAbs,
    TypeApp,
)


class Repeated(Group):
    """An operand that D writes twice. Both places hold this one node, so the tree stays small."""

    __slots__ = ()


class Desugaring:
    """The core form of a program that has no syntax error."""

    def __init__(
        self,
        program: Program,
        *,
        focus: Node | None = None,
        keep_val: bool = False,
        name_operands: bool = False,
    ) -> None:
        """With `name_operands`, an operand that D would write twice is bound to a new name."""
        self._language = program.language
        self._keeps_let = keep_val or program.language.binding_rule is not None
        self._focus = focus
        self._operand_names = _unused_names(program) if name_operands else None
        self.focused: Expr | None = None
        """The core form of `focus`."""
        with deep_recursion():
            self.root = self._expression(program.root)

    def _expression(self, node: Expr) -> Expr:
        core = self._rewrite(node)
        if node is self._focus and is_expression(node, self._language):
            self.focused = core
        return core

    def _rewrite(self, node: Expr) -> Expr:
        d, start, end = self._expression, node.start, node.end
        match node:
            case Num() | Bool() | Name() | Option(content=None) | Exit():
                return node
            case Group():
                return d(node.inner)
            case Binary():
                return self._binary(node, node.operator, d(node.left), d(node.right))
            case Unary(operator="-"):
                return self._negative(node, d(node.operand))
            case Unary():
                return _not(node, d(node.operand))
            case App():
                return App(start, end, d(node.callee), d(node.argument))
            case If():
                return If(start, end, d(node.condition), d(node.then), d(node.otherwise))
            case Fun():
                function, types = d(node.body), (node.parameter_type, node.result_type)
                for parameter in reversed(node.parameters):
                    function = Fun(start, end, [_pattern(parameter)], function, False, *types)
                return function
            case Let():
                return self._let(node, self._binding(node.binding), d(node.body))
            case Enum():
                return Enum(start, end, node.bindings, d(node.body), node.name)
            case Rec():
                return Rec(start, end, [self._binding(b) for b in node.bindings], d(node.body))
            case ListOf():
                rest: Expr = ListOf(start, end, [])
                for item in reversed(node.items):
                    rest = Binary(start, end, "::", item.end, d(item), rest)
                return rest
            case TupleOf():
                return TupleOf(start, end, [d(item) for item in node.items])
            case Option(content=Expr() as content):
                return Option(start, end, d(content))
            case Match():
                cases = [Case(c.start, c.end, _pattern(c.pattern), d(c.body)) for c in node.cases]
                return Match(start, end, d(node.subject), cases)
            case Seq():
                sequence = d(node.items[0])
                for item in node.items[1:]:
                    sequence = Seq(start, item.end, [sequence, d(item)])
                return sequence
            case NewBox():
                return NewBox(start, end, d(node.content))
            case GetBox():
                return GetBox(start, end, d(node.box))
            case SetBox():
                return SetBox(start, end, d(node.box), d(node.content))
            case Assign():
                return self._assignment(node, d(node.value))
            case Vcc():
                return Vcc(start, end, node.binder, d(node.body))
            case TypeAbs():
                return TypeAbs(start, end, node.binder, d(node.body))
            case TypeApp():
                return TypeApp(start, end, d(node.callee), node.type)
            case Record():
                fields = [Field(f.start, f.end, f.label, d(f.value)) for f in node.fields]
                return Record(start, end, fields)
            case Access():
                return Access(start, end, d(node.record), node.label)
        raise TypeError(f"{node!r} has no core form")

    def _assignment(self, at: Assign, value: Expr) -> Expr:
        if at.operator != "=":
            old = self._expression(at.target)
            value = Binary(at.start, at.end, at.operator[0], at.operator_start, old, value)
        return Assign(at.start, at.end, at.target, "=", at.operator_start, value)

    def _binding(self, node: Binding) -> Binding:
        value = self._expression(node.value)
        return Binding(node.start, node.end, _pattern(node.pattern), value, node.type)

    def _let(self, at: Node, binding: Binding, body: Expr) -> Expr:
        if self._keeps_let:
            return Let(at.start, at.end, binding, body)
        return App(at.start, at.end, Fun(at.start, at.end, [binding.pattern], body), binding.value)

    def _negative(self, at: Node, operand: Expr) -> Expr:
        if self._language.negation_rule:
            return Unary(at.start, at.end, "-", operand)
        return Binary(at.start, at.end, "*", at.start, operand, Num(at.start, at.end, -1))

    def _binary(self, at: Binary, operator: str, left: Expr, right: Expr) -> Expr:
        match operator:
            case "-":
                return self._binary(at, "+", left, self._negative(at.right, right))
            case "&&":
                return If(at.start, at.end, left, right, Bool(at.start, at.end, False))
            case "||":
                return If(at.start, at.end, left, Bool(at.start, at.end, True), right)
            case "!=" | "<>":
                return _not(at, self._equal(at, left, right))
            case "<=":
                return self._at_most(at, left, right)
            case ">":
                return _not(at, self._at_most(at, left, right))
            case ">=":
                return _not(at, self._binary(at, "<", left, right))
        return Binary(at.start, at.end, operator, at.operator_start, left, right)

    def _equal(self, at: Binary, left: Expr, right: Expr) -> Expr:
        return self._binary(at, self._language.syntax.equal, left, right)

    def _at_most(self, at: Binary, left: Expr, right: Expr) -> Expr:
        if self._operand_names is None or (_is_atom(left) and _is_atom(right)):
            return self._less_or_equal(at, _repeated(left), _repeated(right))
        first, second = (Name(at.start, at.end, name) for name in self._operand_names)
        result = self._less_or_equal(at, first, second)
        for name, operand in ((second.name, right), (first.name, left)):
            binding = Binding(at.start, at.end, PName(at.start, at.end, name), operand)
            result = self._let(at, binding, result)
        return result

    def _less_or_equal(self, at: Binary, left: Expr, right: Expr) -> Expr:
        less = self._binary(at, "<", left, right)
        return self._binary(at, "||", less, self._equal(at, left, right))


def is_expression(node: Node, language: Language) -> bool:
    """The tree holds more as expressions than the specifications do."""
    if isinstance(node, TupleOf):
        return language.has(Form.TUPLE)
    is_function_name = isinstance(node, Name) and node.namespace == "function"
    return isinstance(node, Expr) and not isinstance(node, Constructor) and not is_function_name


def _not(at: Node, operand: Expr) -> Expr:
    start, end = at.start, at.end
    return If(start, end, operand, Bool(start, end, False), Bool(start, end, True))


def _is_atom(expression: Expr) -> bool:
    return isinstance(expression, Num | Bool | Name)


def _repeated(operand: Expr) -> Expr:
    return operand if _is_atom(operand) else Repeated(operand.start, operand.end, operand)


def _unused_names(program: Program) -> tuple[str, str]:
    """Two names that the program does not mention, so that neither scoping can capture them."""
    taken = {token.text for token in program.tokens}
    suffix, number = "", 0
    while f"left{suffix}" in taken or f"right{suffix}" in taken:
        number += 1
        suffix = str(number)
    return f"left{suffix}", f"right{suffix}"


def _pattern(node: Pattern) -> Pattern:
    match node:
        case PGroup():
            return _pattern(node.inner)
        case PCons():
            return PCons(node.start, node.end, _pattern(node.head), _pattern(node.tail))
        case PList():
            rest: Pattern = PList(node.start, node.end, [])
            for item in reversed(node.items):
                rest = PCons(node.start, node.end, _pattern(item), rest)
            return rest
        case PTuple():
            return PTuple(node.start, node.end, [_pattern(item) for item in node.items], node.types)
        case POption(content=Pattern() as content):
            return POption(node.start, node.end, _pattern(content))
    return node
