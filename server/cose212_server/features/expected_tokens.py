"""What the grammar allows at the cursor, from the tokens before it.

The text after the cursor is often unfinished, and the tree there only a guess.
"""

from bisect import bisect_right
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from cose212_parser.languages import Form, Language
from cose212_parser.program import Program
from cose212_parser.tokens import (
    BINDERS,
    BRACKETS,
    CLOSING_BRACKETS,
    OPERAND_ENDS,
    PATTERN_PARTS,
    Comment,
)


class Place(NamedTuple):
    takes_names: bool
    """Whether a name here would be a use, and not a new binding."""
    keywords: list[str]
    """Likeliest first. A case of a `match` counts as the keyword `|`."""
    ending: str = ""
    """Text that would finish the program, after an operand here."""
    forgotten: str = ""
    """Text that the line above lacks, if an operand is to stand here."""


_NOTHING = Place(False, [])
_CONSTANTS = ["true", "false", "None", "Some"]
_BEFORE_A_BINDER = BINDERS | {"vcc"}
_STARTERS = ("val", "var", "def", "enum", "if", "Box", "vcc", "forall", "exit", *_CONSTANTS, "=>")
_ENDINGS = {
    **{closer: closer for closer in CLOSING_BRACKETS},
    ";": "; 0",
    "in": "in 0",
    "condition": "0 else 0",
    "then": "then 0 else 0",
    "else": "else 0",
    "with": "with | _ -> 0",
}


def comment_at(program: Program, offset: int) -> Comment | None:
    """The comment that a cursor is in, or at either end of."""
    index = bisect_right(program.comments, offset, key=lambda comment: comment.start) - 1
    return program.comments[index] if index >= 0 and offset <= program.comments[index].end else None


def is_in_comment(program: Program, offset: int) -> bool:
    """Whether what is typed here becomes part of a comment."""
    comment = comment_at(program, offset)
    if comment is None or offset == comment.start:
        return False
    closer = {"/*": "*/", "(*": "*)"}.get(comment.text[:2])
    return offset < comment.end or closer is None or not comment.text[2:].endswith(closer)


def place_at(program: Program, offset: int) -> Place:
    if not program.language.has(Form.NAME):
        return _NOTHING
    before = program.tokens[: program.token_after(offset)]
    kinds, line_of = [token.kind for token in before], program.lines.line_of
    starts_line = not before or line_of(before[-1].start) < line_of(offset)
    if program.language.has("let"):
        return _fsharp_place(kinds, starts_line)
    may_lack = bool(program.errors) or program.language.has(Form.OPTIONAL_SEMICOLON)
    return _scala_place(kinds, starts_line and may_lack, program.language)


class _OpenForms:
    """What each unfinished form waits for. A closer also ends all that began inside its form."""

    def __init__(self) -> None:
        self.awaited = ["end"]
        self._counts = Counter[str]()

    def begin(self, awaited: str) -> None:
        self.awaited.append(awaited)
        self._counts[awaited] += 1

    def finish(self, awaited: str) -> bool:
        if not self._counts[awaited]:
            return False
        while True:
            ended = self.awaited.pop()
            self._counts[ended] -= 1
            if ended == awaited:
                return True

    def ending(self, *, is_in_last_let: bool = False) -> str:
        """With no bracket open, as little as can be: layout tells best where an `in` is missing."""
        unfinished = self.awaited[::-1]
        if CLOSING_BRACKETS.isdisjoint(unfinished):
            has_let = is_in_last_let and "in" in unfinished
            unfinished = unfinished[: unfinished.index("in") + 1] if has_let else []
        return " ".join(_ENDINGS.get(awaited, "") for awaited in unfinished)


