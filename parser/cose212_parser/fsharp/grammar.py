"""The grammar of MiniFSharp's expressions.

expr    = binary { "," binary }
binary  = unary { operator unary }
unary   = ("-" | "!") unary | item { item | "!" tight }
tight   = ("-" | "!") tight | item
item    = number | "true" | "false" | name | "None" | "Some" tight
        | "(" [expr] ")" | "[" [expr { ";" expr }] "]"
        | "if" expr "then" expr { "elif" expr "then" expr } "else" expr
        | "fun" pattern+ "->" expr | "match" expr "with" ("|" pattern "->" expr)+
        | "let" (pattern "=" expr | named | "rec" named { "and" named }) "in" expr
named   = name pattern+ "=" expr
"""

from cose212_parser.fsharp.foreign import FOREIGN_LEVELS, FORM_WORDS, ForeignForms
from cose212_parser.integers import read_integer
from cose212_parser.languages import PRECEDENCE
from cose212_parser.tokens import OPERAND_STARTS, PATTERN_STARTS, Token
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
    ListOf,
    Match,
    Name,
    Num,
    Option,
    TupleOf,
    Unary,
)

_LEVELS = PRECEDENCE | FOREIGN_LEVELS
_ARGUMENT_STARTS = OPERAND_STARTS | {"!"}


class FSharpGrammar(ForeignForms):
    def expression(self) -> Expr:
        first = self._binary(1)
        if self.token.kind != ",":
            return first
        items = [first]
        while self.accept(","):
            items.append(self._binary(1))
        return TupleOf(first.start, items[-1].end, items)

    def _binary(self, weakest: int) -> Expr:
        left = self._unary()
        while (level := _LEVELS.get(self.token.kind, 0)) >= weakest:
            operator = self.advance()
            right = self._binary(level if operator.kind == "::" else level + 1)
            if operator.kind in self.language.operators:
                left = Binary(left.start, right.end, operator.kind, operator.start, left, right)
            else:
                left = self.foreign_operator(operator, left, right)
        return left

    def _unary(self) -> Expr:
        token = self.token
        if token.kind == "-" or token.kind == "!":
            self.advance()
            operand = self._unary()
            return Unary(token.start, operand.end, token.kind, operand)
        callee = self._item()
        while self.token.kind in _ARGUMENT_STARTS:
            if self.token.text == "case" and self.at_next_scala_case():
                break
            argument = self._tight()
            callee = App(callee.start, argument.end, callee, argument)
        return callee

    def _tight(self) -> Expr:
        token = self.token
        if token.kind != "-" and token.kind != "!":
            return self._item()
        self.advance()
        operand = self._tight()
        return Unary(token.start, operand.end, token.kind, operand)

    def _item(self) -> Expr:
        token = self.token
        kind = token.kind
        if kind == "name":
            is_odd = token.text in FORM_WORDS or self.tokens[self.index + 1].kind in ("=>", ".")
            if is_odd and (foreign := self.form_that_starts_with_a_name()):
                return foreign
            self.advance()
            return Name(token.start, token.end, token.text)
        if kind == "number":
            self.advance()
            return Num(token.start, token.end, read_integer(token.text))
        if kind == "(":
            return self._group()
        if kind == "[":
            return self._list()
        if kind == "true" or kind == "false":
            self.advance()
            return Bool(token.start, token.end, kind == "true")
        if kind == "None" or kind == "Some":
            return self._option()
        if kind == "let":
            return self.chain()
        if kind == "if":
            return self._conditional()
        if kind == "match":
            return self._match()
        if kind == "fun":
            return self._function()
        return self.foreign_item()

    def _group(self) -> Expr:
        if (foreign := self.form_in_parentheses()) is not None:
            return foreign
        start = self.open_bracket(")").start
        if self.token.kind == ")":
            self.close_bracket()
            return TupleOf(start, self.last_end, [])
        inner = self.expression()
        self.reject_annotation()
        self.close_bracket()
        return Group(start, self.last_end, inner)

    def _list(self) -> Expr:
        if self.peek().kind == "for" and self.peek(2).kind in PATTERN_STARTS:
            return self.comprehension()
        if self.peek().kind == "|" and self.peek().start == self.token.end:
            return self.array()
        start = self.open_bracket("]").start
        items = [] if self.token.kind == "]" else [self.expression()]
        while items and self.accept(";"):
            items.append(self.expression())
        self.close_bracket()
        return ListOf(start, self.last_end, items)

    def _option(self) -> Expr:
        keyword = self.advance()
        if keyword.kind == "None":
            return Option(keyword.start, keyword.end, None)
        self.enter_body()
        content = self._tight()
        self.leave_body()
        return Option(keyword.start, content.end, content)

    def _conditional(self) -> Expr:
        keyword = self.begin("then")
        condition = self.body()
        self.finish(then_await="else")
        then = self.body()
        if self.token.kind == "elif":
            self.closed.append((*self.open.pop(), self.index))
            otherwise = self._conditional()
        else:
            self.finish()
            otherwise = self.expression()
        return If(keyword.start, otherwise.end, condition, then, otherwise)

    def _function(self) -> Expr:
        start = self.begin("->").start
        parameters = self.parameters()
        self.finish_with_arrow()
        body = self.body()
        return Fun(start, body.end, parameters, body)

    def _match(self) -> Expr:
        start = self.begin("with").start
        subject = self.body()
        self.finish()
        if self.token.kind != "|" and not self.at_scala_case():
            self.stuck("|")
        cases = self.cases()
        return Match(start, cases[-1].end, subject, cases)

    def cases(self) -> list[Case]:
        cases = [self._case()]
        while self.token.kind == "|" or self.at_scala_case():
            cases.append(self._case())
        return cases

    def _case(self) -> Case:
        start = self.token.start if self.token.kind == "|" else self.last_end
        self.open.append((self.index, "->"))
        has_bar = self.accept("|")
        if self.at_scala_case():
            return self.scala_case(start if has_bar else self.token.start, has_bar)
        pattern = self.pattern()
        if self.token.kind != "->":
            return self.foreign_case(start, pattern)
        self.finish()
        body = self.case_body()
        return Case(start, body.end, pattern, body)

    def at_binding(self) -> bool:
        return self.token.kind == "let" or self.at_foreign_binding()

    def bindings(self) -> tuple[list[Binding], bool]:
        if self.token.kind != "let":
            return self.foreign_binding()
        keyword = self.begin("in")
        rec = self.advance() if self.token.kind == "rec" else None
        bindings = [self.binding(keyword, named=rec is not None)]
        while rec and self.token.kind == "and":
            bindings.append(self.binding(self.advance(), named=True))
        self.finish()
        return bindings, rec is not None and self.are_functions(rec, bindings)

    def binding(self, keyword: Token, named: bool) -> Binding:
        """What follows `let`, `let rec` or `and`."""
        named = named or (self.token.kind == "name" and self.peek().kind in PATTERN_STARTS)
        pattern = self.binder() if named else self.pattern()
        parameters = self.parameters() if named and self.token.kind not in ("=", ":") else []
        self.reject_annotation()
        self.expect("=")
        value = self.body()
        if parameters:
            value = Fun(parameters[0].start, value.end, parameters, value, named=True)
        return Binding(keyword.start, value.end, pattern, value)
