"""The grammar of AE, FAE, LFAE and RFAE.

It reads all of RFAE in each of them, and reports the forms that the language's record lacks.

    expr    = unary { operator unary }
    unary   = ("-" | "!") unary | item { "(" expr ")" }
    item    = number | "true" | "false" | name | "(" expr ")" | "{" expr "}"
            | name "=>" expr | "if" "(" expr ")" expr "else" expr
            | "val" name "=" expr ";" expr | "def" name "(" name ")" "=" expr ";" expr
"""

from cose212_parser.fae_foreign import ForeignForms
from cose212_parser.integers import read_integer
from cose212_parser.language import PRECEDENCE
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Bool,
    Expr,
    Fun,
    Group,
    Hole,
    If,
    Name,
    Num,
    Unary,
)

# A `=` is no operator here: it more often shows a missing `val` than a mistyped `==`.
_LEVELS = {operator: level for operator, level in PRECEDENCE.items() if operator != "="}
_LEVELS |= {"===": PRECEDENCE["=="], "!==": PRECEDENCE["=="], "**": 8, "^": 8, "hole": 6}


class FaeGrammar(ForeignForms):
    def expression(self, weakest: int = 1) -> Expr:
        left = self.unary()
        while (level := _LEVELS.get(self.token.kind, 0)) >= weakest:
            operator = self.advance()
            right = self.expression(level + 1)
            if operator.kind in self.language.operators:
                left = Binary(left.start, right.end, operator.kind, operator.start, left, right)
            else:
                left = self.foreign_operator(operator, left, right)
        return left

    def unary(self) -> Expr:
        token = self.token
        if (token.kind == "-" and not self._at_negative_number()) or token.kind == "!":
            self.advance()
            operand = self.unary()
            if token.kind in self.language.prefixes:
                return Unary(token.start, operand.end, token.kind, operand)
            return self.foreign_prefix(token, operand)
        callee = self.item()
        while self.token.kind in ("(", "apply"):
            callee = self._call(callee) if self.token.kind == "(" else self.bare_call(callee)
        return callee

    def _at_negative_number(self) -> bool:
        digits = self.peek()
        return digits.kind == "number" and digits.start == self.token.end

    def _call(self, callee: Expr) -> Expr:
        bracket = self.open_bracket(")")
        if self.token.kind == ")" and self.token.text:
            return self.call_without_argument(callee, bracket)
        argument = self.expression()
        if self.token.kind == ",":
            return self.call_with_arguments(callee, argument)
        self.close_bracket()
        call = App(callee.start, self.last_end, callee, argument)
        return call if self.language.has_names else self.call_in_ae(call, bracket)

    def item(self) -> Expr:
        token = self.token
        kind = token.kind
        if kind == "name":
            return self._name_or_function()
        if kind == "number":
            self.advance()
            return Num(token.start, token.end, read_integer(token.text))
        if kind == "-" and self._at_negative_number():
            self.advance()
            return Num(token.start, self.token.end, -read_integer(self.advance().text))
        if kind == "(" or kind == "{":
            return self._group()
        if kind == "true" or kind == "false":
            self.advance()
            return Bool(token.start, token.end, kind == "true")
        if kind == "if":
            return self.conditional()
        if kind == "val" or kind == "def":
            return self.chain()
        return self.foreign_item()

    def _name_or_function(self) -> Expr:
        if (foreign := self.form_that_starts_with_a_name()) is not None:
            return foreign
        token = self.token
        if self.peek().kind not in ("=>", "->"):
            self.advance()
            name = Name(token.start, token.end, token.text)
            return name if self.language.has_names else self.name_in_ae(name)
        parameter = self.binder()
        self.function_arrow()
        body = self.body()
        function = Fun(token.start, body.end, [parameter], body)
        return function if self.language.has_names else self.name_in_ae(function)

    def _group(self) -> Expr:
        if self.at_parameter_list():
            return self.function_with_parameter_list()
        bracket = self.open_bracket(")" if self.token.kind == "(" else "}")
        inner = self.expression()
        if self.token.kind == ",":
            return self.collection(bracket, inner)
        self.close_bracket()
        if bracket.kind == "{" and not self.language.has_names:
            self.braces_in_ae(bracket)
        return Group(bracket.start, self.last_end, inner)

    def conditional(self) -> Expr:
        keyword = self.begin("else")
        errors_before = len(self.errors)
        if self.has_then():
            condition = self.condition_before_then(keyword)
        elif self.token.kind == "(":
            self.open_bracket(")")
            condition = self.expression()
            self.close_bracket()
        else:
            self.stuck("(")
            condition = self.body()
        if keyword.kind != "if":
            self.conditional_in_fae(keyword, errors_before)
        then = self.body()
        self.finish_word("else")
        otherwise = self.expression()
        node = If(keyword.start, otherwise.end, condition, then, otherwise)
        return node if keyword.kind == "if" else Hole(node.start, node.end, [node])

    def at_binding(self) -> bool:
        return self.token.kind in ("val", "def") or self.at_foreign_binding()

    def bindings(self) -> tuple[list[Binding], bool]:
        if self.token.kind == "name":
            return self.foreign_binding()
        keyword = self.begin(";")
        name = self.binder()
        if keyword.kind == "def" or self.token.kind == "(":
            value = self.named_function(keyword)
        else:
            self.reject_annotation()
            self.expect("=")
            value = self.body()
        self.finish_binding()
        return [Binding(keyword.start, value.end, name, value)], keyword.kind == "def"
