"""Habits of F#, OCaml and the FAE family, as they turn up in MiniFSharp.

A form is recognised only where the text could not be valid, so `function`, `when` and `val`
stay good names.
"""

from cose212_parser.foreign_operators import explain_operator
from cose212_parser.fsharp_patterns import PatternGrammar
from cose212_parser.language import PRECEDENCE
from cose212_parser.lookalikes import fresh_name
from cose212_parser.problems import Edit, quote
from cose212_parser.tokens import BRACKETS, OPERAND_STARTS, PATTERN_PARTS, Token
from cose212_parser.tree import Binary, Binding, Case, Expr, Fun, Group, Hole, Match, Pattern, PHole

FOREIGN_LEVELS = {
    **dict.fromkeys(("===", "!=="), PRECEDENCE["="]),
    **dict.fromkeys(("|>", "..", ":="), PRECEDENCE["||"]),
    **dict.fromkeys(("@", "^"), PRECEDENCE["::"]),
    "**": PRECEDENCE["*"] + 1,
}
_FORM_WORDS = frozenset({"function", "val", "def"})


class ForeignForms(PatternGrammar):
    def cases(self) -> list[Case]:
        raise NotImplementedError

    def binding(self, keyword: Token, named: bool) -> Binding:
        raise NotImplementedError

    def foreign_operator(self, operator: Token, left: Expr, right: Expr) -> Expr:
        message, spelling = explain_operator(operator.kind, self.language)
        if spelling:
            self.respell(operator, spelling, message)
            return Binary(left.start, right.end, spelling, operator.start, left, right)
        self.foreign(message, operator.start, operator.end)
        return Hole(left.start, right.end, [left, right])

    def form_that_starts_with_a_name(self) -> Expr | None:
        token, following = self.token, self.tokens[self.index + 1]
        if following.kind == "=>":
            parameter = self.binder()
            return self._function_of_another_language(token.start, [parameter], "is FAE and RFAE")
        if following.kind == "." and following.start == token.end and self.peek(2).kind == "name":
            return self._qualified_name()
        if token.text not in _FORM_WORDS:
            return None
        if token.text == "function" and self._at_function_cases():
            return self._function_cases()
        return self.chain() if self.at_foreign_binding() else None

    def foreign_item(self) -> Expr:
        token = self.token
        if token.kind in ("hole", "literal"):
            self.advance()
            return Hole(token.start, token.end)
        if token.kind == "λ":
            self.advance()
            origin = "is the notation of the inference rules, not of programs"
            return self._function_of_another_language(token.start, self.parameters(), origin)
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
        self.foreign(message, start, self.last_end, f"Write `{rewrite}`", [edit])
        return Hole(start, self.last_end)

    def _braces(self) -> Expr:
        brace = self.open_bracket("}")
        inner = self.expression()
        closer = self.token
        self.close_bracket()
        edits = [Edit(brace.start, brace.end, "("), Edit(closer.start, closer.end, ")")]
        message = "MiniFSharp groups with parentheses only. Braces are FAE and RFAE."
        is_closed = closer.text == "}"
        self.foreign(message, brace.start, brace.end, "Use parentheses", edits if is_closed else ())
        return Group(brace.start, self.last_end, inner)

    def _qualified_name(self) -> Expr:
        start = self.advance().start
        while self.token.kind == "." and self.peek().kind == "name":
            self.advance()
            self.advance()
        message = f"MiniFSharp has no modules and no members, so {quote(self.text[start : self.last_end])}"
        message += " does not exist. Define the function yourself, with `let rec` and `match`."
        self.foreign(message, start, self.last_end)
        return Hole(start, self.last_end)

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
        depth = 0
        while self.token.kind != "end" and (depth or self.token.kind not in BRACKETS.values()):
            kind = self.advance().kind
            depth += (kind in BRACKETS) - (kind in BRACKETS.values())
        return Hole(keyword.start, self.last_end)

    # Functions

    def finish_with_arrow(self) -> None:
        if self.token.kind != "=>":
            self.finish()
            return
        self.respell(
            self.advance(), "->", "`=>` is the arrow of FAE and RFAE. MiniFSharp has `->`."
        )
        self.open.pop()

    def _function_of_another_language(
        self, start: int, parameters: list[Pattern], origin: str
    ) -> Expr:
        if not (self.accept(".") or self.accept("=>")):
            self.expect("->")
        head_end = self.last_end
        rewrite = f"fun {self.text[parameters[0].start : parameters[-1].end]} ->"
        head = quote(self.text[start:head_end] + " …")
        message = f"{head} {origin}. MiniFSharp writes a function {quote(rewrite + ' …')}."
        padding = "" if self.text[head_end : head_end + 1].isspace() else " "
        edit = Edit(start, head_end, rewrite + padding)
        self.foreign(message, start, head_end, "Write `fun … ->`", [edit])
        body = self.body()
        return Fun(start, body.end, parameters, body)

    def _at_function_cases(self) -> bool:
        """`function` before cases. Inside a case, `function | …` is a name and the next case."""
        if self.peek().kind == "|":
            return not self._is_inside_a_case()
        for ahead in range(1, 50):
            if self.peek(ahead).kind not in PATTERN_PARTS:
                return ahead > 1 and self.peek(ahead).kind == "->"
        return False

    def _is_inside_a_case(self) -> bool:
        """Whether a `match` began after the innermost construct that is still open."""
        floor = self.open[-1][0] if self.open else -1
        for opener, closer, _ in reversed(self.closed):
            if closer == "with" and opener > floor:
                return True
        return False

    def _function_cases(self) -> Expr:
        keyword = self.advance()
        nearby = self.tokens[self.index : self.index + 2000]
        name = fresh_name("x", {token.text for token in nearby})
        rewrite = f"fun {name} -> match {name} with"
        message = f"MiniFSharp has no `function`; F# and OCaml have. Write `{rewrite} | …`."
        if self.token.kind != "|":
            rewrite += " |"
        edit = Edit(keyword.start, keyword.end, rewrite)
        self.foreign(message, keyword.start, keyword.end, f"Write `{rewrite}`", [edit], safe=False)
        cases = self.cases()
        match = Match(keyword.end, cases[-1].end, Hole(keyword.end, keyword.end), cases)
        return Fun(keyword.start, match.end, [PHole(keyword.end, keyword.end)], match)

    # Cases

    def case_head(self, pattern: Pattern) -> tuple[Pattern, list[Expr]]:
        """What F# allows between a pattern and its arrow: alternatives, `as` and a guard."""
        while self.token.kind == "|" and self.token.text:
            bar = self.advance()
            other = self.pattern()
            message = "MiniFSharp has no or-patterns; F# has. Give each pattern a case of its own."
            self.foreign(message, bar.start, bar.end)
            pattern = PHole(pattern.start, other.end, [pattern, other])
        pattern = self.aliased(pattern)
        if self.token.text != "when" or self.peek().kind not in OPERAND_STARTS | {"!", "-"}:
            return pattern, []
        keyword = self.advance()
        guard = self.body()
        message = "MiniFSharp has no `when` guards; F# has. Test with `if` in the body of the case."
        self.foreign(message, keyword.start, guard.end)
        return PHole(pattern.start, pattern.end, [pattern]), [guard]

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
            if isinstance(value, Fun) and self.text.startswith("fun", value.start):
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
        if self.token.text not in ("val", "def") or self.peek().kind != "name":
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
            padding = "" if self.text[terminator.end : terminator.end + 1].isspace() else " "
            edits.append(Edit(binding.end, terminator.end, " in" + padding))
        owners = "RFAE" if keyword.text == "def" else "FAE and RFAE"
        message = f"`{keyword.text} … ;` is {owners}. MiniFSharp writes `{rewrite} … in`."
        self.foreign(message, keyword.start, keyword.end, f"Write `{rewrite} … in`", edits)
        return [binding], is_recursive
