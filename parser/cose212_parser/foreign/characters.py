"""The lexer, extended to what a PDF or another language leaves behind: look-alike symbols, odd
spaces and letters, other comments, strings and decimals. Each is read as what it stands for."""

import re
import unicodedata
from collections.abc import Container

from cose212_parser.foreign.hangul import keys_of
from cose212_parser.foreign.spellings import GREEK_NAMES, SYMBOLS, explain_floor_division, first_of
from cose212_parser.languages import Form, Language, who_has
from cose212_parser.lexer import Lexer
from cose212_parser.problems import Edit, Fix, Problem, quote, replacement
from cose212_parser.tokens import BASE_TYPES, Token, fresh_name

# These are compiled when they are first needed, since a valid program has no use for them.
_RARE_TOKEN = (
    r'(?P<wrapper>"""|```+[\w,]*)'
    r"""|(?P<string>"(?:[^"\\\r\n]|\\.){0,300}"|“[^“”\r\n]*+”|'[^'\r\n]{1,40}'(?!\w))"""
    r"|(?P<decimal>[0-9]+\.[0-9]+)"
    r"|(?P<lambda>[λ𝜆\\])"
    r"|(?P<name>[^\W\d](?:[^\Wλ𝜆]+|')*)"
)
_INVISIBLE = "\u00ad\u200b\u200c\u200d\u2060\ufeff"
_INSIDE_WORD = rf"\w[{_INVISIBLE}]++\w"
_NEGATED_COMPARISON = r"¬\s*+\w[\w\s+\-*/%()]*+[=!<>≤≥≠]"
"""In logic `¬x = 5` negates the comparison, but `!` takes only `x`."""


class ExtendedLexer(Lexer):
    def __init__(self, text: str, language: Language, divisions: Container[int] = ()) -> None:
        """A `//` at one of the offsets `divisions` is read as Python's operator."""
        self._divisions = divisions
        self._odd_spaces: list[Edit] = []
        self._odd_names: dict[str, list[Token]] = {}
        self._wrappers: list[Edit] = []
        super().__init__(text, language)

    def read_all(self) -> None:
        super().read_all()
        if self._odd_spaces:
            self.errors.append(_odd_spaces(self.text, self._odd_spaces))
        if self._wrappers:
            self.errors.append(_wrappers(self.text, self._wrappers))
        if self._odd_names:
            taken = {token.text for token in self.tokens}
            for word, uses in self._odd_names.items():
                if (meant := self._typed_in_korean_mode(word, taken)) is None:
                    self.errors.append(_odd_name(uses, taken))
                else:
                    self.errors += [self._read_as(use, meant) for use in uses]

    def _typed_in_korean_mode(self, word: str, names: set[str]) -> str | None:
        """The keyword, or the name of this program, that the same keys would have typed."""
        keys = keys_of(word)
        if not keys.isascii() or keys == word:
            return None
        # Shift changes few Korean letters, so the capital of `Some` leaves no trace.
        keywords = [each for each in self.language.reserved if each.lower() == keys.lower()]
        is_member = keys in ("get", "set") and self.language.has(Form.BOX)
        return keywords[0] if keywords else keys if keys in names or is_member else None

    def _read_as(self, token: Token, meant: str) -> Problem:
        written, is_keyword = quote(token.text), meant in self.language.reserved
        token.kind, token.text = meant if is_keyword else "name", meant
        message = f"Expected {quote(meant)}, found {written}: the keyboard was in Korean mode."
        title = f"Replace {written} with {quote(meant)}"
        fix = replacement(title, token.start, token.end, meant, safe=is_keyword)
        return Problem("syntax-error", message, token.start, token.end, [fix])

    def read_special(self, start: int) -> int:
        char = self.text[start]
        if char in "/(#":
            return self._read_comment(start)
        if self._goes_on_from_last_token(start):
            return self._read_rare_token(self.tokens.pop().start)
        if char.isspace() or char in _INVISIBLE:
            self._odd_spaces.append(Edit(start, start + 1, " " if char.isspace() else ""))
            return start + 1
        if spellings := SYMBOLS.get(char):
            meant = first_of(spellings, self.language) or spellings[-1]
            if meant in BASE_TYPES and not self.language.has(meant):
                lack = f"{self.language.name} has no type `{char}`."
                self._report(f"{lack} {who_has(self.language, meant)} `{meant}`.", start, start + 1)
                return self.add("hole", start, start + 1)
            self.errors.append(_odd_symbol(self.text, meant, start))
            return self.add(meant, start, start + 1)
        return self.add(char, start, start + 1) if char == "∀" else self._read_rare_token(start)

    def _report(self, message: str, start: int, end: int, *fixes: Fix) -> None:
        self.errors.append(Problem("foreign-syntax", message, start, end, list(fixes)))

    def _read_comment(self, start: int) -> int:
        char, name = self.text[start], self.language.name
        if start in self._divisions:
            self.errors.append(explain_floor_division(start, self.language))
            return self.add("/", start, start + 2)
        if char == "#":
            fix = replacement("Replace `#` with `//`", start, start + 1, "//", safe=False)
            self._report(f"`#` starts no comment in {name}. Write `//`.", start, start + 1, fix)
            return self.add_comment(start, self.line_end(start))
        if char == "(" and not self.language.has("(*") and (end := self.ml_comment_end(start)):
            edits = [Edit(start, start + 2, "/*"), Edit(end - 2, end, "*/")]
            fix = Fix("Write `/* … */`", "*/" not in self.text[start:end], edits)
            message = f"`(* … *)` is a comment of MiniFSharp. {name} has `/* … */`."
            self._report(message, start, start + 2, fix)
            return self.add_comment(start, end)
        return super().read_special(start)

    def _goes_on_from_last_token(self, start: int) -> bool:
        """Whether a character makes the plain token before it a decimal fraction or an odd name."""
        char, last = self.text[start], self.tokens[-1] if self.tokens else None
        if last is None or last.end != start or not last.text.isascii():
            return False
        if last.kind == "number":
            return char == "."
        return last.text.isidentifier() and (char == "'" or (char.isalnum() and char not in "λ𝜆"))

    def _read_rare_token(self, start: int) -> int:
        rare = re.compile(_RARE_TOKEN).match(self.text, start)
        if rare is None:
            return super().read_special(start)
        name, end = self.language.name, rare.end()
        match rare.lastgroup:
            case "lambda":
                return self.add("λ", start, end)
            case "name":
                self.add("name", start, end)
                self._odd_names.setdefault(rare[0], []).append(self.tokens[-1])
                return end
            case "decimal":
                message = f"{name} has no decimal fractions such as {quote(rare[0])}."
                self._report(message + " Its numbers are integers.", start, end)
                return self.add("literal", start, end)
            # The quotes of a Scala test or the fence of a Markdown block, pasted with the program.
            case "wrapper" if rare[0] != '"""' or self._wrappers or not self.tokens:
                self._wrappers.append(Edit(start, end, ""))
                return end
            case "wrapper" if (closer := self.text.find('"""', end)) >= 0:
                end = closer + 3
        message = f"{name} has no strings or characters such as {quote(self.text[start:end])}."
        message += " Let a number stand for the text."
        self._report(message, start, end)
        return self.add("literal", start, end)


