"""RFAE's `if (…) … else …`, and the ways in which other languages write it."""

from cose212_parser.grammar.cursor import Cursor
from cose212_parser.problems import Edit
from cose212_parser.tokens import OPERAND_ENDS, OPERAND_STARTS, Token
from cose212_parser.tree import Expr, Group, Hole, If

_AFTER_THEN = frozenset({"name", "number", "true", "false", "{", "if", "val", "def", "!"})


class Conditionals(Cursor):
    _lacks_brackets: Expr | None = None

    def conditional(self) -> Expr:
        keyword = self.begin("else")
        errors_before = len(self.errors)
        condition = self._condition_before_then(keyword) if self._has_then() else self._condition()
        if keyword.kind != "if":
            # The `<` in the condition is the same mistake: this is not that language.
            del self.errors[errors_before:]
            message = f"{self.language.name} has no conditionals and no booleans. RFAE has both."
            self.foreign(message, keyword.start, self.last_end)
        has_taken_branch = self.token.kind == "else" and self._lacks_brackets is condition
        then = Hole(condition.end, condition.end) if has_taken_branch else self.body()
        self.finish_word("else")
        otherwise = self.expression()
        node = If(keyword.start, otherwise.end, condition, then, otherwise)
        return node if keyword.kind == "if" else Hole(node.start, node.end, [node])

    def is_conditional_in_fae(self) -> bool:
        """Whether an `if` that is only a name here has an `else` that no valid program has."""
        if self.peek().kind not in ("(", "name", "number", "!"):
            return False
        for index in range(self.index + 2, min(self.index + 500, len(self.tokens))):
            if self.tokens[index].text == "else" and self.tokens[index - 1].kind in OPERAND_ENDS:
                return True
        return False

    def _condition(self) -> Expr:
        first = self.token
        if first.kind != "(":
            if first.kind not in ("name", "number", "true", "false", "!"):
                self.stuck("(")
                return self.body()
            index = self.index
            return self._without_brackets(self.body(), "(", index)
        self.open_bracket(")")
        condition = self.expression()
        self.close_bracket()
        if self.token.kind == "-" or self.token.kind not in self.language.operators:
            return condition
        index = self.index  # of the `&&` in `if (a) && (b) …`
        self.advance()
        rest = self.body()
        whole = Hole(first.start, rest.end, [condition, rest])
        return self._without_brackets(whole, "expression", index)

    def _without_brackets(self, condition: Expr, expected: str, index: int) -> Expr:
        """Report a condition that a branch follows. Any other is a mistake at token `index`."""
        if self.token.kind not in OPERAND_STARTS | {"else"}:
            self.stuck(expected, index)
            return condition
        start, end = condition.start, condition.end
        message = "Expected parentheses around the whole condition: `if (…) … else …`."
        # In `if n < 0 -n else n`, the branch was read as part of the condition.
        edits = [] if self.token.kind == "else" else [Edit(start, start, "("), Edit(end, end, ")")]
        self.foreign(message, start, end, "Add parentheses", edits, safe=False, code="syntax-error")
        self._lacks_brackets = Hole(start, end, [condition])
        return self._lacks_brackets

    def _has_then(self) -> bool:
        """Whether a `then` follows the condition that starts here."""
        if self.text.find("then", self.token.start, self.token.start + 1000) < 0:
            return False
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
                    return after.kind in _AFTER_THEN
                return index > self.index and before.kind in OPERAND_ENDS
        return False

    def _condition_before_then(self, keyword: Token) -> Expr:
        condition = self.body()
        then = self.token
        if then.text != "then":
            self.stuck("(")
            return condition
        self.advance()
        is_one_group = isinstance(condition, Group)
        edits = [Edit(condition.end, then.end, "" if is_one_group else ")")]
        if not is_one_group:
            edits.insert(0, Edit(condition.start, condition.start, "("))
        message = "`if … then … else …` is MiniFSharp. RFAE writes `if (…) … else …`."
        self.foreign(message, keyword.start, then.end, "Write `if (…)`", edits)
        return condition
