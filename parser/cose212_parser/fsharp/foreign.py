"""Habits of F#, OCaml and the FAE family, as they turn up in MiniFSharp.

A form is recognised only where the text could not be valid, so `function`, `when` and `val`
stay good names.
"""

from cose212_parser.foreign.characters import fresh_name
from cose212_parser.foreign.spellings import DECLARATION_TYPES, explain_operator, origin_of_function
from cose212_parser.fsharp.foreign_cases import ForeignCases
from cose212_parser.languages import PRECEDENCE
from cose212_parser.problems import Edit, quote
from cose212_parser.tokens import BRACKETS, Token
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Case,
    Expr,
    Fun,
    Group,
    Hole,
    ListOf,
    Match,
    Name,
    Num,
    Pattern,
    PHole,
    TupleOf,
)

FOREIGN_LEVELS = {
    **dict.fromkeys(("===", "!=="), PRECEDENCE["="]),
    **dict.fromkeys(("|>", "..", ":="), PRECEDENCE["||"]),
    **dict.fromkeys(("@", "^"), PRECEDENCE["::"]),
    "**": PRECEDENCE["*"] + 1,
}
_OWNERS = {"val": "FAE and RFAE", "def": "RFAE"}
_BINDING_WORDS = DECLARATION_TYPES | {*_OWNERS, "var", "const"}
FORM_WORDS = frozenset({"function", "fn", "lambda", "val", "def", "case"})


