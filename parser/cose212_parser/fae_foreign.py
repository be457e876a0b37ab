"""Forms of other languages, as they turn up in AE, FAE, LFAE and RFAE.

A form is recognised only where the text could not be valid, so `let` and `if` stay good names
in the languages that do not reserve them. A form that has one sure rewrite is read as that
rewrite; any other becomes a `Hole`.
"""

from cose212_parser.fae_functions import FunctionForms
from cose212_parser.foreign_operators import explain_operator
from cose212_parser.problems import Edit, quote
from cose212_parser.tokens import OPERAND_ENDS, Token
from cose212_parser.tree import App, Binary, Binding, Expr, Fun, Hole, Name, Num, Pattern

_BINDING_WORDS = frozenset({"let", "var", "const", "val", "def"})
_FORM_WORDS = _BINDING_WORDS | {"fun", "lambda", "if", "match", "not"}


class ForeignForms(FunctionForms):
    _reported_names = False

    def conditional(self) -> Expr:
        raise NotImplementedError

    def form_that_starts_with_a_name(self) -> Expr | None:
        word = self.token.text
        if word not in _FORM_WORDS:
            return None
        if self.at_foreign_binding():
            return self.chain()
        if word == "if" and self._starts_conditional():
            return self.conditional()
        if self.peek().kind not in ("name", "number", "true", "false"):
            return None
        if word in ("fun", "lambda"):
            return self.function_with_keyword()
        if word == "match":
            return self._match()
        if word == "not" and "!" in self.language.prefixes:
            keyword = self.advance()
            edit = Edit(keyword.start, self.token.start, "!")
            message = f"{self.language.name} has no `not`. Negation is `!`."
            self.foreign(message, keyword.start, keyword.end, "Write `!`", [edit], safe=False)
            operand = self.item()
            return Hole(keyword.start, operand.end, [operand])
        return None

    def foreign_item(self) -> Expr:
        token = self.token
        if token.kind in ("hole", "literal"):
            self.advance()
            return Hole(token.start, token.end)
        if token.kind == "λ":
            return self.function_with_keyword()
        if token.kind == "[" and token.text:
            self.open_bracket("]")
            return self.collection(token, None if self.token.kind == "]" else self.expression())
        return self.missing_expression()

    # Operators

    def foreign_operator(self, operator: Token, left: Expr, right: Expr) -> Expr:
        hole = Hole(left.start, right.end, [left, right])
        if operator.kind == "hole":
            return hole
        message, spelling = explain_operator(operator.kind, self.language)
        if spelling:
            self.respell(operator, spelling, message)
            return Binary(left.start, right.end, spelling, operator.start, left, right)
        if operator.kind != "-":
            self.foreign(message, operator.start, operator.end)
            return hole
        is_positive = isinstance(right, Num) and self.text[right.start].isdigit()
        rewrite = "+ -" if is_positive else "+ -1 * "
        message += f" Add the negative instead: `… {rewrite}{quote(self._source(right), 20)[1:]}."
        edit = Edit(operator.start, right.start, rewrite)
        self.foreign(message, operator.start, operator.end, "Add the negative", [edit])
        return hole

    def foreign_prefix(self, operator: Token, operand: Expr) -> Expr:
        name = self.language.name
        if operator.kind == "!":
            message = f"{name} has no booleans, and so no `!`. RFAE has."
            self.foreign(message, operator.start, operator.end)
        elif isinstance(operand, Num) and self.text[operand.start].isdigit():
            message = f"In {name} the `-` is part of a negative number, so no space may follow it."
            edit = Edit(operator.end, operand.start, "")
            self.foreign(message, operator.start, operator.end, "Remove the space", [edit])
        else:
            message = f"{name} has no negation; RFAE has. Multiply by `-1` instead."
            edit = Edit(operator.start, operand.start, "-1 * ")
            self.foreign(message, operator.start, operator.end, "Multiply by `-1`", [edit])
        return Hole(operator.start, operand.end, [operand])

    def _source(self, expression: Expr) -> str:
        return self.text[expression.start : min(expression.end, expression.start + 200)]

    # What AE lacks

    def name_in_ae(self, form: Name | Fun) -> Expr:
        if not self._reported_names:
            what = "names" if isinstance(form, Name) else "functions"
            message = f"AE has no {what}, only numbers, `+`, `*` and parentheses. FAE has {what}."
            head = form if isinstance(form, Name) else form.parameters[0]
            self.foreign(message, head.start, head.end)
        self._reported_names = True
        return Hole(form.start, form.end)

    def call_in_ae(self, call: App, bracket: Token) -> Expr:
        if not isinstance(call.callee, Hole):
            message = "AE has no calls; FAE has. To multiply, write `*` before the bracket."
            edit = Edit(call.callee.end, bracket.start, " * ")
            self.foreign(message, bracket.start, bracket.end, "Insert `*`", [edit], safe=False)
        return Hole(call.start, call.end, [call.callee, call.argument])

    def braces_in_ae(self, brace: Token) -> None:
        closer = self.tokens[self.index - 1]
        edits = [Edit(brace.start, brace.end, "("), Edit(closer.start, closer.end, ")")]
        message = "AE groups with parentheses only. Braces come with FAE."
        is_closed = closer.text == "}"
        self.foreign(message, brace.start, brace.end, "Use parentheses", edits if is_closed else ())

    # Conditionals

    def _starts_conditional(self) -> bool:
        """Whether an `if` that is only a name here has an `else` that no valid program has."""
        if self.peek().kind not in ("(", "name", "number", "!"):
            return False
        for index in range(self.index + 2, min(self.index + 500, len(self.tokens))):
            token = self.tokens[index]
            if token.text == "else" and self.tokens[index - 1].kind in OPERAND_ENDS:
                return True
        return False

    def has_then(self) -> bool:
        """Whether a `then` follows the condition that starts here."""
        depth = 0
        for index in range(self.index, min(self.index + 200, len(self.tokens))):
            token = self.tokens[index]
            depth += (token.kind in ("(", "{")) - (token.kind in (")", "}"))
            if depth < 0 or (depth == 0 and token.text in ("if", "else", ";")):
                break
            if depth == 0 and token.text == "then":
                before, after = self.tokens[index - 1], self.tokens[index + 1]
                # In `if (c) then else 0` and `if (c) then(1) else 0`, `then` is a name.
                if before.kind == ")" and self.token.kind == "(":
                    return after.kind in ("name", "number", "true", "false", "{", "if", "val", "!")
                return index > self.index and before.kind in OPERAND_ENDS and self.token.kind != "("
        return False

    def condition_before_then(self, keyword: Token) -> Expr:
        condition = self.body()
        then = self.token
        if then.text != "then":
            self.stuck("(")
            return condition
        self.advance()
        bracketed = self.text[condition.start : condition.start + 1] == "("
        edits = [Edit(condition.end, then.end, "" if bracketed else ")")]
        if not bracketed:
            edits.insert(0, Edit(condition.start, condition.start, "("))
        message = "`if … then … else …` is MiniFSharp. RFAE writes `if (…) … else …`."
        self.foreign(message, keyword.start, then.end, "Write `if (…)`", edits)
        return condition

    def conditional_in_fae(self, keyword: Token, errors_before: int) -> None:
        # The `<` in the condition is the same mistake: this is not that language.
        del self.errors[errors_before:]
        message = f"{self.language.name} has no conditionals and no booleans. RFAE has both."
        self.foreign(message, keyword.start, self.last_end)

    def _match(self) -> Expr:
        keyword = self.advance()
        message = f"{self.language.name} has no pattern matching. MiniFSharp has."
        self.foreign(message, keyword.start, keyword.end)
        depth = 0
        while self.token.kind != "end" and (depth or self.token.kind not in (";", ")", "}")):
            kind = self.advance().kind
            depth += (kind in ("(", "[", "{")) - (kind in (")", "]", "}"))
        return Hole(keyword.start, self.last_end)

    # Lists and tuples

    def collection(self, bracket: Token, first: Expr | None) -> Expr:
        items = [] if first is None else [first]
        while self.accept(",") or (bracket.kind == "[" and self.accept(";")):
            items.append(self.expression())
        self.close_bracket()
        what = "lists" if bracket.kind == "[" else "tuples"
        message = f"{self.language.name} has no {what}. MiniFSharp has."
        self.foreign(message, bracket.start, self.last_end)
        return Hole(bracket.start, self.last_end, items)

    # Bindings

    def at_foreign_binding(self) -> bool:
        return self.token.text in _BINDING_WORDS and self.peek().kind == "name"

    def finish_word(self, word: str) -> None:
        """Like `finish`, for a closing word that this language may take for a name."""
        if self.token.kind == "name" and self.token.text == word:
            self.advance()
            self.open.pop()
        else:
            self.finish()

    def finish_binding(self) -> None:
        if self.token.text == "in" and self.token.kind == "name":
            message = f"`in` is MiniFSharp. In {self.language.name} a binding ends with `;`."
            edit = Edit(self.last_end, self.token.end, ";")
            self.foreign(message, self.token.start, self.token.end, "Write `;`", [edit])
        self.finish_word("in")

    def foreign_binding(self) -> tuple[list[Binding], bool]:
        """`let x = e in`, `let rec f x = e in`, `var x = e;`, or a `def` where there is none."""
        keyword = self.begin(";")
        is_recursive = keyword.text == "def"
        if keyword.text == "let" and self.token.text == "rec" and self.peek().kind == "name":
            self.advance()
            is_recursive = True
        name = self.binder()
        parameters: list[Pattern] = []
        while self.token.kind in ("name", "("):
            parameters += [self.binder()] if self.token.kind == "name" else self.parameter_list()[0]
        self.annotation()
        self.expect("=")
        head_end = self.last_end
        self._reported_names = True
        value = self.body()
        edits = self._rewrite_head(keyword.start, head_end, name, parameters, is_recursive)
        if edits and self.token.text == "in":
            edits.append(Edit(value.end, self.token.end, ";"))
        self.finish_word("in")
        self._report_binding(keyword, name, is_recursive, edits)
        if parameters:
            value = Fun(parameters[0].start, value.end, parameters, value, named=True)
        if not edits:
            value = Hole(value.start, value.end, [value])
        return [Binding(keyword.start, value.end, name, value)], is_recursive

    def _rewrite_head(
        self, start: int, end: int, name: Pattern, parameters: list[Pattern], is_recursive: bool
    ) -> list[Edit]:
        names = [self.text[pattern.start : pattern.end] for pattern in (name, *parameters)]
        if not self.language.has_names or not all(names):
            return []
        if is_recursive and parameters and "def" in self.language.reserved:
            head, rest = f"def {names[0]}({names[1]}) =", names[2:]
        else:
            head, rest = f"val {names[0]} =", names[1:]
        return [Edit(start, end, head + "".join([f" {parameter} =>" for parameter in rest]))]

    def _report_binding(
        self, keyword: Token, name: Pattern, is_recursive: bool, edits: list[Edit]
    ) -> None:
        language = self.language
        loses_recursion = is_recursive and "def" not in language.reserved
        if not language.has_names:
            message = "AE has no bindings, only numbers, `+`, `*` and parentheses. FAE has `val`."
        elif loses_recursion:
            message = f"{language.name} has no recursive definitions; RFAE has `def`. A function"
            message += " that does not call itself can be written `val f = x => …;`."
        else:
            origin = "is MiniFSharp" if keyword.text == "let" else "is from another language"
            form = "def f(x) = …;" if is_recursive else "val x = …;"
            message = f"`{keyword.text}` {origin}. {language.name} writes `{form}`."
        title = f"Write `{edits[0].text.split()[0]}`" if edits else ""
        self.foreign(message, keyword.start, name.end, title, edits, safe=not loses_recursion)
