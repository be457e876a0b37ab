"""Text to tokens and comments. What a PDF or another language left behind is read as what it
stands for, and reported."""

import re
from functools import cache

from cose212_parser import lookalikes
from cose212_parser.language import Language
from cose212_parser.problems import Edit, Fix, Problem, quote, replacement
from cose212_parser.tokens import Comment, Token

_SYMBOLS = r"===|!==|=>|->|==|!=|<>|<=|>=|&&|\|\||\|>|::|:=|;;|\*\*|\.\.|[-+*/%!<>=|,;:.@^(){}\[\]]"
_TOKEN = re.compile(
    r"[ \t\r\n\f\v]*+(?:"
    r"([A-Za-z_][A-Za-z0-9_]*+)(?![\w'])"
    r"|([0-9]++)(?!\.[0-9])"
    r"|(//|/\*|\(\*|\#)"
    rf"|({_SYMBOLS})"
    r"|(.)|\Z)",
    re.DOTALL,
)
_WORD, _NUMBER, _COMMENT, _SYMBOL, _OTHER = 1, 2, 3, 4, 5

_REST_OF_LINE = re.compile(r"[^\r\n]*")


@cache
def _rare_tokens() -> re.Pattern[str]:
    """Compiled on demand, since a valid program has none of these."""
    return re.compile(
        r"""(?P<string>"(?:[^"\\\r\n]|\\.)*+"|“[^“”\r\n]*+”|'[^'\r\n]{1,40}'(?!\w))"""
        r"|(?P<decimal>[0-9]+\.[0-9]+)"
        r"|(?P<lambda>[λ𝜆\\])"
        r"|(?P<name>[^\W\d](?:(?![λ𝜆])[\w'])*+)"
    )


