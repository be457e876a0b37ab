"""Unbound names that mean something in another language."""

from cose212_checker.inference.shapes import split_function
from cose212_checker.rules.context import Context
from cose212_checker.rules.rule import Advice
from cose212_parser.foreign import spellings
from cose212_parser.languages import CORE, LANGUAGES, Form, names_of, who_has
from cose212_parser.parsing import parse_program
from cose212_parser.problems import Edit, Fix, apply_edits, quote, replacement
from cose212_parser.tree import App, Binary, Binding, Expr, Name, Node, ungroup

_MOST_ARGUMENTS = 20


def explain_word(context: Context, use: Name) -> Advice | None:
    """For a word that is so surely another language's that no near name is worth a guess."""
    language, word = context.language, use.name
    if constant := spellings.CONSTANTS.get(word.lower()):
        return _constant(context, use, constant)
    if word == "not" and language.has("!"):
        return _negation(context, use)
    if word in spellings.OPERATOR_WORDS and language.has(spellings.OPERATOR_WORDS[word]):
        return _operator(context, use, spellings.OPERATOR_WORDS[word])
    if word in spellings.MISSING_WORDS:
        return Advice(f"{language.name} has {spellings.MISSING_WORDS[word]}.")
    if word == "_" and language.has(Form.FUNCTION):
        return Advice("`_` is an ordinary name, not a placeholder: write the function out.")
    return None


def explain_blocks(context: Context, words: list[Name]) -> Advice | None:
    """For all the unbound `begin` and `end` of a program, which read as calls."""
    if not (context.language.has(Form.JUXTAPOSITION) and words and words[0].name == "begin"):
        return None
    edits = [Edit(word.start, word.end, spellings.BLOCK_WORDS[word.name]) for word in words]
    if parse_program(apply_edits(context.text, edits), context.language).errors:
        return None
    context.explained.update(context.parents[word] for word in words)
    text = f"{context.language.name} has no `begin … end`; F# and OCaml have."
    return Advice(f"{text} It groups with parentheses.", [Fix("Use parentheses", False, edits)])


def explain_library_word(context: Context, use: Name) -> Advice | None:
    """For a word that could as well be a name of the user's, bound elsewhere or mistyped."""
    language, word = context.language, use.name
    if word in spellings.LIBRARY_DEFINITIONS and language.has("let"):
        definition, top = spellings.LIBRARY_DEFINITIONS[word], context.program.root.start
        fix = replacement(
            f"Define `{word}`", top, top, definition + context.gap_before(top), safe=False
        )
        text = f"{language.name} has no standard library. Define it first: `{definition}`."
        return Advice(text, [] if context.program.errors else [fix])
    if word in spellings.LIBRARY or word in spellings.LIBRARY_DEFINITIONS:
        return Advice(f"{language.name} has no standard library: define it yourself.")
    if word.lower() == "box" and language.has("Box") and any(context.calls_of(use)):
        return Advice("Did you mean `Box`?", [_replace(use, "Box", safe=False)])
    content = word.removeprefix("Some")
    if language.has("Some") and content != word and _is_an_operand(content):
        gap = use.start + len("Some")
        fix = replacement("Insert a space", gap, gap, " ", safe=False)
        return Advice(f"Did you mean {quote(f'Some {content}')}?", [fix])
    if owned := _languages_reserving(word):
        return Advice(f"It is a keyword of {owned}, but an ordinary name in {language.name}.")
    return None


def _languages_reserving(word: str) -> str:
    """The core languages, if it is theirs, since every student meets those."""
    found = [other for other in LANGUAGES.values() if word in other.reserved]
    return names_of([other for other in found if other in CORE] or found)


def _is_an_operand(word: str) -> bool:
    """A number or a short name, rather than the rest of a word such as `Someone`."""
    return word.isdigit() or (len(word) == 1 and word.isalpha())


def _constant(context: Context, use: Name, constant: str) -> Advice | None:
    language = context.language
    if constant in ("true", "false") and not language.has(Form.BOOLEAN):
        return Advice(f"{language.name} has no booleans. {who_has(language, Form.BOOLEAN)}.")
    if constant not in ("true", "false") and not language.has(Form.OPTION):
        is_ours = use.name in ("None", "Some", "Nil")
        lack = f"{language.name} has no options and no lists. {who_has(language, Form.OPTION)}."
        return Advice(lack) if is_ours else None
    # `Some` needs its content after it, or the program would no longer parse.
    arguments = len(list(context.calls_of(use)))
    fits = constant != "Some" or arguments > 0
    is_same_word = use.name.lower() == constant.lower() or use.name == "Nil"
    # With other arguments than the constant takes, it is a function that is missing.
    is_sure = is_same_word and arguments == (constant == "Some")
    fixes = [_replace(use, constant, safe=is_sure)] if fits else []
    return Advice(f"{language.name} writes `{constant}`.", fixes)


def _negation(context: Context, use: Name) -> Advice:
    text = f"{context.language.name} negates with `!`."
    if call := next(context.calls_of(use), None):
        gap = context.text[use.end : call.argument.start]
        end = call.argument.start if gap.strip(" ") == "" else use.end
        # `not f x` would become `!(f x)`, which may or may not be what was meant.
        is_sure = len(list(context.calls_of(use))) == 1
        fix = Fix("Replace `not` with `!`", is_sure, [Edit(use.start, end, "!")])
        if comparison := _comparison_after(context, call):
            # Python's `not` takes all of it, and F#'s only the first operand.
            edits = [Edit(use.start, end, "!("), Edit(comparison.end, comparison.end, ")")]
            text += f" It binds tighter than `{comparison.operator}`, so write `!(…)`."
            whole = Fix("Negate the whole comparison", False, edits)
            return Advice(text, [whole, fix._replace(safe=False)])
        return Advice(text, [fix])
    function = f"({context.language.syntax.function.format('b', '!b')})"
    return Advice(f"{text} As a function, that is `{function}`.", [_replace(use, function, False)])


def _comparison_after(context: Context, operand: Node) -> Binary | None:
    """The widest operation that starts with this operand, short of `&&` and `||`."""
    widest = None
    while isinstance(outer := context.parents.get(operand), App | Binary):
        if outer.start != operand.start:
            break
        if isinstance(outer, Binary):
            if outer.operator in ("&&", "||"):
                break
            widest = outer
        operand = outer
    return widest


def _awaits_argument(context: Context, callee: Expr) -> bool:
    """Whether this is known to be a function, as `fold` is in `fold div 1 xs`."""
    given = 0
    while isinstance(callee, App) and given < _MOST_ARGUMENTS:
        given, callee = given + 1, callee.callee
    definition = context.scopes.definition_of(callee)
    owner = definition.owner if definition else None
    function = ungroup(owner.value if isinstance(owner, Binding) else callee)
    return given < len(split_function(function)[0])


def _operator(context: Context, use: Name, operator: str) -> Advice:
    """`a mod b` reads as a call of `a` with two arguments."""
    text = f"{context.language.name} writes `a {operator} b`."
    call = context.parents.get(use)
    if not (isinstance(call, App) and call.argument is use and any(context.calls_of(call))):
        return Advice(text)
    context.explained.add(call)
    return Advice(text, [_replace(use, operator, safe=not _awaits_argument(context, call.callee))])


def _replace(use: Name, text: str, safe: bool) -> Fix:
    title = f"Replace {quote(use.name)} with `{text}`"
    return replacement(title, use.start, use.end, text, safe=safe)
