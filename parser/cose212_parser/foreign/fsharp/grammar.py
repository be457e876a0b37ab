"""MiniFSharp's grammar, with each production taking its foreign forms too."""

from cose212_parser.foreign.fsharp import bindings, cases, expressions, functions
from cose212_parser.foreign.reading import (
    reject_annotation,
    respell,
    respelt_operation,
    take_as_closer,
)
from cose212_parser.foreign.spellings import ML_OPERATOR_LEVELS
from cose212_parser.grammar.cursor import Definition
from cose212_parser.grammar.fsharp import FSharpGrammar
from cose212_parser.program import Program
from cose212_parser.tokens import PATTERN_STARTS, Token
from cose212_parser.tree import Case, Expr, Pattern


class ExtendedFSharpGrammar(FSharpGrammar):
    def __init__(self, program: Program, tokens: list[Token], start: int = 0) -> None:
        super().__init__(program, tokens, start)
        self.levels = ML_OPERATOR_LEVELS
        self._open_at_case = -1
        """How many constructs were open where the innermost case began its body."""

    def expression(self) -> Expr:
        expression = super().expression()
        if self.token.kind == ":" and self.awaited == ")":
            reject_annotation(self)
        return expression

    def operation(self, left: Expr, operator: Token, right: Expr) -> Expr:
        if operator.kind in self.language.operators:
            return super().operation(left, operator, right)
        respelt = respelt_operation(self, left, operator, right)
        return respelt or expressions.lacking_operation(self, left, operator, right)

    def at_argument(self) -> bool:
        return super().at_argument() and not self._at_next_scala_case()

    def _at_next_scala_case(self) -> bool:
        return self.token.text == "case" and self._is_in_case() and cases.at_whole_scala_head(self)

    def _is_in_case(self) -> bool:
        return self._open_at_case == len(self.open)

    def item(self) -> Expr:
        token, following = self.token, self.peek()
        match token.kind:
            case "name" if form := self._item_that_starts_with_a_name(token.text, following):
                return form
            case "λ":
                return functions.function_with_keyword(self)
            case "(" if following.kind in self.language.operators and self.peek(2).kind == ")":
                return functions.operator_as_function(self)
            case "[" if following.kind == "for" and self.peek(2).kind in PATTERN_STARTS:
                return expressions.comprehension(self)
            case "[" if following.kind == "|" and following.start == token.end:
                return expressions.array(self)
            case "{" if token.text:
                return expressions.braces(self)
            case "for" if following.kind == "name" and self.peek(2).kind in ("in", "="):
                return expressions.loop(self)
        return super().item()

    def _item_that_starts_with_a_name(self, word: str, following: Token) -> Expr | None:
        if self._at_next_scala_case():
            return self.missing_expression()
        # In a condition, `=>` is a `>=` the wrong way round. After a guard, it is the arrow.
        if following.kind == "=>" and self.awaited not in ("then", "->"):
            return functions.scala_function(self)
        if following.kind == "." and expressions.at_qualified_name(self):
            return expressions.qualified_name(self)
        if word in ("fn", "lambda") and functions.at_parameters_and_arrow(self):
            return functions.function_with_keyword(self)
        # Inside a case, `function | …` is a name and the next case.
        has_cases = word == "function" and (
            not self._is_in_case() if following.kind == "|" else cases.after_pattern(self) == "->"
        )
        if has_cases:
            return functions.function_with_cases(self)
        return self.chain() if word in ("val", "def") and bindings.at_keyword(self) else None

    def finish(self, then_await: str | None = None) -> None:
        if self.token.kind == "=>" and self.awaited == "->":
            message = "`=>` is the arrow of FAE and RFAE. MiniFSharp has `->`."
            respell(self, take_as_closer(self), "->", message)
        else:
            super().finish(then_await)

    def at_case(self) -> bool:
        return super().at_case() or cases.at_scala_case(self)

    def case(self) -> Case:
        head = cases.head(self)
        outer, self._open_at_case = self._open_at_case, len(self.open)
        body = self.body()
        self._open_at_case = outer
        return cases.with_body(self, head, body)

    def at_definition(self) -> bool:
        return super().at_definition() or bindings.at_keyword(self)

    def definition(self) -> Definition:
        if self.token.kind != "let":
            return bindings.definition_with_semicolon(self)
        rec = self.peek()
        definition = super().definition()
        return bindings.of_functions(self, rec, definition) if rec.kind == "rec" else definition

    def head(self, is_function: bool) -> tuple[Pattern, list[Pattern]]:
        if is_function:
            name = self.binder()
            head = name, [] if self.token.kind in ("=", ":") else self.parameters()
        else:
            head = super().head(is_function)
        reject_annotation(self)
        return head

    def pattern(self) -> Pattern:
        pattern = super().pattern()
        return cases.aliased(self, pattern) if self.awaited == ")" else pattern

    def atom(self) -> Pattern:
        is_negative = self.token.kind == "-" and self.peek().kind == "number"
        atom = cases.negative_number(self) if is_negative else super().atom()
        if self.token.kind == ":" and cases.at_annotation(self):
            reject_annotation(self)
        return atom
