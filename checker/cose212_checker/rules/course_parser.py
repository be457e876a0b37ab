"""Valid programs on which the course's own parser stumbles.

That parser tries a keyword before it tries a name, and does not look for the end of the word.
"""

import re
from collections.abc import Iterator
from functools import cached_property

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.parentheses import parenthesise
from cose212_checker.rules.rule import Rule
from cose212_checker.scopes import Definition
from cose212_parser.languages import Quirk
from cose212_parser.problems import Edit, Fix, quote
from cose212_parser.tokens import PATTERN_PARTS
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Case,
    Expr,
    Fun,
    If,
    Let,
    Match,
    Name,
    Node,
    Option,
    PName,
    POption,
    Rec,
    TupleOf,
    Unary,
)

_CONSTANTS = ("true", "false", "None", "Some")
_SUSPECT_STARTS = (*_CONSTANTS, "Nil", "rec", "Box")
_OPENING_WORDS = ("if", "match", "let")
_MAY_BE_A_FORM = re.compile(r"Nil|Some(?:[a-z_]|[0-9]+)")
"""Names that work in the course's interpreter, though not as names."""
_LONGEST_PATTERN = 100


def check_course_parser(context: Context) -> Iterator[Finding]:
    rule, quirks = _CourseParser(context), context.language.quirks
    yield from rule.misread_names()
    if Quirk.KEYWORD_PREFIX in quirks:
        yield from rule.names_that_open_a_form()
    if Quirk.BARE_OPERAND in quirks:
        yield from rule.bare_operands()
    if Quirk.BARE_OR in quirks:
        yield from rule.bare_alternatives()


class _CourseParser:
    def __init__(self, context: Context) -> None:
        self._context = context

    def misread_names(self) -> Iterator[Finding]:
        """One finding for each such name, at its first binding, but one for each case of `Nil`."""
        reported = set()
        for node, definition in self._context.scopes.definitions.items():
            if not node.name.startswith(_SUSPECT_STARTS) or node.name in reported:
                continue
            if not (misreading := self._misreading(definition)):
                continue
            if node.name == "Nil" and isinstance(definition.owner, Case):
                yield self._empty_list(definition)
                continue
            reported.add(node.name)
            fixes = [*self._as_misread(definition), self._rename(node.name)]
            yield _stumble(misreading, "Choose another name.", node, *fixes)

    def _empty_list(self, definition: Definition) -> Finding:
        node = definition.node
        self._context.explained.add(node)
        edits = [Edit(place.start, place.end, "[]") for place in (node, *definition.uses)]
        fix = Fix("Replace `Nil` with `[]`", definition.shadows is None, edits)
        message = "The course's parser reads the pattern `Nil` as `[]`, but by the specification it"
        message += " is a name, which takes every value. Write `[]` for the empty list."
        return COURSE_PARSER.at(node, message, [fix])

    def _as_misread(self, definition: Definition) -> list[Fix]:
        """In `| Somex -> x` and `let recf n = f n`, the course's parser reads what was meant."""
        node, owner = definition.node, definition.owner
        word = "Some" if isinstance(owner, Case) else "rec"
        rest = node.name.removeprefix(word)
        if rest == node.name or definition.uses:
            return []
        if not (rest == "_" or rest.isdigit() or rest in self._free_names):
            return []
        gap = node.start + len(word)
        return [Fix(f"Write {quote(f'{word} {rest}')}", False, [Edit(gap, gap, " ")])]

    @cached_property
    def _free_names(self) -> set[str]:
        return {use.name for use in self._context.scopes.free}

    def _misreading(self, definition: Definition) -> str | None:
        name, owner, language = definition.name, definition.owner, self._context.language
        for word in _CONSTANTS if Quirk.CONSTANT_PREFIX in language.quirks else ():
            if language.has(word) and name.startswith(word):
                return f"reads {quote(name)} as {quote(f'{word} {name[len(word) :]}')}"
        if Quirk.BOX_NAME in language.quirks and name == "Box":
            return "rejects the name `Box`"
        if Quirk.KEYWORD_PREFIX not in language.quirks:
            return None
        if not (isinstance(owner, Binding) and isinstance(owner.value, Fun) and owner.value.named):
            is_misread = name.startswith("Nil")
            return f"reads the `Nil` in the pattern {quote(name)} as `[]`" if is_misread else None
        before = self._context.token_before(definition.node.start)
        if before and before.kind == "let" and re.match("rec[A-Za-z_]", name):
            return f"reads {quote(f'let {name}')} as {quote(f'let rec {name[3:]}')}"
        return None

    def _rename(self, name: str) -> Fix:
        """Every occurrence gets a name that is new to the program, so nothing can be captured."""
        first, rest = name[0], name[1:]
        wanted = first.lower() + rest if first.isupper() else f"my{first.upper()}{rest}"
        new = self._context.fresh_name(wanted)
        edits = [Edit(node.start, node.end, new) for node in self._occurrences[name]]
        # Only its uses show that it is meant as a name, and a syntax error may hide some.
        found = map(self._context.scopes.definition_of, self._occurrences[name])
        is_name = self._context.is_dynamic or all(each and each.uses for each in found)
        safe = is_name and not _MAY_BE_A_FORM.fullmatch(name) and not self._context.program.errors
        return Fix(f"Rename to {quote(new)}", safe, edits)

    @cached_property
    def _occurrences(self) -> dict[str, list[Node]]:
        occurrences: dict[str, list[Node]] = {}
        nodes: list[Name | PName] = [*self._context.every(PName), *self._context.every(Name)]
        for node in sorted(nodes, key=lambda node: node.start):
            occurrences.setdefault(node.name, []).append(node)
        return occurrences

    def names_that_open_a_form(self) -> Iterator[Finding]:
        """In `if iffy then a else b`, it finds `if fy then a else b` as the condition."""
        context = self._context
        suspects = {
            node: definition
            for definition in context.scopes.definitions.values()
            if definition.node.name.startswith(_OPENING_WORDS)
            for node in definition.uses
        }
        if not suspects:
            return
        places = [
            *[("if", node.condition) for node in context.every(If)],
            *[("match", node.subject) for node in context.every(Match)],
            *[("let", _bound_expression(node)) for node in context.every(Binding)],
        ]
        for word, expression in places:
            for name in _exposed_names(expression):
                if name not in suspects or not name.name.startswith(word):
                    continue
                if word != "let" or self._looks_like_a_binding(name):
                    misreading = f"takes the start of {quote(name.name)} for the keyword `{word}`"
                    fix = parenthesise(name.start, name.end, safe=True)
                    yield _stumble(misreading, "Put the name in parentheses.", name, fix)

    def _looks_like_a_binding(self, name: Name) -> bool:
        """Whether only patterns stand between the name and an `=`."""
        first = self._context.program.token_after(name.end)
        for token in self._context.program.tokens[first : first + _LONGEST_PATTERN]:
            if token.kind not in PATTERN_PARTS:
                return token.kind == "="
        return False

    def bare_operands(self) -> Iterator[Finding]:
        context = self._context
        for option in context.every(Option):
            if isinstance(option.content, Option | Unary | Fun | Let | Rec | If | Match):
                word = quote(context.token_after(option.content.start).text)
                yield _needs_parentheses(f"cannot read {word} right after `Some`", option.content)
        for pattern in context.every(POption):
            if isinstance(pattern.content, POption) and pattern.content.content is not None:
                yield _needs_parentheses("rejects `Some Some` in a pattern", pattern.content)
        for call in context.every(App):
            if isinstance(call.argument, Unary):
                yield _needs_parentheses("rejects an argument that starts with `!`", call.argument)

    def bare_alternatives(self) -> Iterator[Finding]:
        for binding in self._context.every(Binding):
            value = binding.value
            if isinstance(value, Binary) and value.operator == "||":
                yield _needs_parentheses("rejects `||` at the top of the value of a `val`", value)


