"""What copying from slides and PDFs leaves behind: symbols, spaces, ligatures, line numbers."""

import re
import unicodedata

from cose212_parser.languages import PRECEDENCE, Language
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Edit, Fix, Problem, quote, replacement
from cose212_parser.tokens import Token

_SYMBOLS = {
    char: symbol
    for symbol, chars in {
        "*": "×∗·⋅✕＊",
        "-": "−–—‐‑－",
        "/": "÷∕／",
        "+": "＋",
        "<=": "≤⩽",
        ">=": "≥⩾",
        "&&": "∧",
        "||": "∨",
        "!": "¬！",
        "|": "∣｜│",
        "%": "％",
        ":": "：",
        "::": "∷",
        "=": "＝",
        ";": "；\u037e",
        ",": "，",
        "(": "（",
        ")": "）",
        "[": "［",
        "]": "］",
        "{": "｛",
        "}": "｝",
        "<": "＜",
        ">": "＞",
    }.items()
    for char in chars
}
_INVISIBLE = "\u00ad\u200b\u200c\u200d\u2060\ufeff"
_INSIDE_WORD = re.compile(rf"\w[{_INVISIBLE}]++\w")
_NEGATED_COMPARISON = re.compile(r"¬\s*+\w[\w\s+\-*/%()]*+[=!<>≤≥≠]")
"""In logic `¬x = 5` negates the comparison, but `!` takes only `x`."""


def is_space(char: str) -> bool:
    return char.isspace() or char in _INVISIBLE


def symbol_for(char: str, language: Language) -> str | None:
    is_fsharp = language.grammar == "fsharp"
    if char in "⇒⟹→⟶↦":
        return "->" if is_fsharp else "=>"
    if char == "≠":
        return "<>" if is_fsharp else "!="
    return _SYMBOLS.get(char)


def _describe(char: str) -> str:
    return f"U+{ord(char):04X} {unicodedata.name(char, 'control character').lower()}"


def odd_symbol(text: str, meant: str, start: int) -> Problem:
    char = text[start]
    message = (
        f"`{char}` ({_describe(char)}) is how a slide or a PDF prints `{meant}`. Type `{meant}`."
    )
    safe = not _NEGATED_COMPARISON.match(text, start, start + 200)
    fix = replacement(f"Replace `{char}` with `{meant}`", start, start + 1, meant, safe=safe)
    return Problem("foreign-syntax", message, start, start + 1, [fix])


def odd_spaces(text: str, edits: list[Edit]) -> Problem:
    """One finding for them all, since one paste brought them all."""
    first = edits[0]
    message = f"This is not an ordinary space but {_describe(text[first.start])}."
    message += " Text copied from a PDF or a web page often has these."
    if len(edits) > 1:
        message += f" There are {len(edits)} in this program."
    # An invisible character inside a word may part two words, or none.
    joins_words = any(edit.start and _INSIDE_WORD.match(text, edit.start - 1) for edit in edits)
    fix = Fix("Use ordinary spaces", not joins_words, edits)
    return Problem("foreign-syntax", message, first.start, first.end, [fix])


def wrappers(text: str, edits: list[Edit]) -> Problem:
    first = edits[0]
    what = "quotes of a Scala string" if text[first.start] == '"' else "fences of a Markdown block"
    message = f"The {what} are not part of the program that stands between them."
    fix = Fix("Remove them", False, edits)
    return Problem("foreign-syntax", message, first.start, first.end, [fix])


def fresh_name(wanted: str, taken: set[str]) -> str:
    """`wanted`, or the first numbered form of it that is not taken."""
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted}{number}"
    return name


def odd_name(uses: list[Token], taken: set[str]) -> Problem:
    """A name with a prime, a ligature or a letter outside ASCII: one finding, at its first use."""
    first = uses[0]
    plain = unicodedata.normalize("NFKC", first.text)
    code, safe = "syntax-error", True
    if re.fullmatch(r"[A-Za-z_]\w*", plain, re.ASCII):
        code, safe, renamed = "foreign-syntax", False, plain
        message = f"{quote(first.text)} has a ligature or a styled letter, as text from a PDF does."
    elif plain.isascii():
        renamed = fresh_name(plain.replace("'", "2"), taken)
        message = f"A name cannot have a `'` in it, as {quote(first.text)} does."
    else:
        renamed = ""
        message = f"{quote(first.text)} cannot be a name."
    message += " Names are made of ASCII letters, digits and `_`."
    if not renamed or renamed[0].isdigit():
        return Problem(code, message, first.start, first.end)
    taken.add(renamed)
    edits = [Edit(use.start, use.end, renamed) for use in uses]
    return Problem(
        code, message, first.start, first.end, [Fix(f"Rename to `{renamed}`", safe, edits)]
    )


def line_numbers(tokens: list[Token], lines: LineIndex) -> Problem | None:
    """The problem of a listing whose lines all start with consecutive numbers."""
    if tokens[0].kind != "number" or len(tokens[0].text) > 4:
        return None
    edits = []
    expected, last_line = int(tokens[0].text), -1
    numbering = 0
    for index, token in enumerate(tokens[:-1]):
        line = lines.line_of(token.start)
        if line == last_line:
            continue
        if token.text.lstrip("0") != str(expected).lstrip("0"):
            return None
        following = tokens[index + 1]
        if following.kind in PRECEDENCE and numbering == index:
            return None  # no program starts with an operator, so the number is its operand
        has_mark = following.kind in (":", ".") and following.start == token.end
        numbering += 1 + has_mark
        end = following.end if has_mark else token.end
        edits.append(Edit(token.start, end + (lines.text[end : end + 1] in (" ", "\t")), ""))
        expected, last_line = expected + 1, line
    if len(edits) < 2 or numbering == len(tokens) - 1:
        return None
    message = "These lines start with the line numbers of a listing, which are not part of it."
    fix = Fix("Remove the line numbers", False, edits)
    return Problem("foreign-syntax", message, tokens[0].start, tokens[0].end, [fix])
