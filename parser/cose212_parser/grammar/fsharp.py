"""The grammar of MiniFSharp."""

from collections.abc import Callable
from typing import TypeVar

from cose212_parser.grammar.cursor import Cursor, Definition
from cose212_parser.integers import read_integer
from cose212_parser.tokens import OPERAND_STARTS, PATTERN_STARTS, Token
from cose212_parser.tree import (
    App,
    Binding,
    Bool,
    Case,
    Expr,
    Fun,
    Group,
    If,
    ListOf,
    Match,
    Name,
    Num,
    Option,
    Pattern,
    PBool,
    PCons,
    PGroup,
    PList,
    PName,
    PNum,
    POption,
    PTuple,
    TupleOf,
    Unary,
)

_Item = TypeVar("_Item")

_ARGUMENT_STARTS = OPERAND_STARTS | {"!"}


class FSharpGrammar(Cursor):
    def expression(self) -> Expr:
        """expr = binary { "," binary }"""
        items = [self.binary()]
        while self.accept(","):
            items.append(self.binary())
        return TupleOf(items[0].start, items[-1].end, items) if items[1:] else items[0]

    def binary(self, weakest: int = 1) -> Expr:
        """binary = unary { operator unary }, where only `::` associates to the right"""
        left = self.unary()
        while (level := self.levels.get(self.token.kind, 0)) >= weakest:
            operator = self.advance()
            right = self.binary(level if operator.kind == "::" else level + 1)
            left = self.operation(left, operator, right)
        return left

    def unary(self) -> Expr:
        """unary = ("-" | "!") unary | item { item | "!" tight }"""
        if self.token.kind in self.prefixes:
            return _prefixed(self.advance(), self.unary())
        callee = self.item()
        while self.at_argument():
            argument = self.tight()
            callee = App(callee.start, argument.end, callee, argument)
        return callee

    def at_argument(self) -> bool:
        return self.token.kind in _ARGUMENT_STARTS

    def tight(self) -> Expr:
        """tight = ("-" | "!") tight | item"""
        if self.token.kind in self.prefixes:
            return _prefixed(self.advance(), self.tight())
        return self.item()

    def item(self) -> Expr:
        """item = number | boolean | name | "None" | "Some" tight | "(" [expr] ")"
        | "[" [expr { ";" expr }] "]" | conditional | function | match | definition expr"""
        token = self.token
        match token.kind:
            case "name":
                return Name(self.advance().start, token.end, token.text)
            case "number":
                return Num(self.advance().start, token.end, read_integer(token.text))
            case "(":
                inner = self.parenthesised(self.expression)
                span = token.start, self.last_end
                return Group(*span, inner) if inner else TupleOf(*span, [])
            case "[":
                items = self.separated("]", self.expression, ";")
                return ListOf(token.start, self.last_end, items)
            case "true" | "false":
                return Bool(self.advance().start, token.end, token.kind == "true")
            case "None" | "Some":
                content = self.nested(self.tight) if self.advance().kind == "Some" else None
                return Option(token.start, (content or token).end, content)
            case "let":
                return self.chain()
            case "if":
                return self.conditional()
            case "match":
                return self.match()
            case "fun":
                return self.function()
        return self.missing_expression()

    def conditional(self) -> Expr:
        """conditional = "if" expr "then" expr { "elif" expr "then" expr } "else" expr"""
        start = self.begin("then").start
        condition = self.body()
        self.finish(then_await="else")
        then = self.body()
        if self.token.kind == "elif":
            self.finish_without_closer()
            otherwise = self.conditional()
        else:
            self.finish()
            otherwise = self.expression()
        return If(start, otherwise.end, condition, then, otherwise)

    def function(self) -> Expr:
        """function = "fun" parameters "->" expr"""
        start = self.begin("->").start
        parameters = self.parameters()
        self.finish()
        body = self.body()
        return Fun(start, body.end, parameters, body)

    def match(self) -> Expr:
        """match = "match" expr "with" case { case }"""
        start = self.begin("with").start
        subject = self.body()
        self.finish()
        if not self.at_case():
            self.stuck("|")
        cases = self.cases()
        return Match(start, cases[-1].end, subject, cases)

    def cases(self) -> list[Case]:
        cases = [self.case()]
        while self.at_case():
            cases.append(self.case())
        return cases

    def at_case(self) -> bool:
        return self.token.kind == "|"

    def case(self) -> Case:
        """case = "|" pattern "->" expr"""
        start = self.begin("->").start
        pattern = self.pattern()
        self.finish()
        body = self.body()
        return Case(start, body.end, pattern, body)

    def at_definition(self) -> bool:
        return self.token.kind == "let"

    def definition(self) -> Definition:
        """definition = "let" binding "in" | "let" "rec" binding { "and" binding } "in" """
        keyword = self.begin("in")
        is_recursive = self.accept("rec")
        bindings = [self.binding(keyword, is_recursive)]
        while is_recursive and self.token.kind == "and":
            bindings.append(self.binding(self.advance(), is_recursive))
        self.finish()
        return Definition(bindings, is_recursive)

    def binding(self, keyword: Token, is_recursive: bool = False) -> Binding:
        """binding = head "=" expr"""
        names_function = self.token.kind == "name" and self.peek().kind in PATTERN_STARTS
        pattern, parameters = self.head(is_recursive or names_function)
        self.expect("=")
        value = self.body()
        if parameters:
            value = Fun(parameters[0].start, value.end, parameters, value, named=True)
        return Binding(keyword.start, value.end, pattern, value)

    def head(self, is_function: bool) -> tuple[Pattern, list[Pattern]]:
        """head = name parameters | pattern, of which `let rec` takes only the first"""
        return (self.binder(), self.parameters()) if is_function else (self.pattern(), [])

    def parameters(self) -> list[Pattern]:
        """parameters = pattern { pattern }"""
        parameters = [self.pattern()]
        while self.token.kind in PATTERN_STARTS:
            parameters.append(self.pattern())
        return parameters

    def pattern(self) -> Pattern:
        """pattern = cons { "," cons }"""
        items = [self.cons()]
        while self.accept(","):
            items.append(self.cons())
        return PTuple(items[0].start, items[-1].end, items) if items[1:] else items[0]

    def cons(self) -> Pattern:
        """cons = atom [ "::" cons ]"""
        head = self.atom()
        if not self.accept("::"):
            return head
        tail = self.cons()
        return PCons(head.start, tail.end, head, tail)

    def atom(self) -> Pattern:
        """atom = number | boolean | name | "None" | "Some" atom | "(" [pattern] ")"
        | "[" [pattern { ";" pattern }] "]" """
        token = self.token
        match token.kind:
            case "name":
                return PName(self.advance().start, token.end, token.text)
            case "number":
                return PNum(self.advance().start, token.end, read_integer(token.text))
            case "true" | "false":
                return PBool(self.advance().start, token.end, token.kind == "true")
            case "None" | "Some":
                content = self.nested(self.atom) if self.advance().kind == "Some" else None
                return POption(token.start, (content or token).end, content)
            case "(":
                inner = self.parenthesised(self.pattern)
                span = token.start, self.last_end
                return PGroup(*span, inner) if inner else PTuple(*span, [])
            case "[":
                items = self.separated("]", self.pattern, ";")
                return PList(token.start, self.last_end, items)
        return self.missing_pattern()

    def parenthesised(self, item: Callable[[], _Item]) -> _Item | None:
        self.open_bracket(")")
        inner = None if self.token.kind == ")" else item()
        self.close_bracket()
        return inner


def _prefixed(operator: Token, operand: Expr) -> Expr:
    return Unary(operator.start, operand.end, operator.kind, operand)