def _describe(char: str) -> str:
    return f"U+{ord(char):04X} {unicodedata.name(char, 'control character').lower()}"


def _odd_symbol(text: str, meant: str, start: int) -> Problem:
    char = text[start]
    message = (
        f"`{char}` ({_describe(char)}) is how a slide or a PDF prints `{meant}`. Type `{meant}`."
    )
    safe = not re.match(_NEGATED_COMPARISON, text[start : start + 200])
    fix = replacement(f"Replace `{char}` with `{meant}`", start, start + 1, meant, safe=safe)
    return Problem("foreign-syntax", message, start, start + 1, [fix])


def _odd_spaces(text: str, edits: list[Edit]) -> Problem:
    """One finding for them all, since one paste brought them all."""
    first = edits[0]
    message = f"This is not an ordinary space but {_describe(text[first.start])}."
    message += " Text copied from a PDF or a web page often has these."
    if len(edits) > 1:
        message += f" There are {len(edits)} in this program."
    # An invisible character inside a word may part two words, or none.
    joins_words = any(
        edit.start and re.compile(_INSIDE_WORD).match(text, edit.start - 1) for edit in edits
    )
    fix = Fix("Use ordinary spaces", not joins_words, edits)
    return Problem("foreign-syntax", message, first.start, first.end, [fix])


def _wrappers(text: str, edits: list[Edit]) -> Problem:
    first = edits[0]
    what = "quotes of a Scala string" if text[first.start] == '"' else "fences of a Markdown block"
    message = f"The {what} are not part of the program that stands between them."
    fix = Fix("Remove them", False, edits)
    return Problem("foreign-syntax", message, first.start, first.end, [fix])


def _odd_name(uses: list[Token], taken: set[str]) -> Problem:
    """A name with a prime, a ligature or a letter outside ASCII: one finding, at its first use."""
    first = uses[0]
    plain = unicodedata.normalize("NFKC", first.text)
    code, safe = "syntax-error", True
    if re.fullmatch(r"[A-Za-z_]\w*", plain, re.ASCII):
        code, safe, renamed = "foreign-syntax", False, plain
        message = f"{quote(first.text)} has a ligature or a styled letter, as text from a PDF does."
    elif plain in GREEK_NAMES:
        code, renamed = "foreign-syntax", fresh_name(GREEK_NAMES[plain], taken)
        message = f"{quote(first.text)} is a letter of the inference rules, not of programs."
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
