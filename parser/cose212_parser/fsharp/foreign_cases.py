"""The cases of a `match`, as F#, OCaml and Scala write them."""

from cose212_parser.fsharp.patterns import PatternGrammar
from cose212_parser.problems import Edit
from cose212_parser.tokens import OPERAND_STARTS, PATTERN_PARTS, PATTERN_STARTS
from cose212_parser.tree import Case, Expr, Hole, Pattern, PHole


class ForeignCases(PatternGrammar):
    open_at_case = -1
    """How many constructs were open where the innermost case began its body."""

    def finish_with_arrow(self) -> None:
        if self.token.kind != "=>":
            self.finish()
            return
        self.respell(
            self.advance(), "->", "`=>` is the arrow of FAE and RFAE. MiniFSharp has `->`."
        )
        self.open.pop()

    def case_body(self) -> Expr:
        outer, self.open_at_case = self.open_at_case, len(self.open)
        body = self.body()
        self.open_at_case = outer
        return body

    def foreign_case(self, start: int, first: Pattern) -> Case:
        """A case whose first pattern is not followed by `->`."""
        patterns = [first]
        while self.token.kind == "|" and self.token.text:
            self.advance()
            patterns.append(self.pattern())
        whole = PHole(first.start, patterns[-1].end, patterns) if patterns[1:] else first
        pattern, guards = self._guard(whole)
        self.finish_with_arrow()
        body = self.case_body()
        if guards:
            body = Hole(guards[0].start, body.end, [*guards, body])
        if patterns[1:]:
            self._reject_alternatives(patterns, body)
        return Case(start, body.end, pattern, body)

    def _reject_alternatives(self, patterns: list[Pattern], body: Expr) -> None:
        message = "MiniFSharp has no or-patterns; F# has. Give each pattern a case of its own."
        edits = []
        # A `match` at the end of a copy would take the cases after it.
        if body.end - body.start < 200 and "match" not in (source := self.source(body)):
            edits = [Edit(other.end, other.end, f" -> {source}") for other in patterns[:-1]]
        start, end = patterns[0].start, patterns[-1].end
        title = "Repeat the body for each pattern"
        self.foreign(
            message, start, end, title, () if isinstance(body, Hole) else edits, safe=False
        )

    def _guard(self, pattern: Pattern) -> tuple[Pattern, list[Expr]]:
        """What F# allows before the arrow: `as name` and `when condition`, or Scala's `if`."""
        pattern = self.aliased(pattern)
        is_guard = self.token.text == "when" or (
            self.token.text == "if" and self._arrow_comes_before_then()
        )
        if not is_guard or self.peek().kind not in OPERAND_STARTS | {"!", "-"}:
            return pattern, []
        keyword = self.advance()
        guard = self.body()
        owner = "F#" if keyword.text == "when" else "Scala"
        message = f"MiniFSharp has no `{keyword.text}` guards; {owner} has."
        message += " Test with `if` in the body of the case."
        self.foreign(message, keyword.start, guard.end)
        return PHole(pattern.start, pattern.end, [pattern]), [guard]

    def _arrow_comes_before_then(self) -> bool:
        """Otherwise the `if` starts the body, and the arrow is missing."""
        for ahead in range(1, 50):
            if (kind := self.peek(ahead).kind) in ("=>", "->", "then", "|"):
                return kind in ("=>", "->")
        return False

    def at_function_cases(self) -> bool:
        """`function` before cases. Inside a case, `function | …` is a name and the next case."""
        if self.peek().kind == "|":
            return self.open_at_case != len(self.open)
        return self._kind_after_a_pattern() == "->"

    def _kind_after_a_pattern(self) -> str | None:
        """The pattern starts at the next token. None if none does."""
        for ahead in range(1, 50):
            if (kind := self.peek(ahead).kind) not in PATTERN_PARTS:
                return kind if ahead > 1 else None
        return None

    # Scala

    def at_scala_case(self) -> bool:
        """Where a pattern is due. A lone `case` there is a name."""
        return self.token.text == "case" and self.peek().kind in PATTERN_STARTS | {"-"}

    def at_next_scala_case(self) -> bool:
        """In the body of a case, where `case` could also be a name that is applied or passed."""
        return (
            self.open_at_case == len(self.open)
            and self.at_scala_case()
            and self._kind_after_a_pattern() in ("=>", "->")
        )

    def scala_case(self, start: int, has_bar: bool) -> Case:
        keyword = self.advance()
        if has_bar:
            edits = [Edit(keyword.start, keyword.end + (self.text[keyword.end] == " "), "")]
        else:
            edits = [Edit(keyword.start, keyword.end, "|" + self.space_after(keyword.end))]
        pattern = self.pattern()
        arrow = self.token
        if arrow.text == "=>":
            edits.append(Edit(arrow.start, arrow.end, "->"))
        message = "`case` is Scala. MiniFSharp writes a case `| pattern -> …`."
        self.foreign(message, keyword.start, keyword.end, "Write `| … ->`", edits)
        if arrow.text != "=>":
            return self.foreign_case(start, pattern)
        self.advance()
        self.open.pop()
        body = self.case_body()
        return Case(start, body.end, pattern, body)