def _bound_expression(binding: Binding) -> Expr:
    value = binding.value
    return value.body if isinstance(value, Fun) and value.named else value


def _exposed_names(expression: Expr) -> Iterator[Name]:
    """The names that no bracket or keyword shuts off from the end of an expression."""
    pending: list[Node] = [expression]
    while pending:
        node = pending.pop()
        if isinstance(node, Name):
            yield node
        elif isinstance(node, Binary | Unary | App | TupleOf | Option):
            pending += node.children()
        elif isinstance(node, Let | Rec | Fun | If | Match | Case):
            pending.append(node.children()[-1])


def _needs_parentheses(stumble: str, node: Node) -> Finding:
    fix = parenthesise(node.start, node.end, safe=True)
    return _stumble(stumble, "Put this in parentheses.", node, fix)


def _stumble(stumble: str, advice: str, node: Node, *fixes: Fix) -> Finding:
    message = f"The course's parser {stumble}, although the specification allows it. {advice}"
    return COURSE_PARSER.at(node, message, fixes)


COURSE_PARSER = Rule(
    "course-parser",
    "warning",
    "The program is valid, but the course's own parser stumbles on it.",
    "We follow the specification, and warn where the course's parser would reject the program"
    " or read it otherwise. Parentheses or another name mend each of these:\n\n"
    "- RFAE: `||` at the top of the value of a `val`.\n"
    "- RFAE and MiniFSharp: a name that starts with `true` or `false`.\n"
    "- MiniFSharp: a name that starts with `None` or `Some`, or in a pattern with `Nil`.\n"
    "- MiniFSharp: a function such as `let record x = …`, whose name starts with `rec`.\n"
    "- MiniFSharp: a name that starts with `if` in a condition, with `match` in a matched"
    " expression, or with `let` before `=` in the value of a `let`.\n"
    "- MiniFSharp: `Some` directly before `None`, `Some`, `-`, `!`, `fun`, `let`, `if` or"
    " `match`; the pattern `Some Some x`; an argument that starts with `!`.\n"
    "- LFAE: the name `Box`.\n\n"
    "It reads the pattern `Nil` as the empty list, so there the fix writes `[]`.",
    "rfae",
    wrong="val either = 1 < 2 || 2 < 1;\neither",
    right="val either = (1 < 2 || 2 < 1);\neither",
    check=check_course_parser,
)
