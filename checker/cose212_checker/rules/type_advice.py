"""Types as advice, in the languages that have none. `inference/` does the work."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from cose212_checker.finding import Finding
from cose212_checker.inference.conflicts import Typing
from cose212_checker.inference.notation import Notation
from cose212_checker.inference.shapes import bare, lies_in
from cose212_checker.rules.comma_in_list import tuples_in_lists
from cose212_checker.rules.context import Context
from cose212_checker.rules.patterns.misplaced_case import find_misplaced
from cose212_checker.rules.rule import Rule
from cose212_checker.rules.trials.search import Search
from cose212_checker.scopes import Definition
from cose212_checker.shown_types import shown_type
from cose212_checker.snippet import Snippet
from cose212_interpreter.semantics.types import Variable, resolve
from cose212_parser.tree import Let, Node, PName, Rec, bindings_of


def check_types(context: Context) -> Iterator[Finding]:
    if not context.blames:
        return
    from cose212_checker.inference.wording import message_of, notes_of

    misread, search = _misread(context), context.shared(Search)
    if search.overruling:
        fault, survivors = search.overruling
        best = survivors[0]
        if not (lies_in(best.node, fault.node) or lies_in(fault.node, best.node)):
            yield TYPE_ADVICE.at(best.node, best.reason, [each.fix for each in survivors])
        return
    for blame in context.blames:
        is_explained = blame in context.explained_blames
        if not is_explained and misread.isdisjoint([blame.node, *blame.conflict.places]):
            survivors = search.for_blame(blame)
            # Another name in its place fits, so the guess about this one would mislead.
            is_other_name = survivors and survivors[0].rearranges and not survivors[0].cause
            told = replace(blame, cause=None) if is_other_name else blame
            message = message_of(told, context.code)
            if survivors and survivors[0].reason not in message:
                message += f" {survivors[0].reason}"
            fixes = [each.fix for each in survivors]
            yield TYPE_ADVICE.at(blame.node, message, fixes, notes_of(blame))


def _misread(context: Context) -> set[Node]:
    """Code that does not mean what it seems to, of which another finding says so."""
    nodes: set[Node] = set(tuples_in_lists(context))
    for case, inner, *_ in find_misplaced(context):
        for taken in inner.cases[inner.cases.index(case) :]:
            nodes.update(map(bare, taken.children()))
    return nodes


def typing_of(snippet: Snippet) -> Typing | None:
    """Inferred once. None in a language that gets no advice."""
    return snippet.typing or Context(snippet).typing


def type_of_name(snippet: Snippet, definition: Definition) -> str | None:
    """As F# or the typed language writes it. None where nothing is known for sure."""
    if snippet.program.language.typing:
        return shown_type(snippet, definition.node)
    typing = typing_of(snippet)
    if typing is None or (scheme := typing.schemes.get(definition.node)) is None:
        return None
    part = typing.part_of[definition.node]
    if part.is_partial and isinstance(resolve(scheme.body), Variable):
        return None
    # A variable keeps the letter that it has in the type of the outermost definition.
    notation = Notation(is_partial=part.is_partial)
    for binding in bindings_of(part.node) if isinstance(part.node, Let | Rec) else ():
        is_inside = lies_in(definition.node, binding.value)
        if is_inside and isinstance(binding.pattern, PName):
            notation.write(typing.schemes[binding.pattern].body)
    return notation.write(scheme.body)


TYPE_ADVICE = Rule(
    "type-advice",
    "hint",
    "A value is made as one kind and used as another.",
    "MiniFSharp and RFAE have no types, so such a program runs until it meets the wrong value, if"
    " it ever does. The checker infers the types that F# would, also in functions that are never"
    " called, and marks the expression that most likely is the mistake. That is a guess: if the"
    " marked code is right, look at the other places that the message names.\n\n"
    "It never stops a run or changes an exit status. A program whose stated result holds gets"
    " none, and nor does self-application, as in `mkRec`.",
    "minifsharp",
    wrong="let rec sum xs =\n  match xs with\n  | [] -> []\n  | h :: t -> h + sum t in\nsum []",
    right="let rec sum xs =\n  match xs with\n  | [] -> 0\n  | h :: t -> h + sum t in\nsum []",
    check=check_types,
)
