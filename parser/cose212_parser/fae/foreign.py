"""Forms of other languages, as they turn up in AE, FAE, LFAE and RFAE.

A form is recognised only where the text could not be valid, so `let` and `if` stay good names
in the languages that do not reserve them. A form that has one sure rewrite is read as that
rewrite; any other becomes a `Hole`.
"""

import re

from cose212_parser.fae.bindings import BINDING_WORDS, BindingForms
from cose212_parser.fae.conditionals import Conditionals
from cose212_parser.foreign.spellings import explain_operator
from cose212_parser.languages import PRECEDENCE
from cose212_parser.problems import Edit, excerpt
from cose212_parser.tokens import Token
from cose212_parser.tree import Binary, Expr, Fun, Hole, Name, Num

FORM_WORDS = BINDING_WORDS | {"lambda", "fn", "if", "match", "not"}
_OTHER_DASHES = re.compile(r"--(?![0-9])|[A-Za-z_] -[\w(]|[/%^<] ?-")
"""A comment or a decrement, the argument in `f -1`, a divisor that `-1 *` would split, `<-`."""


class ForeignForms(BindingForms, Conditionals):
    def form_that_starts_with_a_name(self) -> Expr | None:
        word = self.token.text
        if self.at_foreign_binding():
            return self.chain()
        if word == "if" and self.is_conditional_in_fae():
            return self.conditional()
        if self.at_function_with_keyword():
            return self.function_with_keyword()
        if self.peek().kind not in ("name", "number", "true", "false"):
            return None
        if word == "match":
            return self._match()
        if word == "not" and "!" in self.language.prefixes:
            return self._negation()
        return None

    def expression(self, weakest: int = 1) -> Expr:
        raise NotImplementedError

    def _negation(self) -> Expr:
        """Python's `not` takes a whole comparison, where `!` takes one operand."""
        keyword = self.advance()
        self.enter_body()
        operand = self.expression(PRECEDENCE["=="])
        self.leave_body()
        edits = [Edit(keyword.start, operand.start, "!")]
        if isinstance(operand, Binary):
            edits = [edits[0]._replace(text="!("), Edit(operand.end, operand.end, ")")]
        message = f"{self.language.name} has no `not`. Negation is `!`."
        self.foreign(message, keyword.start, keyword.end, "Write `!`", edits, safe=False)
        return Hole(keyword.start, operand.end, [operand])

    def foreign_item(self) -> Expr:
        token = self.token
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
        operand = excerpt(self.text[right.start : min(right.end, right.start + 200)], 20)
        message += f" Add the negative instead: `… {rewrite}{operand}`."
        edit = Edit(operator.start, right.start, rewrite)
        self.foreign(
            message,
            operator.start,
            operator.end,
            "Add the negative",
            [edit],
            safe=self._is_minus(operator),
        )
        return hole

    def foreign_prefix(self, operator: Token, operand: Expr) -> Expr:
        name = self.language.name
        if operator.kind == "!":
            message = f"{name} has no booleans, and so no `!`. RFAE has."
            self.foreign(message, operator.start, operator.end)
        elif isinstance(operand, Num) and self.text[operand.start].isdigit():
            message = f"In {name} the `-` is part of a negative number, so no space may follow it."
            edit = Edit(operator.end, operand.start, "")
            self.foreign(
                message,
                operator.start,
                operator.end,
                "Remove the space",
                [edit],
                safe=self._is_minus(operator),
            )
        else:
            message = f"{name} has no negation; RFAE has. Multiply by `-1` instead."
            edit = Edit(operator.start, operand.start, "-1 * ")
            self.foreign(
                message,
                operator.start,
                operator.end,
                "Multiply by `-1`",
                [edit],
                safe=self._is_minus(operator),
            )
        return Hole(operator.start, operand.end, [operand])

    def _is_minus(self, operator: Token) -> bool:
        """Whether a `-` surely subtracts or negates."""
        start = max(operator.start - 2, 0)
        found = _OTHER_DASHES.finditer(self.text, start, operator.end + 2)
        return not any(dash.start() <= operator.start < dash.end() for dash in found)

    # What AE lacks

    def name_in_ae(self, form: Name | Fun) -> Expr:
        if not self.said_that_ae_has_no_names:
            what = "names" if isinstance(form, Name) else "functions"
            message = f"AE has no {what}, only numbers, `+`, `*` and parentheses. FAE has {what}."
            head = form if isinstance(form, Name) else form.parameters[0]
            self.foreign(message, head.start, head.end)
        self.said_that_ae_has_no_names = True
        return Hole(form.start, form.end)

    def braces_in_ae(self, brace: Token) -> None:
        closer = self.tokens[self.index - 1]
        edits = [Edit(brace.start, brace.end, "("), Edit(closer.start, closer.end, ")")]
        message = "AE groups with parentheses only. Braces come with FAE."
        is_closed = closer.text == "}"
        self.foreign(message, brace.start, brace.end, "Use parentheses", edits if is_closed else ())

    # What only MiniFSharp has

    def _match(self) -> Expr:
        keyword = self.advance()
        message = f"{self.language.name} has no pattern matching. MiniFSharp has."
        self.foreign(message, keyword.start, keyword.end)
        self.skip_until(";")
        return Hole(keyword.start, self.last_end)

    def collection(self, bracket: Token, first: Expr | None) -> Expr:
        items = [] if first is None else [first]
        while self.accept(",") or (bracket.kind == "[" and self.accept(";")):
            items.append(self.expression())
        self.close_bracket()
        what = "lists" if bracket.kind == "[" else "tuples"
        message = f"{self.language.name} has no {what}. MiniFSharp has."
        edits = []
        if len(items) == 1 and isinstance(first, Binary) and self.text[self.last_end - 1] == "]":
            message += " To group, use parentheses."
            edits = [
                Edit(bracket.start, bracket.end, "("),
                Edit(self.last_end - 1, self.last_end, ")"),
            ]
        self.foreign(message, bracket.start, self.last_end, "Use parentheses", edits, safe=False)
        return Hole(bracket.start, self.last_end, items)
