"""Repairs and obstacles, put into words and fixes."""

from collections.abc import Callable

from cose212_parser.foreign_operators import explain_operator
from cose212_parser.language import LANGUAGES, Language
from cose212_parser.lookalikes import fresh_name
from cose212_parser.problems import Edit, Fix, Note, Problem, quote
from cose212_parser.repair import Mended
from cose212_parser.tokens import BRACKETS, Token

_OPERANDS = {"expression": "an expression", "pattern": "a pattern", "name": "a name"}
_OPENERS_OF = {
    **{closer: f"`{opener}`" for opener, closer in BRACKETS.items()},
    "in": "`let`",
    "then": "`if`",
    "else": "`if`",
    "elif": "`if`",
    "with": "`match`",
    "|": "`match … with`",
    "and": "`let rec`",
    "->": "`fun` or `|`",
}
_WHY_CLOSER = {
    "in": "Unlike in F#, every `let` ends with `in`.",
    ";": "A binding ends with `;`, and the rest of the program follows it.",
    "else": "An `if` always has an `else`, since it must have a value either way.",
    "then": "A conditional reads `if … then … else …`.",
    "with": "A match reads `match … with | … -> …`.",
}
_WHY_OPENER = {
    "|": "Every case starts with `|`, the first one too.",
    "rec": "Only `let rec` joins definitions with `and`.",
    "val": "A name is bound with `val x = …;`, and keeps its value: there is no assignment.",
    "def": "A recursive function is defined with `def f(x) = …;`.",
    "let": "A name is bound with `let x = … in`.",
    "fun": "A function is written `fun x -> …`.",
}
_HUGS_LEFT = frozenset({")", "]", ";", ","})


def describe(token: Token) -> str:
    if token.kind == "end":
        return "the end of the program"
    return "a backtick" if "`" in token.text else quote(token.text or token.kind, 20)


def _wanted(expected: str) -> str:
    return _OPERANDS.get(expected) or (
        "the end of the program" if expected == "end" else f"`{expected}`"
    )


