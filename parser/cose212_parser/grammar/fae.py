"""The grammar of the FAE family. A language has the productions of the forms in its record."""

from cose212_parser.effect_tree import Assign, GetBox, NewBox, Seq, SetBox, Vcc
from cose212_parser.grammar import typed_forms, types
from cose212_parser.grammar.cursor import Cursor, Definition
from cose212_parser.integers import read_integer
from cose212_parser.languages import Form
from cose212_parser.tokens import BRACKETS, Token
from cose212_parser.tree import (
    App,
    Binding,
    Bool,
    Expr,
    Fun,
    Group,
    If,
    Name,
    Num,
    Rec,
    TupleOf,
    Unary,
)
from cose212_parser.type_tree import Access, Exit, TypeApp


class FaeGrammar(Cursor):
    _end_of_match = -1
    """No operator or call follows a `match`, nor any form that ends in one."""

    def program(self) -> Expr:
        """program = { "def" … ";" } expr, where functions are first order"""
        functions: list[Binding] = []
        while self.token.kind == "def" and Form.DEFINITION in self.features:
            functions += self.definition().bindings
            self.on_top_level(self.index)
        body = super().program()
        return Rec(functions[0].start, body.end, functions, body) if functions else body

    def expression(self) -> Expr:
        """expr = single { ";" single }"""
        items = [self.single()]
        while self.at_sequence():
            self.advance()
            items.append(self.single())
        return Seq(items[0].start, items[-1].end, items) if items[1:] else items[0]

    def at_sequence(self) -> bool:
        return self.token.kind == ";" and Form.SEQUENCE in self.features

    def single(self) -> Expr:
        """single = name ("=" | "+=" | "*=") single | binary { match }"""
        if (
            "+=" in self.features
            and self.token.kind == "name"
            and self.peek().kind in ("=", "+=", "*=")
        ):
            target, operator, value = self.name(), self.advance(), self.nested(self.single)
            return Assign(target.start, value.end, target, operator.kind, operator.start, value)
        subject = self.binary()
        while self.token.kind == "match":
            subject = self.match(subject)
            self._end_of_match = self.index
        return subject

    def match(self, subject: Expr) -> Expr:
        return typed_forms.match(self, subject)

    def binary(self, weakest: int = 1) -> Expr:
        """binary = unary { operator unary }"""
        left = self.unary()
        while (level := self.levels.get(self.token.kind, 0)) >= weakest and self.may_go_on():
            operator = self.advance()
            left = self.operation(left, operator, self.binary(level + 1))
        return left

    def may_go_on(self) -> bool:
        return self.index != self._end_of_match

    def unary(self) -> Expr:
        """unary = ("-" | "!") unary | item { call | "." member | "[" type "]" }"""
        if self.token.kind in self.prefixes and not self.at_negative_number():
            return self.prefixed(self.advance(), self.unary())
        operand = self.item()
        while self.token.kind in ("(", ".", "[", "apply") and self.may_go_on():
            if self.at_call():
                operand = self.call(operand)
            elif self.token.kind == "." and "." in self.features:
                operand = self.member(operand)
            elif self.token.kind == "[" and Form.POLYMORPHISM in self.features:
                argument = types.bracketed_type(self, "]")
                operand = TypeApp(operand.start, self.last_end, operand, argument)
            else:
                break
        return operand

    def prefixed(self, operator: Token, operand: Expr) -> Expr:
        return Unary(operator.start, operand.end, operator.kind, operand)

    def at_call(self) -> bool:
        return (
            self.token.kind == "(" and Form.FUNCTION in self.features and not self.at_parameters()
        )

    def call(self, callee: Expr) -> Expr:
        """call = "(" expr ")" | "(" [expr { "," expr }] ")" """
        start, is_list = self.token.start, Form.ARGUMENT_LIST in self.features
        given = self.separated(")", self.expression) if is_list else [self.bracketed()]
        argument = given[0] if len(given) == 1 else TupleOf(start, self.last_end, given)
        return App(callee.start, self.last_end, callee, argument)

    def member(self, owner: Expr) -> Expr:
        """member = name, of a record | "get" | "set" "(" expr ")", of a box"""
        self.advance()
        if Form.RECORD in self.features:
            label = types.label(self)
            return Access(owner.start, label.end, owner, label)
        if (self.token.text or self.token.kind) == "set":
            self.advance()
            content = self.bracketed()
            return SetBox(owner.start, self.last_end, owner, content)
        if self.token.text == "get":
            self.advance()
        else:
            self.expect("get")
        return GetBox(owner.start, self.last_end, owner)

    def item(self) -> Expr:
        """item = number | boolean | name | name call | function | group | conditional | record
        | definition expr | "Box" "(" expr ")" | "vcc" name ";" expr | abstraction | "exit" """
        token, features = self.token, self.features
        match token.kind:
            case "name" if Form.NAME in features:
                following = self.peek().kind
                if following == "=>" and Form.FUNCTION in features and ":" not in features:
                    return self.function()
                if following == "(" and Form.DEFINITION in features:
                    return self.call(Name(self.advance().start, token.end, token.text, "function"))
                return self.name()
            case "number" | "-" if token.kind == "number" or self.at_negative_number():
                return self.number()
            case "(" if self.at_parameters():
                return self.function()
            case "{" if Form.RECORD in features and typed_forms.at_record(self):
                return typed_forms.record(self)
            case "(" | "{" if token.kind in features:
                inner = self.bracketed(token.kind)
                return Group(token.start, self.last_end, inner)
            case "true" | "false":
                return Bool(self.advance().start, token.end, token.kind == "true")
            case "if":
                return self.conditional()
            case "Box":
                self.advance()
                content = self.bracketed()
                return NewBox(token.start, self.last_end, content)
            case "vcc":
                self.begin(";")
                binder = self.binder()
                self.finish()
                body = self.body()
                return Vcc(token.start, body.end, binder, body)
            case "forall":
                return typed_forms.type_abstraction(self)
            case "exit":
                return Exit(self.advance().start, token.end)
        return self.chain() if self.at_definition() else self.missing_expression()

    def name(self) -> Name:
        token = self.advance()
        return Name(token.start, token.end, token.text)

    def number(self) -> Expr:
        """number = ["-"] digits, with no space between them"""
        start = self.token.start
        sign = -1 if self.accept("-") else 1
        digits = self.advance()
        return Num(start, digits.end, sign * read_integer(digits.text))

    def at_negative_number(self) -> bool:
        sign, digits = self.token, self.peek()
        return sign.kind == "-" and digits.kind == "number" and digits.start == sign.end

    def bracketed(self, opener: str = "(") -> Expr:
        """group = "(" expr ")" | "{" expr "}" """
        self.open_bracket(BRACKETS[opener])
        inner = self.expression()
        self.close_bracket()
        return inner

    def at_parameters(self) -> bool:
        """Whether the `(` here opens a function, and so neither a group nor a call."""
        if self.language.typing is None:
            return False
        match [self.peek(ahead).kind for ahead in (1, 2, 3)]:
            case ["name" | "hole", ":", _]:
                return Form.ANNOTATION in self.features
            case [")", "=>", _]:
                return Form.ARGUMENT_LIST in self.features
            case ["name" | "hole", ")", "=>"]:
                return Form.BRACKETED_PARAMETER in self.features
        return False

    def function(self) -> Expr:
        """function = (name | parameters) "=>" single"""
        start, has_brackets = self.token.start, self.token.kind == "("
        parameter, written = types.parameters(self) if has_brackets else (self.binder(), None)
        self.expect("=>")
        body = self.nested(self.single)
        return Fun(start, body.end, [parameter], body, parameter_type=written)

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
        return self.bracketed()

    def at_definition(self) -> bool:
        kind = self.token.kind
        return kind in ("val", "var", "enum") or (kind == "def" and Form.RECURSION in self.features)

    def definition(self) -> Definition:
        """definition = "val" name [annotation] value ";" | "def" name named_function ";" | enum"""
        if self.token.kind == "enum":
            return typed_forms.enum(self)
        keyword = self.begin(";")
        is_def = keyword.kind == "def"
        name = self.binder(
            "function" if is_def and Form.DEFINITION in self.features else "variable"
        )
        has_type = self.token.kind == ":" and Form.ANNOTATED_BINDING in self.features
        written = types.annotation(self) if has_type else None
        value = self.named_function() if is_def else self.value()
        self.finish_definition()
        return Definition([Binding(keyword.start, value.end, name, value, written)], is_def)

    def value(self) -> Expr:
        """value = "=" single"""
        self.expect("=")
        return self.nested(self.single)

    def named_function(self) -> Expr:
        """named_function = parameters [annotation] value"""
        start = self.token.start
        parameter, written = types.parameters(self)
        result = types.annotation(self) if Form.ANNOTATION in self.features else None
        body = self.value()
        return Fun(min(start, parameter.start), body.end, [parameter], body, True, written, result)
