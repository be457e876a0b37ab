"""Completion: the names in scope with their values, and what the grammar allows at the cursor."""

import re
from collections.abc import Iterator, Mapping, Sequence

from lsprotocol import types

from cose212_checker.rules.type_advice import type_of_name
from cose212_checker.scopes import Definition
from cose212_checker.snippet import Snippet
from cose212_parser.languages import Form
from cose212_parser.parsing import parse_program
from cose212_parser.problems import shorten
from cose212_parser.program import Program
from cose212_parser.tree import Fun, path_to
from cose212_server.features.expected_tokens import Place, is_in_comment, place_at
from cose212_server.features.occurrences import seen_by_callees
from cose212_server.features.signatures import signature_of
from cose212_server.features.typed_completion import Kind, Offer, offers_in_place_of_expression
from cose212_server.workspace.view import View
from cose212_server.workspace.workspace import Workspace

_SECONDS_FOR_VALUES = 0.3
_MOST_ITEMS = 300
"""A longer list is marked incomplete, so the client asks again as the word grows."""
_LONGEST_VALUE = 60

_SNIPPETS = {
    "val": {"val … = …;": "val ${1:x} = ${2:0};$0"},
    "def": {"def …(…) = …;": "def ${1:f}(${2:x}) = ${3:0};$0"},
    "=>": {"x => …": "${1:x} => $0"},
    "let": {
        "let … = … in": "let ${1:x} = ${2:0} in$0",
        "let rec … = … in": "let rec ${1:f} ${2:x} = ${3:0} in$0",
    },
    "rec": {"rec … = … in": "rec ${1:f} ${2:x} = ${3:0} in$0"},
    "fun": {"fun … -> …": "fun ${1:x} -> $0"},
    "match": {
        "match … with": "match ${1:x} with\n| ${2:_} -> $0",
        "match … with (list)": "match ${1:xs} with\n| [] -> ${2:0}\n| ${3:x} :: ${4:rest} -> $0",
        "match … with (option)": "match ${1:x} with\n| None -> ${2:0}\n| Some ${3:value} -> $0",
    },
    "|": {"| … -> …": "| ${1:_} -> $0"},
    "var": {"var … = …;": "var ${1:x} = ${2:0};$0"},
    "Box": {"Box(…)": "Box($0)"},
    "vcc": {"vcc …;": "vcc ${1:k}; $0"},
    "forall": {"forall[…] …": "forall[${1:T}] $0"},
    "enum": {"enum … { … }": "enum ${1:Name} {\n  case ${2:Variant}($3)\n}$0"},
    "case": {"case …(…) => …": "case ${1:Variant}($2) => $0"},
}
_TYPED_SNIPPETS = {
    "def": {"def …(…: …): … = …;": "def ${1:f}(${2:x}: ${3:Number}): ${4:Number} = ${5:0};$0"},
    "=>": {"(x: …) => …": "(${1:x}: ${2:Number}) => $0"},
    "match": {"match { … }": "match {\n  case $0\n}"},
}


async def completion(
    workspace: Workspace, params: types.CompletionParams
) -> types.CompletionList | None:
    revision = workspace.revision_of(params.text_document.uri)
    if revision is None:
        return None
    await revision.wait_for_first_run(_SECONDS_FOR_VALUES)
    values = revision.analysis.values if revision.analysis else []
    return await revision.look(lambda view: complete(view, params.position, values))


def complete(
    view: View, position: types.Position, values: Sequence[Mapping[int, str]]
) -> types.CompletionList | None:
    """`values` has each program's printed values, by the offset at which their name is bound."""
    if (found := view.locate(position)) is None:
        return None
    snippet, offset = found
    program = snippet.program
    word = _word_at(program, offset)
    if word is None or (replaced := view.range_in(snippet, word[0], offset)) is None:
        return None
    offers = offers_in_place_of_expression(program, word[0])
    if offers is None:
        place = place_at(program, word[0])
        known = values[view.document.snippets.index(snippet)] if values else {}
        offers = list(_names(snippet, *word, place, known)) if place.takes_names else []
        offers += [Offer(each, Kind.Keyword, each) for each in place.keywords if each.isalpha()]
        if view.client.takes_snippets:
            offers += _snippets(program, place.keywords, view.document.file_type.host == "program")
    is_incomplete = len(offers) > _MOST_ITEMS
    if is_incomplete:
        offers = _best_matches(offers, program.text[word[0] : offset])
    items = [_item(offer, rank, replaced) for rank, offer in enumerate(offers)]
    return types.CompletionList(is_incomplete=is_incomplete, items=items)


