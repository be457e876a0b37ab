"""Each form of expression, evaluated strictly and with static scoping."""

from collections.abc import Callable
from functools import partial
from typing import Any

from cose212_interpreter.compiler import cells, operators, typed_forms
from cose212_interpreter.compiler.bindings import Bindings, Link
from cose212_interpreter.compiler.patterns import PatternTest
from cose212_interpreter.compiler.probes import Watch
from cose212_interpreter.compiler.writer import is_literal
from cose212_parser.effect_tree import GetBox, NewBox, Seq, SetBox
from cose212_parser.languages import Form, Mode
from cose212_parser.program import Program
from cose212_parser.tree import (
    App,
    Binary,
    Bool,
    Case,
    Expr,
    Fun,
    Group,
    Hole,
    If,
    Let,
    ListOf,
    Match,
    Name,
    Num,
    Option,
    PTuple,
    Rec,
    TupleOf,
    Unary,
    ungroup,
    ungroup_pattern,
)
from cose212_parser.type_tree import (
    Access,
    Constructor,
    Enum,
    Exit,
    PVariant,
    Record,
    TypeAbs,
    TypeApp,
)

# Python allows 20 nested loops and `try`s. A deeper part becomes a function of its own.
_MAX_DEPTH = 14
_ITEMS_A_LINE = 10
_TEMPORARIES_A_ROW = 8


