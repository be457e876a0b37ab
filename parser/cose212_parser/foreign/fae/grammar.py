"""The FAE family's grammar, with each production taking its foreign forms too."""

from functools import cached_property

from cose212_parser.foreign.fae import (
    bindings,
    calls,
    conditionals,
    data,
    effects,
    functions,
    operators,
    parameters,
    typed,
    variants,
)
from cose212_parser.foreign.reading import (
    reject_annotation,
    report,
    report_braces,
    respell,
    respelt_operation,
    take_as_closer,
)
from cose212_parser.foreign.spellings import OPERATOR_LEVELS, function_form
from cose212_parser.grammar.cursor import Definition
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.grammar.typed_forms import at_record
from cose212_parser.languages import Form, who_has
from cose212_parser.problems import Edit, quote
from cose212_parser.program import Program
from cose212_parser.tokens import BRACKETS, OPERAND_STARTS, Cut, Token
from cose212_parser.tree import App, Binding, Expr, Fun, Group, Hole, Name, Node, Type

# A `=` is no operator here: it more often shows a missing `val` than a mistyped `==`.
_LEVELS = {operator: level for operator, level in OPERATOR_LEVELS.items() if operator != "="}
_LEVELS["hole"] = _LEVELS["+"]


class ExtendedFaeGrammar(FaeGrammar):
    def __init__(self, program: Program, tokens: list[Token], start: int = 0) -> None:
        super().__init__(program, tokens, start)
        self.levels, self.prefixes = _LEVELS, frozenset("-!")
        self.features |= {Form.NAME, Form.FUNCTION}
        self._has_named_a_lack = False
        """Names and functions come in numbers, and one error is enough for them all."""
        self._is_past_definitions = False
        """Those of first-order functions, which stand before the program's expression."""

    @cached_property
    def _is_balanced(self) -> bool:
        return self.text.count("{") >= self.text.count("}")

    def at_sequence(self) -> bool:
        return super().at_sequence() and not isinstance(self.token, Cut)

    def match(self, subject: Expr) -> Expr:
        return variants.match(self, subject, self._is_balanced)

    def missing_type(self) -> Type:
        if typed.at_abstraction(self):
            return typed.universal_type(self)
        return typed.type_word(self) if self.token.kind == "name" else super().missing_type()

    def operation(self, left: Expr, operator: Token, right: Expr) -> Expr:
        if operator.kind in self.language.operators:
            return super().operation(left, operator, right)
        respelt = respelt_operation(self, left, operator, right)
        return respelt or operators.lacking_operation(self, left, operator, right)

    def may_go_on(self) -> bool:
        """With neither a minus operator nor a `;`, `val n = 1 -2` has the body `-2`."""
        has = self.language.has
        is_body = has(Form.OPTIONAL_SEMICOLON) and not has("-") and self.awaited == ";"
        return super().may_go_on() and not (is_body and self.at_negative_number())

    def prefixed(self, operator: Token, operand: Expr) -> Expr:
        if operator.kind in self.language.prefixes:
            return super().prefixed(operator, operand)
        return operators.lacking_prefix(self, operator, operand)

    def at_call(self) -> bool:
        return self.token.kind == "apply" or super().at_call()

    def call(self, callee: Expr) -> Expr:
        if self.token.kind == "apply":
            return calls.bare_call(self, callee)
        if self.language.has(Form.ARGUMENT_LIST):
            return super().call(callee)
        bracket = self.token
        call = calls.call_with_any_arguments(self, callee)
        is_first_order = isinstance(callee, Name) and callee.namespace == "function"
        if is_first_order or self.language.has(Form.FUNCTION) or not isinstance(call, App):
            return call
        if self.language.has(Form.DEFINITION) and calls.report_bracketed_name(self, callee):
            return Hole(call.start, call.end, [call.argument])
        if not self._has_named_a_lack:
            calls.report_lack_of_calls(self, bracket)
        return Hole(call.start, call.end, [call.callee, call.argument])

    def item(self) -> Expr:
        has = self.language.has
        self._is_past_definitions |= not self.open
        match self.token.kind:
            case "name" | "∀" | "forall" if typed.at_abstraction(self):
                return typed.abstraction(self)
            case "name":
                return self._item_that_starts_with_a_name()
            case "λ":
                return functions.function_with_keyword(self)
            case "match" if variants.at_leading_match(self):
                return variants.leading_match(self, self._is_balanced)
            case "(" if self._at_foreign_parameters():
                return functions.function_with_parameter_list(self)
            case "(" if self.at_parameters():
                return super().item()
            case "{" if has(Form.RECORD) and at_record(self):
                return super().item()
            case "{" if typed.at_record(self):
                return typed.record(self)
            case "(" | "{":
                return self._group()
            case "[" if self.token.text and not (has("forall") and self.peek(2).kind == "]"):
                return data.collection(self, self.open_bracket("]"), [])
            case "else" if conditionals.has_taken_branch(self):
                return Hole(self.last_end, self.last_end)
        return super().item()

    def _at_foreign_parameters(self) -> bool:
        shape = parameters.shape_at(self)
        if shape is None or shape.follower not in ("=>", "->"):
            return False
        return not parameters.is_typed_as_due(self, shape) and not (
            self.language.has(Form.BRACKETED_PARAMETER) and self.at_parameters()
        )

    def _item_that_starts_with_a_name(self) -> Expr:
        word, is_before_atom = (
            self.token.text,
            self.peek().kind in ("name", "number", "true", "false"),
        )
        if bindings.at_keyword(self):
            return self.chain()
        if word == "if" and conditionals.has_else(self):
            conditional = self.conditional()
            return Hole(conditional.start, conditional.end, [conditional])
        if functions.at_function_with_keyword(self):
            return functions.function_with_keyword(self)
        if word == "match" and is_before_atom:
            return data.match(self)
        if word == "not" and is_before_atom and self.language.has("!"):
            return operators.negation(self)
        if effects.at_vcc(self):
            return effects.vcc(self)
        if effects.at_assignment(self):
            return effects.assignment_as_operand(self)
        if self.peek().kind in ("=>", "->") and self.language.has(Form.ANNOTATION):
            return functions.function_without_type(self)
        form = self.function() if self.peek().kind == "->" else super().item()
        return self._unless_lacking(form) if isinstance(form, Name | Fun) else form

    def _unless_lacking(self, form: Name | Fun) -> Expr:
        kind, head = (
            (Form.NAME, form) if isinstance(form, Name) else (Form.FUNCTION, form.parameters[0])
        )
        if self.language.has(kind):
            return form
        if not self._has_named_a_lack:
            lack = bindings.describe_lack(self.language, kind)
            message = f"{lack} {who_has(self.language, kind)} {kind}."
            is_first_order = self.language.has(Form.DEFINITION)
            report(
                self, functions.describe_lack(self.language) if is_first_order else message, head
            )
        self._has_named_a_lack = True
        return Hole(form.start, form.end)

    def _group(self) -> Expr:
        bracket = self.open_bracket(BRACKETS[self.token.kind])
        inner = self.expression()
        if self.token.kind == ",":
            return data.collection(self, bracket, [inner])
        self.close_bracket()
        if not self.language.has(bracket.kind):
            message = f"{self.language.name} groups with parentheses only. Braces come with FAE."
            report_braces(self, bracket, self.tokens[self.index - 1], message, safe=True)
        return Group(bracket.start, self.last_end, inner)

    def expect(self, kind: str) -> None:
        if kind != "=>" or self.token.kind != "->" or self.tokens[self.index - 1].kind != "name":
            super().expect(kind)
            return
        arrow = self.advance()
        if self.language.has(Form.FUNCTION):
            why = f"`->` is MiniFSharp's arrow. {self.language.name} writes a function"
            why += f" `{function_form(self.language)}`."
            respell(self, arrow, "=>", why)

    def finish(self, then_await: str | None = None) -> None:
        word = self.token.text if self.token.kind == "name" else None
        if word == "in" and self.awaited == ";":
            message = f"`in` is MiniFSharp. In {self.language.name} a binding ends with `;`."
            edits = [Edit(self.last_end, self.token.end, ";")]
            closer = take_as_closer(self)
            safe = not bindings.takes_outer_semicolon(self)
            report(self, message, closer, "Write `;`", edits, safe=safe)
        elif word == "else" == self.awaited:
            take_as_closer(self)
        else:
            super().finish(then_await)

    def finish_definition(self) -> None:
        """Where the `;` is optional, `in` would pass for the name that starts the body."""
        if self.token.text == "in" and self.peek().kind in OPERAND_STARTS - {"("}:
            self.finish()
        else:
            super().finish_definition()

    def condition(self) -> Expr:
        return conditionals.condition(self)

    def at_definition(self) -> bool:
        kind = self.token.kind
        return (
            super().at_definition()
            or kind == "def"
            or (kind == "name" and bindings.at_keyword(self))
        )

    def definition(self) -> Definition:
        keyword, is_at_top = self.token, not (self.open or self._is_past_definitions)
        self._is_past_definitions |= is_at_top and keyword.kind == "val"
        if keyword.kind == "enum":
            return variants.enum(self, self._is_balanced)
        if self.token.kind == "name" or bindings.at_foreign_head(self):
            has_calls = self.language.has(Form.FUNCTION) or self.language.has(Form.DEFINITION)
            lacks_calls = keyword.text == "def" and not has_calls
            self._has_named_a_lack |= lacks_calls or not self.language.has(Form.NAME)
            return bindings.definition(self, is_at_top)
        if keyword.kind == "def" and self.language.has(Form.DEFINITION) and not is_at_top:
            misplaced = super().definition()
            bindings.misplaced_def(self, misplaced)
            return misplaced
        follower = parameters.after_list(self, 1) if keyword.kind != "def" else None
        if follower != "=" or self.peek(3).kind != ",":
            return super().definition()
        start = self.begin(";").start
        pattern, value = data.tuple_pattern(self), self.value()
        self.finish()
        return Definition([Binding(start, value.end, pattern, value)], is_recursive=False)

    def value(self) -> Expr:
        if parameters.after_list(self) in ("=", ":", "("):
            return functions.named_function(self, self.language.syntax.binder)
        reject_annotation(self)
        return super().value()

    def named_function(self) -> Expr:
        if not self.language.has(Form.ANNOTATION):
            return functions.named_function(self, "def")
        shape = parameters.shape_at(self)
        if shape is None or (
            parameters.is_typed_as_due(self, shape) and shape.follower not in ("=", "(")
        ):
            return super().named_function()
        return functions.named_function(self, "def")

    def repeated(self, label: Node) -> None:
        message = f"The field {quote(self.source(label))} is written twice. Each may stand once."
        report(self, message, label, code="syntax-error")