def _word_at(program: Program, offset: int) -> tuple[int, int] | None:
    """The word that is being typed, which may be empty. None where nothing can be offered."""
    if is_in_comment(program, offset):
        return None
    token = program.token_at(offset - 1)
    if token is None:
        return offset, offset
    if token.kind == "name" or token.kind in program.language.reserved:
        is_parameter = program.tokens[program.token_after(token.end)].kind == "=>"
        is_parameter &= not program.language.has(Form.ANNOTATION)  # there it is a type
        return None if is_parameter else (token.start, token.end)
    is_stray_dot = token.kind == "." and not program.language.has(".")
    return (
        None if is_stray_dot or token.kind == "number" or offset < token.end else (offset, offset)
    )


def _names(
    snippet: Snippet, start: int, end: int, place: Place, values: Mapping[int, str]
) -> Iterator[Offer]:
    """The nearest binding first."""
    program, shift = snippet.program, 0
    if program.errors:
        # The cursor is likely at the mistake. With a name there, the scopes are as meant.
        filler = place.forgotten + ("_" * (end - start) or " _ ")
        shift = len(filler) - (end - start)
        text = program.text[:start] + filler + program.text[end:]
        if program.tokens[program.token_after(end)].kind == "end":
            text += "\n" + place.ending
        program = parse_program(text, program.language)
        snippet = Snippet(program, snippet.scoping, snippet.placement)
        offset = start + filler.index("_")
    else:
        following = program.token_after(start)
        offset = program.tokens[following - 1].end if following else start
    visible = snippet.scopes.visible_at(offset)
    function = _function_left_to_callers(snippet, offset)
    for definition in sorted(visible.values(), key=lambda each: abs(each.node.start - offset)):
        bound_at = definition.node.start - (shift if definition.node.start > start else 0)
        is_certain = function is None or definition.function is function
        if definition.name != "_" and definition.name not in program.language.reserved:
            value = values.get(bound_at) if is_certain else None
            # It is the value at the binding, and a variable or a box may hold another by now.
            may_change = definition.name in snippet.changeable_names or "↦" in (value or "")
            offer = _name(program, definition, None if may_change else value)
            yield _with_type(offer, type_of_name(snippet, definition) if is_certain else None)
    yield from (_name(program, each, None) for each in snippet.scopes.functions.values())
    if function is not None:
        for name in dict.fromkeys(definition.name for definition in seen_by_callees(snippet)):
            if name not in visible and name != "_":
                yield Offer(name, Kind.Variable, name, "if the caller binds it")


def _function_left_to_callers(snippet: Snippet, offset: int) -> Fun | None:
    """Under dynamic scoping, the innermost function: names from outside it have no one value."""
    if snippet.scoping != "dynamic":
        return None
    path = path_to(snippet.program.root, offset, offset)
    return next((node for node in reversed(path) if isinstance(node, Fun)), None)


def _name(program: Program, definition: Definition, value: str | None) -> Offer:
    name = definition.name
    if signature := signature_of(program, definition):
        return Offer(name, Kind.Function, name, signature.label)
    if value is None:
        detail = "parameter" if isinstance(definition.owner, Fun) else None
        return Offer(name, Kind.Variable, name, detail)
    return Offer(name, Kind.Variable, name, f"= {shorten(value, _LONGEST_VALUE)}")


def _with_type(offer: Offer, type_: str | None) -> Offer:
    if type_ is None:
        return offer
    return offer._replace(detail=f"{offer.detail}, of type {type_}" if offer.detail else type_)


def _snippets(program: Program, keywords: list[str], may_add_lines: bool) -> Iterator[Offer]:
    """A new line could end a Scala string, or leave a Markdown list."""
    conditional = program.language.syntax.conditional.format
    by_keyword = _SNIPPETS | {"if": {conditional(*"………"): conditional("${1:true}", "${2:0}", "$0")}}
    by_keyword |= _TYPED_SNIPPETS if program.language.has(Form.ANNOTATION) else {}
    for keyword in keywords:
        for label, text in by_keyword.get(keyword, {}).items():
            yield Offer(label, Kind.Snippet, text if may_add_lines else text.replace("\n", " "))


def _best_matches(offers: list[Offer], typed: str) -> list[Offer]:
    """Those with the typed letters in order, as clients match; a true prefix is best."""
    letters = re.compile("".join(f"(?>.*?{re.escape(letter)})" for letter in typed), re.IGNORECASE)
    matches = [offer for offer in offers if letters.match(offer.label)]
    matches.sort(key=lambda offer: (not offer.label.startswith(typed), offer.kind != Kind.Keyword))
    return matches[:_MOST_ITEMS]


def _item(offer: Offer, rank: int, replaced: types.Range) -> types.CompletionItem:
    is_snippet = offer.kind == Kind.Snippet
    return types.CompletionItem(
        label=offer.label,
        kind=offer.kind,
        detail=offer.detail,
        sort_text=f"{rank:03}",
        text_edit=types.TextEdit(replaced, offer.text),
        insert_text_format=types.InsertTextFormat.Snippet if is_snippet else None,
    )
