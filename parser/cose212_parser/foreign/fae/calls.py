"""The many ways to write a call, of which the FAE family takes one."""

import re

from cose212_parser.effect_tree import GetBox
from cose212_parser.foreign.fae import conditionals
from cose212_parser.foreign.reading import report, space_after
from cose212_parser.foreign.spellings import explain_one_parameter
from cose212_parser.grammar.fae import FaeGrammar
from cose212_parser.languages import Form, who_has
from cose212_parser.problems import Edit, quote
from cose212_parser.tokens import Token
from cose212_parser.tree import App, Expr, Group, Hole, Name, ungroup

_THOUSANDS = re.compile(r"[0-9],[0-9]{3}\b")


def call_with_any_arguments(parser: FaeGrammar, callee: Expr) -> Expr:
    bracket, name = parser.open_bracket(")"), parser.language.name
    if parser.token.kind == ")" and parser.token.text:
        parser.close_bracket()
        if isinstance(callee, GetBox):
            message, place = "`.get` takes no parentheses.", (bracket.start, parser.last_end)
            # If the box holds a function, this may be a call of it that lacks its argument.
            report(parser, message, place, "Remove them", [Edit(*place, "")], safe=False)
            return Hole(callee.start, parser.last_end, [callee])
        message = f"A call in {name} passes exactly one argument."
        edit = Edit(bracket.end, bracket.end, "0")
        report(parser, message, (bracket.start, parser.last_end), "Pass `0`", [edit], safe=False)
        return Hole(callee.start, parser.last_end, [callee])
    first = parser.expression()
    call, edits = App(callee.start, first.end, callee, first), []
    while parser.accept(","):
        argument = parser.expression()
        edits.append(Edit(call.argument.end, argument.start, ")("))
        call = App(callee.start, argument.end, call, argument)
    parser.close_bracket()
    call.end = parser.last_end
    language, place = parser.language, (first.start, call.argument.end)
    message = f"A call in {name} passes one argument. "
    if edits and language.has(Form.FUNCTION):
        # In `f(a)(b)`, the body of `f` runs before `b` does.
        safe = not language.has_effects
        safe = safe and not any(_THOUSANDS.match(parser.text, edit.start - 1) for edit in edits)
        message += explain_one_parameter(language).split(". ", 1)[1]
        report(parser, message, place, "Pass the arguments in turn", edits, safe=safe)
    elif edits and language.has(Form.DEFINITION):
        report(parser, message + "Each of its functions takes one parameter.", place)
        return Hole(call.start, call.end, [call])
    return call


def report_bracketed_name(parser: FaeGrammar, callee: Expr) -> bool:
    """`(f)(1)`, with first-order functions. The name may be a function's or a variable's."""
    if not isinstance(name := ungroup(callee), Name):
        return False
    message = f"In {parser.language.name} a call starts with the bare name of a `def`, as in"
    message += f" {quote(name.name + '(…)')}. To multiply, write `*` between the brackets."
    report(parser, message, (callee.start, callee.end))
    return True


def report_lack_of_calls(parser: FaeGrammar, bracket: Token) -> None:
    language, at = parser.language, bracket.start
    message = f"{language.name} has no calls; {who_has(language, Form.FUNCTION)}."
    if language.has(Form.DEFINITION):
        message = f"In {language.name} only the name of a `def` can be called, and the result is"
        message += f" a number. {who_has(language, Form.FUNCTION)} functions as values."
    message += " To multiply, write `*` before the bracket."
    edit = Edit(at, at, space_after(parser, at - 1) + "* ")
    report(parser, message, bracket, "Insert `*`", [edit], safe=False)


def bare_call(parser: FaeGrammar, callee: Expr) -> Expr:
    """`f x y`, once a repair has ruled out the other readings."""
    parser.advance()
    arguments = [_bare_argument(parser)]
    while _at_bare_argument(parser):
        arguments.append(_bare_argument(parser))
    head = callee.callee if isinstance(callee, App) else None
    if isinstance(head, Name) and head.name in ("if", "while"):
        _report_statement(parser, head, callee.end)
        return Hole(callee.start, parser.last_end, arguments)
    edits, end, language = [], callee.end, parser.language
    if isinstance(callee, Name) and language.has(Form.DEFINITION):
        callee = Name(callee.start, callee.end, callee.name, "function")
    for argument in arguments:
        inner = argument.inner if isinstance(argument, Group) else argument
        edits += [Edit(end, inner.start, "("), Edit(inner.end, argument.end, ")")]
        end = argument.end
    message = f"`f x` is a call in MiniFSharp. {language.name} needs parentheses: `f(x)`."
    is_first_order = isinstance(callee, Name) and len(arguments) == 1
    edits = edits if language.has(Form.FUNCTION) or is_first_order else []
    report(parser, message, (arguments[0].start, end), "Add parentheses", edits, safe=False)
    return Hole(callee.start, parser.last_end, [callee, *arguments])


def _bare_argument(parser: FaeGrammar) -> Expr:
    """With what touches it, as in `f b.get` and `f g(1)`."""
    argument = parser.item()
    while parser.token.start == parser.last_end and parser.token.text:
        if parser.token.kind == "." and parser.language.has("."):
            argument = parser.member(argument)
        elif isinstance(argument, Name | App) and parser.at_call():
            argument = parser.call(argument)
        else:
            break
    return argument


def _at_bare_argument(parser: FaeGrammar) -> bool:
    token = parser.token
    is_operand = token.kind in ("name", "number") and token.text not in ("in", "else")
    return is_operand and parser.text[parser.last_end : token.start] == " "


def _report_statement(parser: FaeGrammar, keyword: Name, end: int) -> None:
    while parser.errors and parser.errors[-1].start > keyword.start:
        parser.errors.pop()  # such as the `<` of the condition: the same mistake
    language = parser.language
    owner = "it has" if language.has(Form.RECURSION) else who_has(language, Form.RECURSION, "def")
    message = f"{language.name} has no loops. Repetition is recursion, for which {owner} `def`."
    if keyword.name == "if":
        message = conditionals.describe_lack(parser.language)
    report(parser, message, (keyword.start, end))
