"""The course's parser tries a keyword before a name, and does not look for the end of the word."""

import re
from collections.abc import Iterator
from functools import cached_property

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.course_parser.wording import needs_parentheses, stumble, warning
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
    Rec,
    TupleOf,
    Unary,
)
from cose212_parser.type_tree import Label, PVariant, TName

_CONSTANTS = ("true", "false", "None", "Some", "exit")
_SUSPECT_STARTS = (*_CONSTANTS, "Nil", "rec", "Box")
_OPENING_WORDS = ("if", "match", "let")
_MAY_BE_A_FORM = re.compile(r"Nil|Some(?:[a-z_]|[0-9]+)")
"""Names that work in the course's interpreter, though not as names."""
_LONGEST_PATTERN = 100


class MisreadNames:
    def __init__(self, context: Context) -> None:
        self._context = context

    def variables(self) -> Iterator[Finding]:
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
            yield stumble(misreading, "Choose another name.", node, *fixes)

    def _empty_list(self, definition: Definition) -> Finding:
        node = definition.node
        self._context.explained.add(node)
        edits = [Edit(place.start, place.end, "[]") for place in (node, *definition.uses)]
        fix = Fix("Replace `Nil` with `[]`", definition.shadows is None, edits)
        message = "The course's parser reads the pattern `Nil` as `[]`, but by the specification it"
        message += " is a name, which takes every value. Write `[]` for the empty list."
        return warning(message, node, fix)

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
        # The typed languages' parsers misread such a name only where it is used.
        is_read = bool(definition.uses) or language.typing is None
        for word in _CONSTANTS if is_read and Quirk.CONSTANT_PREFIX in language.quirks else ():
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
        every = self._context.every
        nodes: list[Name | PName | TName | Label] = [*every(PName), *every(Name), *every(TName)]
        nodes += [pattern.label for pattern in every(PVariant)]
        for node in sorted(nodes, key=lambda node: node.start):
            occurrences.setdefault(node.name, []).append(node)
        return occurrences

    def types(self) -> Iterator[Finding]:
        """One finding for each such name, at its first use."""
        uses = sorted(self._context.every(TName), key=lambda use: -use.start)
        for name, use in {use.name: use for use in uses}.items():
            for word in filter(self._context.language.has, ("Number", "Boolean")):
                if name.startswith(word):
                    how = f"reads the type {quote(name)} as {quote(f'{word} {name[len(word) :]}')}"
                    yield stumble(how, "Choose another name.", use, self._rename(name))

    def names_like_vcc(self) -> Iterator[Finding]:
        for use in self._context.every(Name):
            if (
                re.match("vcc[A-Za-z_]", use.name)
                and self._context.token_after(use.end).kind == ";"
            ):
                how = f"reads {quote(use.name + ';')} as {quote(f'vcc {use.name[3:]};')}"
                yield needs_parentheses(how, use, "the name")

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
                    yield needs_parentheses(misreading, name, "the name")

    def _looks_like_a_binding(self, name: Name) -> bool:
        """Whether only patterns stand between the name and an `=`."""
        first = self._context.program.token_after(name.end)
        for token in self._context.program.tokens[first : first + _LONGEST_PATTERN]:
            if token.kind not in PATTERN_PARTS:
                return token.kind == "="
        return False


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