class Lexer:
    def __init__(self, text: str, language: Language) -> None:
        self.text = text
        self.language = language
        self.tokens: list[Token] = []
        self.comments: list[Comment] = []
        self.errors: list[Problem] = []
        self.ends_in_comment = False
        self._odd_spaces: list[Edit] = []
        self._odd_names: dict[str, list[Token]] = {}
        self._last_ml_closer = text.rfind("*)")
        self._may_nest = True
        self._read_all()

    def _read_all(self) -> None:
        offset: int | None = 1 if self.text.startswith("\ufeff") else 0
        while offset is not None:
            offset = self._read_plain_tokens(offset)
        self.tokens.append(Token("end", "", len(self.text), len(self.text)))
        if self._odd_spaces:
            self.errors.append(lookalikes.odd_spaces(self.text, self._odd_spaces))
        if self._odd_names:
            taken = {token.text for token in self.tokens}
            self.errors += [lookalikes.odd_name(uses, taken) for uses in self._odd_names.values()]

    def _read_plain_tokens(self, offset: int) -> int | None:
        """Read up to and including the next comment or oddity, and say where to go on."""
        add, reserved = self.tokens.append, self.language.reserved
        for found in _TOKEN.finditer(self.text, offset):
            group = found.lastindex
            if group is None:
                break
            text = found[group]
            start, end = found.span(group)
            if group == _SYMBOL:
                add(Token(text, text, start, end))
            elif group == _WORD:
                add(Token(text if text in reserved else "name", text, start, end))
            elif group == _NUMBER:
                add(Token("number", text, start, end))
            elif group == _COMMENT:
                return self._read_comment(text, start)
            else:
                return self._read_oddity(start)
        return None

    def _read_comment(self, opener: str, start: int) -> int:
        if opener == "(*":
            return self._read_ml_comment(start)
        if opener == "/*":
            closer = self.text.find("*/", start + 2)
            return self._unclosed(start, "*/") if closer < 0 else self._comment(start, closer + 2)
        if opener == "#":
            fix = replacement("Replace `#` with `//`", start, start + 1, "//", safe=False)
            message = f"`#` starts no comment in {self.language.name}. Write `//`."
            self.errors.append(Problem("foreign-syntax", message, start, start + 1, [fix]))
        return self._comment(start, self._line_end(start))

    def _read_ml_comment(self, start: int) -> int:
        is_ours = self.language.grammar == "fsharp"
        if self._last_ml_closer < start + 2:
            if is_ours and not self.text.startswith("(*)", start):
                return self._unclosed(start, "*)")
            self.tokens.append(Token("(", "(", start, start + 1))
            return start + 1
        end = self._nested_comment_end(start)
        if not is_ours:
            edits = [Edit(start, start + 2, "/*"), Edit(end - 2, end, "*/")]
            message = f"`(* … *)` is a comment of MiniFSharp. {self.language.name} has `/* … */`."
            fix = Fix("Write `/* … */`", "*/" not in self.text[start:end], edits)
            self.errors.append(Problem("foreign-syntax", message, start, start + 2, [fix]))
        return self._comment(start, end)

    def _nested_comment_end(self, start: int) -> int:
        """`(* … *)` nests, as in F#. Where the nesting does not add up, the first `*)` ends it."""
        if self._may_nest:
            depth = 1
            for mark in re.compile(r"\(\*(?!\))|\*\)").finditer(self.text, start + 2):
                depth += 1 if mark[0] == "(*" else -1
                if depth == 0:
                    return mark.end()
            self._may_nest = False  # or each later comment would search the whole text again
        return self.text.index("*)", start + 2) + 2

    def _comment(self, start: int, end: int) -> int:
        self.comments.append(Comment(self.text[start:end], start, end))
        return end

    def _unclosed(self, start: int, closer: str) -> int:
        line_end = self._line_end(start)
        fix = replacement(f"Insert `{closer}`", line_end, line_end, f" {closer}", safe=False)
        message = (
            f"This comment is never closed: expected `{closer}`, found the end of the program."
        )
        self.errors.append(Problem("syntax-error", message, start, start + 2, [fix]))
        self.ends_in_comment = True
        return self._comment(start, len(self.text))

    def _line_end(self, offset: int) -> int:
        rest = _REST_OF_LINE.match(self.text, offset)
        return rest.end() if rest else offset

    def _read_oddity(self, start: int) -> int:
        char = self.text[start]
        if lookalikes.is_space(char):
            self._odd_spaces.append(Edit(start, start + 1, " " if char.isspace() else ""))
            return start + 1
        if meant := lookalikes.symbol_for(char, self.language):
            self.errors.append(lookalikes.odd_symbol(char, meant, start))
            return self._add(meant, start, start + 1)
        rare = _rare_tokens().match(self.text, start)
        if rare is None:
            return self._read_unknown(start)
        if rare.lastgroup == "lambda":
            return self._add("λ", start, rare.end())
        if rare.lastgroup == "name":
            self._add("name", start, rare.end())
            if not re.fullmatch(r"\w+", rare[0], re.ASCII):
                self._odd_names.setdefault(rare[0], []).append(self.tokens[-1])
            elif rare[0] in self.language.reserved:
                self.tokens[-1].kind = rare[0]
            return rare.end()
        what = "strings or characters" if rare.lastgroup == "string" else "decimal fractions"
        message = f"{self.language.name} has no {what}, so {quote(rare[0])} is not a value."
        message += " None of the five languages has them: their numbers are integers."
        self.errors.append(Problem("foreign-syntax", message, start, rare.end()))
        return self._add("literal", start, rare.end())

    def _read_unknown(self, start: int) -> int:
        """A run of characters that mean nothing is one token, and so one error."""
        last = self.tokens[-1] if self.tokens else None
        if last is not None and last.kind == "unknown" and last.end == start:
            last.end += 1
            last.text = self.text[last.start : min(last.end, last.start + 50)]
            return last.end
        return self._add("unknown", start, start + 1)

    def _add(self, kind: str, start: int, end: int) -> int:
        self.tokens.append(Token(kind, self.text[start:end], start, end))
        return end