class ForeignForms(ForeignCases):
    def cases(self) -> list[Case]:
        raise NotImplementedError

    def binding(self, keyword: Token, named: bool) -> Binding:
        raise NotImplementedError

    def foreign_operator(self, operator: Token, left: Expr, right: Expr) -> Expr:
        message, spelling = explain_operator(operator.kind, self.language)
        if spelling:
            self.respell(operator, spelling, message)
            return Binary(left.start, right.end, spelling, operator.start, left, right)
        edits = []
        if (
            operator.kind == "|>"
            and isinstance(right, Name | App | Group)
            and right.end < right.start + 200
        ):
            is_atom = isinstance(left, Name | Num | Group | ListOf)
            opener, closer = ("", "") if is_atom else ("(", ")")
            call = Edit(left.start, left.start, f"{self.source(right)} {opener}")
            edits = [call, Edit(left.end, right.end, closer)]
        self.foreign(message, operator.start, operator.end, "Write it as a call", edits, safe=False)
        return Hole(left.start, right.end, [left, right])

    def form_that_starts_with_a_name(self) -> Expr | None:
        token, following = self.token, self.tokens[self.index + 1]
        if self.at_next_scala_case():
            return self.missing_expression()
        # In a condition, `=>` is a `>=` the wrong way round. After a guard, it is the arrow.
        if following.kind == "=>" and not self._is_in_a_condition():
            parameter = self.binder()
            return self._function_of_another_language(token.start, [parameter], "is FAE and RFAE")
        if following.kind == "." and following.start == token.end and self.peek(2).kind == "name":
            return self._qualified_name()
        if token.text in ("fn", "lambda") and self._at_parameters_and_arrow():
            return self._function_with_keyword()
        if token.text == "function" and self.at_function_cases():
            return self._function_cases()
        return self.chain() if self.at_foreign_binding() else None

    def _is_in_a_condition(self) -> bool:
        return bool(self.open) and self.open[-1][1] in ("then", "->")

    def foreign_item(self) -> Expr:
        token = self.token
        if token.kind == "λ":
            return self._function_with_keyword()
        if token.kind == "{" and token.text:
            return self._braces()
        if token.kind == "for" and self.peek().kind == "name" and self.peek(2).kind in ("in", "="):
            return self._loop()
        return self.missing_expression()

    def form_in_parentheses(self) -> Expr | None:
        """An operator used as a function, as in `(+)`."""
        operator = self.tokens[self.index + 1]
        if operator.kind not in self.language.operators or self.peek(2).kind != ")":
            return None
        start = self.advance().start
        self.advance()
        self.advance()
        rewrite = f"(fun a b -> a {operator.kind} b)"
        message = f"An operator is not a value in MiniFSharp, as it is in F#. Write `{rewrite}`."
        edit = Edit(start, self.last_end, rewrite)
        safe = operator.kind != "-"  # `(-)` may be a negative number that lacks its digits
        self.foreign(message, start, self.last_end, f"Write `{rewrite}`", [edit], safe=safe)
        return Hole(start, self.last_end)

    def _braces(self) -> Expr:
        brace = self.open_bracket("}")
        if self.token.kind == "name" and self.peek().kind == "=":
            self.skip_until()
            self.close_bracket()
            message = "MiniFSharp has no records; F# has. Keep the fields in a tuple."
            self.foreign(message, brace.start, self.last_end)
            return Hole(brace.start, self.last_end)
        inner = self.expression()
        closer = self.token
        self.close_bracket()
        edits = [Edit(brace.start, brace.end, "("), Edit(closer.start, closer.end, ")")]
        message = "MiniFSharp groups with parentheses only. Braces are FAE and RFAE."
        is_closed = closer.text == "}"
        safe = not isinstance(inner, TupleOf)  # `{1, 2}` is as likely meant as a list
        self.foreign(
            message,
            brace.start,
            brace.end,
            "Use parentheses",
            edits if is_closed else (),
            safe=safe,
        )
        return Group(brace.start, self.last_end, inner)

    def _qualified_name(self) -> Expr:
        start = self.advance().start
        while self.token.kind == "." and self.peek().kind == "name":
            self.advance()
            self.advance()
        name = quote(self.text[start : self.last_end])
        message = f"MiniFSharp has no modules and no members, so {name} does not exist."
        message += " Define the function yourself, with `let rec` and `match`."
        self.foreign(message, start, self.last_end)
        return Hole(start, self.last_end)

    def array(self) -> Expr:
        bracket = self.open_bracket("]")
        bar = self.advance()
        items = [] if self.token.kind == "|" else [self.expression()]
        while self.accept(";"):
            items.append(self.expression())
        last_bar = self.token
        self.expect("|")
        self.close_bracket()
        edits = [Edit(mark.start, mark.end, "") for mark in (bar, last_bar) if mark.text == "|"]
        message = "MiniFSharp has no arrays; F# has. Write a list, `[1; 2]`."
        self.foreign(message, bracket.start, bar.end, "Write a list", edits)
        return ListOf(bracket.start, self.last_end, items)

    # Loops

    def comprehension(self) -> Expr:
        start = self.open_bracket("]").start
        self._loop()
        self.close_bracket()
        return Hole(start, self.last_end)

    def _loop(self) -> Expr:
        keyword = self.advance()
        message = "MiniFSharp reserves `for` and `yield`, but has no loops and no list"
        message += " comprehensions; F# has. Write a recursive function."
        self.foreign(message, keyword.start, keyword.end)
        self.skip_until()
        return Hole(keyword.start, self.last_end)

    # Functions

    def _at_parameters_and_arrow(self) -> bool:
        for ahead in range(1, 20):
            if self.peek(ahead).kind not in ("name", ","):
                return ahead > 1 and self.peek(ahead).kind in ("=>", "->", ":")
        return False

    def _function_with_keyword(self) -> Expr:
        keyword = self.advance()
        origin = origin_of_function(keyword.text)
        return self._function_of_another_language(keyword.start, self.parameters(), origin)

    def _function_of_another_language(
        self, start: int, parameters: list[Pattern], origin: str
    ) -> Expr:
        if not (self.accept(".") or self.accept("=>") or self.accept(":")):
            self.expect("->")
        head_end = self.last_end
        rewrite = f"fun {self.text[parameters[0].start : parameters[-1].end]} ->"
        head = quote(self.text[start:head_end] + " …")
        message = f"{head} {origin}. MiniFSharp writes a function {quote(rewrite + ' …')}."
        edit = Edit(start, head_end, rewrite + self.space_after(head_end))
        first = self.index
        body = self.body()
        safe = not self.may_be_several(parameters[0], first)
        if start == parameters[0].start and not self.mentions(
            first, {name := self.source(parameters[0])}
        ):
            # Of a name that is bound already, `n => 0` is as likely `n >= 0`.
            earlier = self.tokens[max(first - 300, 0) : first - 2]
            safe = name == "_" or all(token.text != name for token in earlier)
        self.foreign(message, start, head_end, "Write `fun … ->`", [edit], safe=safe)
        return Fun(start, body.end, parameters, body)

    def _function_cases(self) -> Expr:
        is_recursive = self.index >= 3 and self.tokens[self.index - 3].kind in ("rec", "and")
        is_recursive = is_recursive and self.tokens[self.index - 1].kind == "="
        start = self.tokens[self.index - 1].start if is_recursive else self.token.start
        keyword = self.advance()
        first = self.index
        cases = self.cases()
        name = fresh_name("x", {token.text for token in self.tokens[first : self.index]})
        head = f"{name} =" if is_recursive else f"fun {name} ->"
        rewrite = f"{head} match {name} with" + ("" if self.tokens[first].kind == "|" else " |")
        message = "MiniFSharp has no `function`; F# and OCaml have."
        message += f" Name the argument and match it: `fun {name} -> match {name} with | …`."
        edit = Edit(start, keyword.end, rewrite)
        self.foreign(message, keyword.start, keyword.end, f"Write `{rewrite}`", [edit])
        match = Match(keyword.end, cases[-1].end, Hole(keyword.end, keyword.end), cases)
        return Fun(keyword.start, match.end, [PHole(keyword.end, keyword.end)], match)

    # Bindings

    def are_functions(self, rec: Token, bindings: list[Binding]) -> bool:
        """Report each `let rec` binding without a parameter. False if it is a plain `let`."""
        for binding in bindings:
            name, value = binding.pattern, binding.value
            if (isinstance(value, Fun) and value.named) or isinstance(name, PHole):
                continue
            message = "`let rec` defines functions only: expected a parameter after"
            message += f" {quote(self.text[name.start : name.end])}, found `=`."
            title, edits = "", []
            if isinstance(value, Fun) and self.text.startswith(("fun ", "fun("), value.start):
                head = self.text[value.parameters[0].start : value.parameters[-1].end]
                gap = "" if isinstance(value.body, Hole) else " "
                title = "Move the parameters before the `=`"
                edits = [Edit(name.end, value.body.start, f" {head} ={gap}")]
            elif len(bindings) == 1 and not isinstance(value, Fun):
                title, edits = "Remove `rec`", [Edit(rec.start, name.start, "")]
            elif isinstance(value, Fun):
                continue  # a foreign form of function, which has its own error
            start = rec.start if binding is bindings[0] else name.start
            self.foreign(message, start, name.end, title, edits, safe=False, code="syntax-error")
        return len(bindings) > 1 or isinstance(bindings[0].value, Fun)

    def at_foreign_binding(self) -> bool:
        """`val x = …;` or `def f(x) = …;`, where the `;` could not be a list's."""
        if self.token.text not in _BINDING_WORDS or self.peek().kind != "name":
            return False
        if self.peek(2).kind not in ("=", "(") or any(closer == "]" for _, closer in self.open):
            return False
        depth = 0
        for ahead in range(2, 500):
            kind = self.peek(ahead).kind
            depth += (kind in BRACKETS) - (kind in BRACKETS.values())
            if depth < 0 or kind == "end" or (depth == 0 and kind == ";"):
                return kind == ";"
        return False

    def foreign_binding(self) -> tuple[list[Binding], bool]:
        keyword = self.begin(";")
        binding = self.binding(keyword, named=False)
        terminator = self.token
        self.finish()
        is_recursive = keyword.text == "def" and isinstance(binding.value, Fun)
        rewrite = "let rec" if is_recursive else "let"
        edits = [Edit(keyword.start, keyword.end, rewrite)]
        if terminator.text == ";":
            word = " in" + self.space_after(terminator.end)
            edits.append(Edit(binding.end, terminator.end, word))
        owners = _OWNERS.get(keyword.text, "from another language")
        message = f"`{keyword.text} … ;` is {owners}. MiniFSharp writes `{rewrite} … in`."
        self.foreign(
            message,
            keyword.start,
            keyword.end,
            f"Write `{rewrite} … in`",
            edits,
            safe=keyword.text not in DECLARATION_TYPES,
        )
        return [binding], is_recursive