def _scala_place(kinds: list[str], may_lack_semicolon: bool, language: Language) -> Place:
    forms, has = _OpenForms(), language.has
    in_head = after_operand = False
    for before, kind in pairwise(["", *kinds]):
        in_head = kind in _BEFORE_A_BINDER or (in_head and kind in ("name", "(", ")"))
        if after_operand and kind in BINDERS and forms.awaited[-1] == ";":
            forms.finish(";")  # it is optional, or forgotten
        after_operand = kind in OPERAND_ENDS
        if kind == "{" and (before == "match" or forms.awaited[-1] == "enum"):
            forms.finish("enum")
            forms.begin("}")
            forms.begin("case")
        elif kind in BRACKETS:
            forms.begin(BRACKETS[kind])
        elif kind in _BEFORE_A_BINDER:
            forms.begin(";")
            if kind == "enum":
                forms.begin("enum")
        elif kind == "if":
            forms.begin("condition")
        elif kind == "case" and forms.finish("case"):
            forms.begin("case")
        elif kind == ";" and forms.awaited[-1] in ("case", *CLOSING_BRACKETS):
            pass  # it parts two cases or two statements, and ends nothing
        elif forms.finish(kind) and kind == ")" and forms.awaited[-1] == "condition":
            forms.finish("condition")
            forms.begin("else")
            after_operand = False
    awaited = forms.awaited[-1]
    after_operand &= kinds[-4:-3] != ["forall"]
    if in_head or kinds[-1:] in (["if"], ["match"], ["Box"], ["forall"]):
        return _NOTHING
    if after_operand and may_lack_semicolon and awaited == ";":
        return _scala_place([*kinds, ";"], False, language)._replace(forgotten=";")
    if awaited == "case" and kinds[-1] in ("{", ";"):
        return Place(False, ["case"])
    if after_operand:
        return Place(
            False, list(filter(has, [awaited] * (awaited in ("else", "case")) + ["match"]))
        )
    # First-order functions are defined only before all else.
    may_define = has(Form.RECURSION) or (awaited == "end" and "val" not in kinds)
    starters = [word for word in _STARTERS if has(word) and (word != "def" or may_define)]
    return Place(True, starters, forms.ending())


_NEXT_IN_FSHARP = {
    "let": (None, "in"),
    "rec": (None, "and"),
    "and": ("and", "and"),
    "if": (None, "then"),
    "then": ("then", "else"),
    "elif": ("else", "then"),
    "match": (None, "with"),
    "with": ("with", "|"),
}
"""For a keyword, what it ends the wait for, and what its form awaits next."""

_KEYWORDS_AWAITED = {
    "in": ["in"],
    "and": ["in", "and"],
    "then": ["then"],
    "else": ["else", "elif"],
    "with": ["with"],
}


def _fsharp_place(kinds: list[str], starts_line: bool) -> Place:
    forms = _OpenForms()
    in_pattern = False
    for kind in kinds:
        in_pattern = kind in ("let", "rec", "and", "fun", "|") or (
            in_pattern and (kind in PATTERN_PARTS or kind == ";")
        )
        _follow_fsharp(forms, kind)
    last = kinds[-1] if kinds else ""
    if last in ("rec", "and"):
        return _NOTHING
    if in_pattern:
        return Place(False, ["rec", *_CONSTANTS] if last == "let" else _CONSTANTS)
    if last == "with":
        return Place(False, ["|"])
    starters = ["let", "match", "if", "fun", *_CONSTANTS]
    if last not in OPERAND_ENDS:
        return Place(True, starters, forms.ending())
    # A `match` has no closing word: it ends with whatever form holds it.
    holder = next(awaited for awaited in reversed(forms.awaited) if awaited != "|")
    case = ["|"] if forms.awaited[-1] == "|" else []
    keywords = [*_KEYWORDS_AWAITED.get(holder, []), *case, *starters]
    return Place(True, keywords, forms.ending(is_in_last_let=not starts_line))


def _follow_fsharp(forms: _OpenForms, kind: str) -> None:
    if kind in BRACKETS:
        forms.begin(BRACKETS[kind])
    elif kind in _NEXT_IN_FSHARP:
        ended, awaited = _NEXT_IN_FSHARP[kind]
        if ended:
            forms.finish(ended)
        forms.begin(awaited)
    elif kind == ";" and forms.finish("]"):
        forms.begin("]")
    elif kind != "|":
        forms.finish(kind)