class Compiler(Bindings):
    def __init__(self, program: Program, mode: Mode, watch: Watch | None) -> None:
        super().__init__(program, mode, watch)
        self._asides = self._deepest_aside = 0
        self.forms: dict[type, Callable[[Any], str]] = {
            Num: self._number,
            Bool: lambda node: str(node.value),
            Name: self.name,
            Hole: self._hole,
            Group: lambda node: self.value(node.inner),
            Unary: self._unary,
            Binary: self._binary,
            If: self._if,
            Fun: lambda node: self.function(node)[1],
            App: lambda node: self.call(node, in_tail=False),
            Let: lambda node: self.chain(node, in_tail=False),
            Rec: lambda node: self.chain(node, in_tail=False),
            Enum: lambda node: self.chain(node, in_tail=False),
            Seq: lambda node: self.chain(node, in_tail=False),
            NewBox: partial(cells.new_box, self),
            GetBox: partial(cells.get_box, self),
            SetBox: partial(cells.set_box, self),
            Constructor: partial(typed_forms.constructor, self),
            Record: partial(typed_forms.record, self),
            Access: partial(typed_forms.access, self),
            TypeAbs: partial(typed_forms.type_abstraction, self),
            TypeApp: partial(typed_forms.type_application, self),
            Exit: partial(typed_forms.exit_, self),
            ListOf: self._list,
            TupleOf: lambda node: self._items(node.items),
            Option: lambda node: self._items([node.content]) if node.content else "None",
            Match: lambda node: self._match(node, self.store("UNSET")),
        }

    @property
    def frames_a_call(self) -> int:
        """The most Python frames that one waiting call of the program can hold."""
        is_curried = any(len(function.parameters) > 1 for function in self.functions.values())
        return 1 + is_curried + self._deepest_aside

    def program(self, root: Expr) -> list[str]:
        """Lines that leave the value in the global `result`."""
        self.forget_since(0)
        if isinstance(root, Let | Rec) or (isinstance(root, Seq) and root not in self.damaged):
            self.chain(root, in_tail=False, is_program=True)
        else:
            self.emit(f"result = {self.value(root)}")
        lines = self.definitions + self.top.lines
        self.definitions, self.top.lines = [], []
        return lines

    def value(self, node: Expr) -> str:
        if self.unit.depth > _MAX_DEPTH and node.children():
            return self.make_call(self._call_aside(node), node)
        is_watched = node in self.watched
        entered = self.enter(node) if is_watched else None
        is_damaged = node in self.damaged
        # A name whose binder may be lost must not fail as a free one.
        write = self.forms.get(type(node), self._foreign)
        code = "None" if is_damaged and type(node) is Name else write(node)
        if is_damaged:
            self.emit("skip()")
        return self.leave(node, entered, code) if is_watched else code

    def tail(self, node: Expr) -> None:
        if self.unit.depth > _MAX_DEPTH and node.children():
            self.finish_with_jump(self._call_aside(node))
            return
        if node in self.damaged or not _ends_in_expression(node):
            self.finish(self.value(node))
            return
        had_open_probes = self.unit.has_open_probes
        if node in self.watched:
            self.enter_in_tail(node)
        if isinstance(node, App):
            self.call(node, in_tail=True)
        elif isinstance(node, If):
            with self.block(f"if {self._condition(node.condition)}:"):
                self.tail(node.then)
            self.tail(node.otherwise)
        elif isinstance(node, Match):
            self._match(node, result=None)
        elif isinstance(node, Link):
            self.chain(node, in_tail=True)
        elif isinstance(node, Group):
            self.tail(node.inner)
        elif isinstance(node, Binary):
            decides = node.operator == "||"
            condition = self._condition(node.left)
            with self.block(f"if {condition}:" if decides else f"if not ({condition}):"):
                self.finish(str(decides))
            self.tail(node.right)
        self.unit.has_open_probes = had_open_probes

    def _call_aside(self, node: Expr) -> str:
        self._asides += 1
        self._deepest_aside = max(self._deepest_aside, self._asides)
        name, captured = self.set_aside(lambda: self.tail(node))
        self._asides -= 1
        return f"{name}({captured})"

    def name(self, node: Name) -> str:
        variable = self.look_up(node)
        if variable:
            return self.load(variable)
        is_function = node.namespace == "function"
        self.emit(self.failure("unknown function" if is_function else "free identifier", node))
        return "None"

    def call(self, node: App, in_tail: bool) -> str:
        variant = typed_forms.known_construction(self, node)
        if variant and in_tail:
            self.finish(variant)
        return variant or super().call(node, in_tail)

    def _number(self, node: Num) -> str:
        code = self.number(node.value)
        if node.value.bit_length() > operators.LARGE_BITS:
            self.emit(f"weigh({self.site('evaluation limit', node)}, {code})")
        return code

    def _hole(self, node: Hole) -> str:
        for part in node.parts:
            self.value(part)
        return self._foreign(node)

    def _foreign(self, node: Expr) -> str:
        """A form that the language does not have comes with a syntax error."""
        self.emit("skip()")
        return "None"

    def _condition(self, node: Expr) -> str:
        return self._checked_condition(self.forced(self.value(node)), node)

    def _checked_condition(self, code: str, node: Expr) -> str:
        if self.kind_of(code) != "boolean":
            code = self.as_name(code)
            self.require("boolean", [code], "not a boolean", node)
        return code

    def _unary(self, node: Unary) -> str:
        if node.operator == "!":
            return self.know(f"not {self.as_name(self._condition(node.operand))}", "boolean")
        operand = self.operand(node.operand)
        self.require("number", [operand], "invalid operation", node)
        return str(-int(operand)) if is_literal(operand) else self.know(f"-{operand}", "number")

    def _binary(self, node: Binary) -> str:
        """A row of operators can be as long as the file, so it is written in a loop."""
        row = [node]
        while isinstance(left := row[-1].left, Binary) and not self.stands_apart(left):
            row.append(left)
        temporaries = self.unit.temporaries
        code = self.value(row[-1].left)
        for operation in reversed(row):
            if self.unit.temporaries > temporaries + _TEMPORARIES_A_ROW:
                self.unit.temporaries = temporaries
                code = self.store(code)
            code = self._operate(operation, self.forced(code))
        return code

    def _operate(self, node: Binary, left: str) -> str:
        if node.operator not in ("&&", "||"):
            return operators.binary(self, node, self.as_atom(left), self.operand(node.right))
        result = self.store(self._checked_condition(left, node.left))
        with self.block(f"if {result}:" if node.operator == "&&" else f"if not {result}:"):
            right = self.value(node.right)
            is_boolean = self.kind_of(right) == "boolean"
            self.emit(f"{result} = {right}")
        return self.know(result, "boolean" if is_boolean else None)

    def _if(self, node: If) -> str:
        """A chain of `else if` stays flat: each later test runs while there is no result."""
        result = self.store("UNSET")
        self._try_branch(node, result)
        rest = node.otherwise
        while isinstance(rest, If) and not self.stands_apart(rest):
            with self.block(f"if {result} is UNSET:"):
                self._try_branch(rest, result)
            rest = rest.otherwise
        with self.block(f"if {result} is UNSET:"):
            self.emit(f"{result} = {self.value(rest)}")
        return result

    def _try_branch(self, node: If, result: str) -> None:
        with self.block(f"if {self._condition(node.condition)}:"):
            self.emit(f"{result} = {self.value(node.then)}")

    def _match(self, node: Match, result: str | None) -> str:
        """With no `result` to assign, each case ends the function."""
        items = self._subject_items(node)
        if items:
            subjects = [self.as_name(self.value(item)) for item in items]
            whole = f"[{', '.join(subjects)}]"
        else:
            subjects = [whole := self.as_name(self.value(node.subject))]
        cases, has_variants = node.cases, self.language.has(Form.VARIANT)
        if has_variants:
            self.require("variant", [whole], "not a variant", node)
            cases = _first_of_each_variant(cases)
        for case in cases:
            temporaries = self.unit.temporaries
            self._case(case, subjects, result)
            self.unit.temporaries = temporaries
        failure = self.failure("no such case" if has_variants else "unmatched value", node, whole)
        self.emit(f"if {result} is UNSET: {failure}" if result else failure)
        return result or ""

    def _subject_items(self, node: Match) -> list[Expr]:
        """For `match a, b with`, whose tuple need not be built if every case takes it apart."""
        subject = ungroup(node.subject)
        if not isinstance(subject, TupleOf) or subject in self.watched or self.damaged:
            return []
        for case in node.cases:
            pattern = ungroup_pattern(case.pattern)
            if not isinstance(pattern, PTuple) or len(pattern.items) != len(subject.items):
                return []
        return subject.items

    def _case(self, case: Case, subjects: list[str], result: str | None) -> None:
        pattern = ungroup_pattern(case.pattern)
        patterns = pattern.items if len(subjects) > 1 and isinstance(pattern, PTuple) else [pattern]
        test = PatternTest(self)
        for part, subject in zip(patterns, subjects, strict=True):
            test.add(part, subject)
        condition = test.condition or "True"
        with self.block(f"if {result} is UNSET and {condition}:" if result else f"if {condition}:"):
            scope = self.open_scope([pattern])
            self.bind_parts(test)
            if result:
                self.emit(f"{result} = {self.value(case.body)}")
            else:
                self.tail(case.body)
            self.close_scope(scope)

    def _list(self, node: ListOf) -> str:
        items = [self.as_atom(self.value(item)) for item in node.items]
        code = "NIL"
        for count, item in enumerate(reversed(items), start=1):
            code = f"({item}, {code})"
            if count % _ITEMS_A_LINE == 0:
                code = self.store(code)
        return self.know(code, "list")

    def _items(self, items: list[Expr]) -> str:
        return f"[{', '.join([self.as_atom(self.value(item)) for item in items])}]"


def _first_of_each_variant(cases: list[Case]) -> list[Case]:
    """The name alone chooses a case, even one with the wrong number of fields."""
    first: dict[str | Case, Case] = {}
    for case in cases:
        first.setdefault(
            case.pattern.label.name if isinstance(case.pattern, PVariant) else case, case
        )
    return list(first.values())


def _ends_in_expression(node: Expr) -> bool:
    """Whether its value can be that of a call or of another expression, which comes last."""
    if isinstance(node, Binary):
        return node.operator in ("&&", "||")
    return isinstance(node, App | If | Match | Link | Group)
