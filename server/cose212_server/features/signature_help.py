"""Signature help. It reads tokens, since a call that is being typed has no tree yet."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from lsprotocol import types

from cose212_checker.rules.type_advice import type_of_name
from cose212_parser.languages import Form
from cose212_parser.problems import excerpt
from cose212_parser.program import Program
from cose212_parser.tokens import BINDERS, BRACKETS, CLOSING_BRACKETS, OPERAND_ENDS, OPERANDS, Token
from cose212_parser.tree import Name
from cose212_server.features.expected_tokens import is_in_comment
from cose212_server.features.occurrences import name_at, possible_definitions
from cose212_server.features.signatures import Signature, signature_of
from cose212_server.workspace.view import View

OPTIONS = types.SignatureHelpOptions(trigger_characters=["(", " "], retrigger_characters=[")", ","])

_MOST_CALLS_TRIED = 20


class _Call(NamedTuple):
    callee: Token
    argument: int
    """The one that the cursor is in, from 0."""


def signature_help(view: View, params: types.SignatureHelpParams) -> types.SignatureHelp | None:
    if (found := view.locate(params.position)) is None:
        return None
    snippet, offset = found
    program = snippet.program
    if is_in_comment(program, offset):
        return None
    find_calls = _applications if program.language.has(Form.JUXTAPOSITION) else _calls
    for call in islice(find_calls(program, offset), _MOST_CALLS_TRIED):
        callee = name_at(program, call.callee.start)
        if not isinstance(callee, Name):
            continue
        signatures = {
            signature.label: (signature, definition)
            for definition in possible_definitions(snippet, callee)
            if (signature := signature_of(program, definition))
            and call.argument < len(signature.parameters)
        }
        if signatures:
            shown = []
            for signature, definition in signatures.values():
                shown.append(_information(view, signature, call.argument))
                if type_ := type_of_name(snippet, definition):
                    shown[-1].documentation = f"{excerpt(definition.name)} : {type_}"
            return types.SignatureHelp(shown, 0, call.argument)
    return None


def _information(view: View, signature: Signature, active: int) -> types.SignatureInformation:
    label, places = signature
    # Clients disagree on how offsets count anything but ASCII.
    by_offset = view.client.takes_label_offsets and label.isascii()
    parameters = [
        types.ParameterInformation((start, end) if by_offset else label[start:end])
        for start, end in places
    ]
    # Left out, this would be sent as null, which overrules the number of the whole reply.
    return types.SignatureInformation(label, parameters=parameters, active_parameter=active)


def _calls(program: Program, offset: int) -> Iterator[_Call]:
    """Each `f(…)(…` that is open at the offset, innermost first."""
    tokens = program.tokens
    for opener in _open_brackets(tokens, program.token_after(offset), ";"):
        before, argument = opener - 1, 0
        while before >= 0 and tokens[before].kind in (")", "]"):
            earlier = _opener_of(tokens, before)
            if tokens[before].kind == ")" and earlier + 1 < before:
                argument += 1 + _commas(program, earlier, before)
            before = earlier - 1
        argument += _commas(program, opener, program.token_after(offset))
        if before >= 0 and tokens[opener].kind == "(" and tokens[before].kind == "name":
            yield _Call(tokens[before], argument)


def _commas(program: Program, opener: int, stop: int) -> int:
    """Those that part the arguments in a bracket, up to a token."""
    commas = depth = 0
    for token in (
        program.tokens[opener + 1 : stop] if program.language.has(Form.ARGUMENT_LIST) else ()
    ):
        depth += (token.kind in BRACKETS) - (token.kind in CLOSING_BRACKETS)
        commas += token.kind == "," and depth == 0
    return commas


def _applications(program: Program, offset: int) -> Iterator[_Call]:
    """Each `f x y` that the offset is in or after, innermost first."""
    tokens, following = program.tokens, program.token_after(offset)
    last = tokens[following - 1]
    is_on_an_item = following > 0 and offset <= last.end and last.kind in OPERAND_ENDS
    head, items = _items_before(tokens, following)
    if items > is_on_an_item:
        yield _Call(head, items - 1 - is_on_an_item)
    for opener in _open_brackets(tokens, following, "in"):
        head, items = _items_before(tokens, opener)
        if items:
            yield _Call(head, items - 1)


def _items_before(tokens: list[Token], index: int) -> tuple[Token, int]:
    """The first of the items that stand side by side before a token, and how many are whole."""
    head, items = tokens[index], 0
    while index > 0:
        index -= 1
        if tokens[index].kind in CLOSING_BRACKETS:
            index = _opener_of(tokens, index)
        elif tokens[index].kind in ("Some", "!"):
            continue
        elif tokens[index].kind not in OPERANDS:
            break
        head, items = tokens[index], items + 1
    return head, items


def _open_brackets(tokens: list[Token], index: int, terminator: str) -> Iterator[int]:
    """Going back from a token. One that a binding ended without closing does not count."""
    ended_bindings = 0
    while index > 0:
        index -= 1
        kind = tokens[index].kind
        if kind in CLOSING_BRACKETS:
            index = _opener_of(tokens, index)
        elif kind == terminator:
            ended_bindings += 1
        elif kind in BINDERS:
            ended_bindings = max(ended_bindings - 1, 0)
        elif kind in BRACKETS and not ended_bindings:
            yield index


def _opener_of(tokens: list[Token], closer: int) -> int:
    """The first token of all, if nothing opens this bracket."""
    depth = 0
    for index in range(closer, 0, -1):
        depth += (tokens[index].kind in CLOSING_BRACKETS) - (tokens[index].kind in BRACKETS)
        if depth == 0:
            return index
    return 0
