"""The grammar of the FAE family. A language has the productions of the forms in its record."""

from cose212_parser.grammar.cursor import Cursor, Definition
from cose212_parser.integers import read_integer
from cose212_parser.languages import Form
from cose212_parser.tokens import BRACKETS, Token
from cose212_parser.tree import App, Binding, Bool, Expr, Fun, Group, If, Name, Num, Unary


class FaeGrammar(Cursor):
    def expression(self, weakest: int = 1) -> Expr:
        """expr = unary { operator unary }"""
        left = self.unary()
        while (level := self.levels.get(self.token.kind, 0)) >= weakest:
            operator = self.advance()
            left = self.operation(left, operator, self.expression(level + 1))
        return left

    def unary(self) -> Expr:
        """unary = ("-" | "!") unary | item { call }"""
        if self.token.kind in self.prefixes and not self.at_negative_number():
            return self.prefixed(self.advance(), self.unary())
        callee = self.item()
        while self.at_call():
            callee = self.call(callee)
        return callee

    def prefixed(self, operator: Token, operand: Expr) -> Expr:
        return Unary(operator.start, operand.end, operator.kind, operand)

    def at_call(self) -> bool:
        return self.token.kind == "(" and Form.FUNCTION in self.features

    def call(self, callee: Expr) -> Expr:
        """call = "(" expr ")" """
        argument = self.bracketed()
        return App(callee.start, self.last_end, callee, argument)

    def item(self) -> Expr:
        """item = number | boolean | name | function | group | conditional | definition expr"""
        token = self.token
        match token.kind:
            case "name" if Form.NAME in self.features:
                if self.peek().kind == "=>" and Form.FUNCTION in self.features:
                    return self.function()
                return Name(self.advance().start, token.end, token.text)
            case "number" | "-" if token.kind == "number" or self.at_negative_number():
                return self.number()
            case "(" | "{" if token.kind in self.features:
                inner = self.bracketed()
                return Group(token.start, self.last_end, inner)
            case "true" | "false":
                return Bool(self.advance().start, token.end, token.kind == "true")
            case "if":
                return self.conditional()
            case "val" | "def":
                return self.chain()
        return self.missing_expression()

    def number(self) -> Expr:
        """number = ["-"] digits, with no space between them"""
        start = self.token.start
        sign = -1 if self.accept("-") else 1
        digits = self.advance()
        return Num(start, digits.end, sign * read_integer(digits.text))

    def at_negative_number(self) -> bool:
        sign, digits = self.token, self.peek()
        return sign.kind == "-" and digits.kind == "number" and digits.start == sign.end

    def bracketed(self) -> Expr:
        """group = "(" expr ")" | "{" expr "}" """
        self.open_bracket(BRACKETS[self.token.kind])
        inner = self.expression()
        self.close_bracket()
        return inner

    def function(self) -> Expr:
        """function = name "=>" expr"""
        parameter = self.binder()
        self.expect("=>")
        body = self.body()
        return Fun(parameter.start, body.end, [parameter], body)

    def conditional(self) -> Expr:
        """conditional = "if" condition expr "else" expr"""
        start = self.begin("else").start
        condition = self.condition()
        then = self.body()
        self.finish()
        otherwise = self.expression()
        return If(start, otherwise.end, condition, then, otherwise)

    def condition(self) -> Expr:
        """condition = "(" expr ")" """
        self.require("(")
        return self.bracketed()

    def at_definition(self) -> bool:
        return self.token.kind in ("val", "def")

    def definition(self) -> Definition:
        """definition = "val" name value ";" | "def" name named_function ";" """
        keyword = self.begin(";")
        name = self.binder()
        value = self.named_function() if keyword.kind == "def" else self.value()
        self.finish()
        return Definition([Binding(keyword.start, value.end, name, value)], keyword.kind == "def")

    def value(self) -> Expr:
        """value = "=" expr"""
        self.expect("=")
        return self.body()

    def named_function(self) -> Expr:
        """named_function = "(" name ")" value"""
        self.require("(")
        start = self.open_bracket(")").start
        parameter = self.binder()
        self.close_bracket()
        body = self.value()
        return Fun(start, body.end, [parameter], body, named=True)