class Messages:
    def __init__(self, text: str, language: Language, line_number: Callable[[int], int]) -> None:
        self._text = text
        self._language = language
        self._line_number = line_number

    def of_repair(self, mended: Mended) -> Problem:
        role = mended.repair.role
        if role in ("closer", "cut", "operand"):
            return self._missing_end(mended)
        if role == "opener":
            return self._missing_opener(mended)
        if role == "link":
            return self._missing_link(mended)
        return self._stray(mended) if role == "delete" else self._wrong_token(mended)

    def of_obstacle(
        self, expected: str, before: Token | None, found: Token, opener: Token | None
    ) -> Problem:
        """Something is missing after `before`, and no more is known."""
        if before is None and found.kind == "end":
            message = "The program is empty: expected an expression."
            return Problem("syntax-error", message, 0, 0)
        if expected == "end" or before is None or found.kind == "unknown":
            message = f"Expected {_wanted(expected)}, found {describe(found)}."
            return Problem("syntax-error", message, found.start, found.end)
        message = f"Expected {_wanted(expected)} after {describe(before)}, found {describe(found)}."
        notes = []
        if expected == "expression" and before.kind in ("in", ";") and found.kind == "end":
            message += " After its bindings, a program needs the expression that is its result."
        elif expected not in _OPERANDS and opener is not None and opener.text:
            message += self._still_open(opener, expected)
            notes = [Note(opener.start, opener.end, f"this {describe(opener)} needs `{expected}`")]
        if expected in _WHY_CLOSER:
            message += " " + _WHY_CLOSER[expected]
        return Problem("syntax-error", message, before.start, before.end, (), notes)

    def _still_open(self, opener: Token, closer: str) -> str:
        place = f"{describe(opener)} on line {self._line_number(opener.start)}"
        if closer in BRACKETS.values():
            return f" The {place} is not closed."
        return f" The {place} still needs it."

    def _missing_end(self, mended: Mended) -> Problem:
        repair, before = mended.repair, mended.before
        expected = repair.kinds[0] if repair.role == "closer" else mended.expected
        problem = self.of_obstacle(expected, before, mended.here, mended.opener)
        if repair.role != "closer" or len(repair.kinds) > 1 or before is None:
            return problem
        text = expected if expected in _HUGS_LEFT else f" {expected}"
        if expected not in BRACKETS.values() and not self._is_space(before.end):
            text += " "
        fix = Fix(f"Insert `{expected}`", is_certain(mended), [Edit(before.end, before.end, text)])
        return problem._replace(fixes=[fix])

    def _is_space(self, offset: int) -> bool:
        return offset < 0 or not self._text[offset : offset + 1].strip()

    def _missing_opener(self, mended: Mended) -> Problem:
        kind, here, found = mended.repair.kinds[0], mended.here, mended.found
        message = f"Expected `{kind}` before {describe(here)}."
        notes = []
        if found is not here and found.kind in _OPENERS_OF:
            place = f"{describe(found)} on line {self._line_number(found.start)}"
            message += f" Without it, the {place} belongs to nothing."
            notes = [Note(found.start, found.end, f"this {describe(found)} needs `{kind}`")]
        if kind in _WHY_OPENER:
            message += " " + _WHY_OPENER[kind]
        text = kind if kind in BRACKETS else f"{kind} "
        if kind.isalpha() and not self._is_space(here.start - 1):
            text = text if self._text[here.start - 1] in BRACKETS else f" {text}"
        fix = Fix(f"Insert `{kind}`", is_certain(mended), [Edit(here.start, here.start, text)])
        return Problem("syntax-error", message, here.start, here.end, [fix], notes)

    def _missing_link(self, mended: Mended) -> Problem:
        kind, before, here = mended.repair.kinds[0], mended.before or mended.here, mended.here
        between = f"between {describe(before)} and {describe(here)}"
        if kind == "hole":
            message, fixes = f"Expected an operator {between}.", []
        else:
            text = kind if kind in _HUGS_LEFT else f" {kind}"
            text += "" if self._is_space(before.end) else " "
            message = f"Expected `{kind}` {between}."
            fixes = [Fix(f"Insert `{kind}`", False, [Edit(before.end, before.end, text)])]
        end = before.end if mended.ends_line else here.end
        return Problem("syntax-error", message, before.start, end, fixes)

    def _stray(self, mended: Mended) -> Problem:
        here, code = mended.here, "syntax-error"
        shown = describe(here)
        if here.kind == ";;":
            code = "foreign-syntax"
            message = "`;;` ends a phrase in OCaml and F# Interactive. A program here needs no end."
        elif here.kind in (";", ",") and mended.after.kind in ("]", ")"):
            message = f"Expected an item after {shown}, found {describe(mended.after)}."
            message += f" {shown} goes between items, not after the last."
        elif here.kind == ";" and mended.after.kind in ("end", "}", "in"):
            message = (
                "Unexpected `;`. Nothing follows the last expression, whose value is the result."
            )
        elif here.kind == "unknown":
            message = f"Unexpected {shown}, which means nothing in {self._language.name}."
        elif mended.before is not None and mended.before.kind == here.kind:
            message = f"Unexpected {shown}: it is written twice."
        elif here.kind in _OPENERS_OF and here is mended.found and mended.expected not in _OPERANDS:
            message = f"Unexpected {shown}: there is no open {_OPENERS_OF[here.kind]} for it."
        elif here is mended.found:
            message = f"Expected {_wanted(mended.expected)}, found {shown}."
        else:
            message = f"Unexpected {shown}. After it, {_wanted(mended.expected)} is expected"
            message += f" where {describe(mended.found)} stands."
        fix = Fix(f"Remove {shown}", is_certain(mended), [self._removal(here)])
        return Problem(code, message, here.start, here.end, [fix])

    def _removal(self, token: Token) -> Edit:
        start, end = token.start, token.end
        before, after = self._text[start - 1 : start], self._text[end : end + 1]
        if before == " " and (not after.strip() or after in _HUGS_LEFT):
            return Edit(start - 1, end, "")
        # Two words, or two symbols, must not run together.
        keeps_apart = (
            before.strip() and after.strip() and before not in "([{" and after not in ")]}"
        )
        return Edit(start, end, " " if keeps_apart else "")

    def _wrong_token(self, mended: Mended) -> Problem:
        meant, here = mended.repair.kinds[0], mended.here
        if meant == "hole":
            wanted = _OPERANDS.get(mended.expected, "an operator")
            message = f"Expected {wanted}, found {describe(here)}."
            return Problem("syntax-error", message, here.start, here.end)
        code, notes = "foreign-syntax", []
        message = self._foreign_spelling(here.text, meant)
        if message is None:
            code, message = "syntax-error", f"Expected `{meant}`, found {describe(here)}."
            if (opener := mended.opener) and opener.text and meant == mended.expected:
                message += self._still_open(opener, meant)
                notes = [Note(opener.start, opener.end, f"this {describe(opener)} needs `{meant}`")]
        text = meant
        if meant not in BRACKETS and meant not in _HUGS_LEFT and meant != "}":
            text = text if self._is_space(here.start - 1) else f" {text}"
            text = text if self._is_space(here.end) else f"{text} "
        title = f"Replace {describe(here)} with `{meant}`"
        fix = Fix(title, is_certain(mended), [Edit(here.start, here.end, text)])
        return Problem(code, message, here.start, here.end, [fix], notes)

    def _foreign_spelling(self, written: str, meant: str) -> str | None:
        name = self._language.name
        if (written, meant) == ("=", "=="):
            return explain_operator("=", self._language)[0] + " Its `=` only binds a name."
        if (written, meant) == ("and", "&&"):
            return f"In {name}, `and` only joins the functions of a `let rec`. Write `&&`."
        if written in (";", ";;") and meant == "in":
            origin = "FAE and RFAE" if written == ";" else "OCaml"
            return f"`{written}` ends a binding in {origin}. In {name} a `let` ends with `in`."
        if (written, meant) == (":=", "="):
            return f"{name} has no `:=`. It binds a name with `=`."
        return None

    def of_keyword(self, uses: list[Token], taken: set[str]) -> Problem:
        """One finding for all the places where a reserved word serves as a name."""
        first, word = uses[0], uses[0].text
        message = f"`{word}` is a reserved word of {self._language.name}, so it cannot be a name."
        if word in ("for", "yield"):
            message += " It is reserved although no form uses it."
        elif self._language.grammar == "fae":
            free = [other.name for other in LANGUAGES.values() if other.has_names]
            free = [name for name in free[:2] if word not in LANGUAGES[name.lower()].reserved]
            message += f" It is an ordinary name in {' and '.join(free)}." if free else ""
        # Not `true_` or `if_`: the course's parser splits a keyword off the front of a name.
        renamed = fresh_name("my" + word.capitalize(), taken)
        edits = [Edit(use.start, use.end, renamed) for use in uses]
        fix = Fix(f"Rename to `{renamed}`", False, edits)
        return Problem("keyword-as-name", message, first.start, first.end, [fix])


def is_certain(mended: Mended) -> bool:
    """Whether the repaired program is surely the one that was meant."""
    role, kinds, here = mended.repair.role, mended.repair.kinds, mended.here
    if role == "closer":
        return kinds in (("in",), (";",)) and (mended.ends_line or here.kind in ("val", "def"))
    if role == "delete":
        return here.kind in (";", ";;", ",") and mended.after.kind in ("end", "]", "}")
    if role == "replace":
        return (here.text, *kinds) in (("=", "=="), ("and", "&&"), (";", "in"), (";;", "in"))
    if role == "name":
        return here.text not in ("true", "false", "None")
    return role == "operand" or (kinds == ("|",) and mended.expected == "|")
