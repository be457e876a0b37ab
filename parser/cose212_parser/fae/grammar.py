"""The grammar of AE, FAE, LFAE and RFAE.

It reads all of RFAE in each of them, and reports the forms that the language's record lacks.

    expr    = unary { operator unary }
    unary   = ("-" | "!") unary | item { "(" expr ")" }
    item    = number | "true" | "false" | name | "(" expr ")" | "{" expr "}"
            | name "=>" expr | "if" "(" expr ")" expr "else" expr
            | "val" name "=" expr ";" expr | "def" name "(" name ")" "=" expr ";" expr
"""

from cose212_parser.fae.foreign import FORM_WORDS, ForeignForms
from cose212_parser.integers import read_integer
from cose212_parser.languages import PRECEDENCE
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Bool,
    Expr,
    Fun,
    Group,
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
        kind = token.kind
        if (kind == "-" and not self._at_negative_number()) or kind == "!":
            self.advance()
            operand = self.unary()
            if kind in self.language.prefixes:
                return Unary(token.start, operand.end, kind, operand)
            return self.foreign_prefix(token, operand)
        callee = self._name_or_function() if kind == "name" else self.item()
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
            return self.call_with_arguments(callee, bracket, argument)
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
        token = self.token
        if token.text in FORM_WORDS and (foreign := self.form_that_starts_with_a_name()):
            return foreign
        if self.tokens[self.index + 1].kind not in ("=>", "->"):
            self.advance()
            name = Name(token.start, token.end, token.text)
            return name if self.language.has_names else self.name_in_ae(name)
        parameter = self.binder()
        self.function_arrow()
        body = self.body()
        function = Fun(token.start, body.end, [parameter], body)
        return function if self.language.has_names else self.name_in_ae(function)

    def _group(self) -> Expr:
        if self.after_parameter_list() in ("=>", "->"):
            return self.function_with_parameter_list()
        bracket = self.open_bracket(")" if self.token.kind == "(" else "}")
        inner = self.expression()
        if self.token.kind == ",":
            return self.collection(bracket, inner)
        self.close_bracket()
        if bracket.kind == "{" and not self.language.has_names:
            self.braces_in_ae(bracket)
        return Group(bracket.start, self.last_end, inner)

    def at_binding(self) -> bool:
        return self.token.kind in ("val", "def") or self.at_foreign_binding()

    def bindings(self) -> tuple[list[Binding], bool]:
        if self.token.kind == "name" or self.has_foreign_head():
            return self.foreign_binding()
        keyword = self.begin(";")
        is_tuple = keyword.kind == "val" and self.after_parameter_list() == "="
        name = self.tuple_binder() if is_tuple and self.peek(2).kind == "," else self.binder()
        if keyword.kind == "def" or self.after_parameter_list() in ("=", ":", "("):
            value = self.named_function(keyword)
        else:
            self.reject_annotation()
            self.expect("=")
            value = self.body()
        self.finish_binding()
        return [Binding(keyword.start, value.end, name, value)], keyword.kind == "def"
