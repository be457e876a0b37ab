"""The many ways to write a function or a call, of which the FAE family takes one each."""

import re

from cose212_parser.foreign.spellings import origin_of_function
from cose212_parser.grammar.cursor import Cursor
from cose212_parser.problems import Edit, quote
from cose212_parser.tokens import Token
from cose212_parser.tree import App, Expr, Fun, Group, Hole, Name, Pattern, PHole

_IN_PARAMETER_LIST = frozenset({"name", ",", ":", "=>", "(", ")", "[", "]"})
_FUNCTION_KEYWORDS = frozenset({"fun", "fn", "function", "lambda"})
_STATEMENTS = {
    "if": "conditionals and no booleans. RFAE has both.",
    "while": "loops. Repetition is recursion, for which RFAE has `def`.",
}
_THOUSANDS = re.compile(r"[0-9],[0-9]{3}\b")


def _are_named(parameters: list[Pattern]) -> bool:
    """Empty brackets may lack a name that the body uses, so `_` is only a guess for them."""
    return not any(isinstance(parameter, PHole) for parameter in parameters)


class FunctionForms(Cursor):
    said_that_ae_has_no_names = False

    def item(self) -> Expr:
        raise NotImplementedError

    def function_arrow(self) -> None:
        arrow = self.advance()
        if arrow.kind == "->" and self.language.has_names:
            why = f"`->` is MiniFSharp's arrow. {self.language.name} writes a function `x => …`."
            self.respell(arrow, "=>", why)

    def curried(self, parameters: list[Pattern]) -> str:
        names = [self.source(name) or "_" for name in parameters]
        return " ".join([f"{name} =>" for name in names])

    def _function(self, start: int, parameters: list[Pattern], message: str) -> Expr:
        """Report the head that was just read, and read the body."""
        head_end, first = self.last_end, self.index
        is_block = self.token.kind == "{" and self.tokens[first - 1].kind in (")", "name")
        rewrite = self.curried(parameters)
        body = self.body()
        # `function(x) { x }(1)` calls the function, but `x => { x }(1)` calls its body.
        safe = _are_named(parameters) and (isinstance(body, Group) or not is_block)
        safe = safe and not self.may_be_several(parameters[0], first)
        if not self.language.has_names:
            self.foreign("AE has no functions. FAE has.", start, head_end)
        else:
            edit = Edit(start, head_end, rewrite + self.space_after(head_end))
            title = f"Write {quote(rewrite + ' …')}"
            self.foreign(message, start, head_end, title, [edit], safe=safe)
        function = Fun(start, body.end, parameters, body)
        return function if self.language.has_names else Hole(start, body.end, [function])

    def at_function_with_keyword(self) -> bool:
        if self.token.text not in _FUNCTION_KEYWORDS:
            return False
        if self.peek().kind == "name":
            return self.peek(2).kind in ("name", ",", ":", ".", "->", "=>")
        # `fun(x)` alone is a call.
        return self.after_parameter_list(1) in ("=>", "->", "{")

    def function_with_keyword(self) -> Expr:
        """`λx.e`, `fun x -> e`, `lambda x: e` or `function(x) { e }`."""
        keyword = self.advance()
        parameters = self.parameter_list()[0] if self.token.kind == "(" else [self.binder()]
        while self.token.kind == "name" or self.accept(","):
            parameters.append(self.binder())
        if keyword.kind == "λ" and self.token.kind == ":" and self.peek(2).kind in (".", "=>"):
            self.skip_until(".", ";")  # the type in `λx:num.x`
        if self.token.kind in (".", "->", ":"):
            self.advance()
        elif self.token.kind != "{":
            self.expect("=>")
        origin = origin_of_function(keyword.text)
        message = f"`{keyword.text}` {origin}. {self.language.name} writes a function `x => …`."
        return self._function(keyword.start, parameters, message)

    def after_parameter_list(self, start: int = 0) -> str | None:
        """If a bracketed list of names stands `start` tokens ahead, the kind that follows it."""
        if self.peek(start).text != "(":
            return None
        if self.peek(start + 1).kind != ")" and self.peek(start + 2).kind not in (")", ",", ":"):
            return None
        depth = 0
        for ahead in range(start, 200):
            kind = self.peek(ahead).kind
            if kind not in _IN_PARAMETER_LIST:
                break
            depth += (kind == "(") - (kind == ")")
            if depth == 0:
                return self.peek(ahead + 1).kind
        return None

    def parameter_list(self) -> tuple[list[Pattern], bool]:
        """`(x)`, or `()` or `(x: T, y)`; and whether it had types."""
        bracket = self.open_bracket(")")
        parameters: list[Pattern] = []
        has_types = False
        if self.token.kind == ")" and self.token.text:
            parameters.append(PHole(bracket.end, bracket.end))
        else:
            while not parameters or self.accept(",") or self._at_last_parameter():
                parameters.append(self.binder())
                has_types |= self.annotation() is not None
        self.close_bracket()
        return parameters, has_types

    def _at_last_parameter(self) -> bool:
        return self.token.kind == "name" and self.peek().kind == ")" and self.peek(2).kind == "="

    def _objection(self, parameters: list[Pattern], has_types: bool) -> str:
        name = self.language.name
        if len(parameters) > 1:
            message = f"A function of {name} takes one parameter. For more, return a function:"
            return message + " `x => y => …`, called as `f(1)(2)`. MiniFSharp has tuples."
        if has_types:
            return f"{name} has no type annotations. None of the five languages has types."
        if isinstance(parameters[0], PHole):
            return f"A function of {name} takes exactly one parameter. Call an unused one `_`."
        return f"The parameter of a function takes no brackets in {name}: write `x => …`."

    def function_with_parameter_list(self) -> Expr:
        start = self.token.start
        parameters, has_types = self.parameter_list()
        self.advance()
        return self._function(start, parameters, self._objection(parameters, has_types))

    def named_function(self, keyword: Token) -> Expr:
        """The `(x) = e` of a `def`."""
        start = self.token.start
        if self.token.kind != "(":
            self.stuck("(")
            self.accept("=")
            body = self.body()
            return Hole(body.start, body.end, [body])
        parameters, has_types = self.parameter_list()
        is_empty = [token.text for token in self.tokens[self.index - 2 : self.index]] == ["(", ")"]
        while self.token.kind == "(":
            more, more_types = self.parameter_list()
            parameters, has_types = parameters + more, has_types or more_types
        has_types |= self.annotation() is not None
        self.expect("=")
        if keyword.kind == "val":
            message = "`val` takes no parameter. Bind the name to a function: `val f = x => …;`."
            rewrite = f" = {self.curried(parameters)}"
            self._rewrite_parameters(message, start, rewrite, parameters)
        elif len(parameters) > 1 or has_types or is_empty:
            first = self.curried(parameters[:1]).removesuffix(" =>")
            rewrite = f"({first}) = {self.curried(parameters[1:])}".rstrip()
            message = self._objection(parameters, has_types)
            self._rewrite_parameters(message, start, rewrite, parameters)
        body = self.body()
        return Fun(start, body.end, parameters, body, named=True)

    def _rewrite_parameters(
        self, message: str, start: int, rewrite: str, parameters: list[Pattern]
    ) -> None:
        edit = Edit(start, self.last_end, rewrite)
        title = f"Write {quote(rewrite + ' …')}"
        self.foreign(message, start, self.last_end, title, [edit], safe=_are_named(parameters))

    def call_with_arguments(self, callee: Expr, bracket: Token, first: Expr) -> Expr:
        call = App(callee.start, first.end, callee, first)
        edits = []
        while self.accept(","):
            argument = self.expression()
            edits.append(Edit(call.argument.end, argument.start, ")("))
            call = App(callee.start, argument.end, call, argument)
        self.close_bracket()
        call.end = self.last_end
        if not self.language.has_names:
            return self.call_in_ae(call, bracket)
        message = f"A call in {self.language.name} passes one argument. Pass several in turn,"
        message += " `f(1)(2)`, to a function `x => y => …`. MiniFSharp has tuples."
        safe = not any(_THOUSANDS.match(self.text, edit.start - 1) for edit in edits)
        title = "Pass the arguments in turn"
        self.foreign(message, first.start, call.argument.end, title, edits, safe=safe)
        return call

    def call_in_ae(self, call: App, bracket: Token) -> Expr:
        if not self.said_that_ae_has_no_names:
            message = "AE has no calls; FAE has. To multiply, write `*` before the bracket."
            edit = Edit(bracket.start, bracket.start, self.space_after(bracket.start - 1) + "* ")
            self.foreign(message, bracket.start, bracket.end, "Insert `*`", [edit], safe=False)
        return Hole(call.start, call.end, [call.callee, call.argument])

    def call_without_argument(self, callee: Expr, bracket: Token) -> Expr:
        self.close_bracket()
        message = f"A call in {self.language.name} passes exactly one argument."
        edit = Edit(bracket.end, bracket.end, "0")
        self.foreign(message, bracket.start, self.last_end, "Pass `0`", [edit], safe=False)
        return Hole(callee.start, self.last_end, [callee])

    def bare_call(self, callee: Expr) -> Expr:
        """`f x y`, once a repair has ruled out the other readings."""
        self.advance()
        arguments = [self.item()]
        while self._at_bare_argument():
            arguments.append(self.item())
        whole = Hole(callee.start, self.last_end, [callee, *arguments])
        head = callee.callee if isinstance(callee, App) else None
        if isinstance(head, Name) and head.name in _STATEMENTS:
            while self.errors and self.errors[-1].start > head.start:
                self.errors.pop()  # such as the `<` of the condition: the same mistake
            message = f"{self.language.name} has no {_STATEMENTS[head.name]}"
            self.foreign(message, head.start, callee.end)
            return Hole(whole.start, whole.end, arguments)
        edits, end = [], callee.end
        for argument in arguments:
            inner = argument.inner if isinstance(argument, Group) else argument
            edits += [Edit(end, inner.start, "("), Edit(inner.end, argument.end, ")")]
            end = argument.end
        message = f"`f x` is a call in MiniFSharp. {self.language.name} needs parentheses: `f(x)`."
        self.foreign(message, arguments[0].start, end, "Add parentheses", edits, safe=False)
        return whole

    def _at_bare_argument(self) -> bool:
        is_operand = self.token.kind in ("name", "number") and self.token.text not in ("in", "else")
        return is_operand and self.text[self.last_end : self.token.start] == " "
