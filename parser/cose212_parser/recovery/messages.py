"""Repairs and obstacles, put into words and fixes."""

from collections.abc import Callable

from cose212_parser.foreign.spellings import (
    DOUBLE_SEMICOLON,
    FUNCTION_WITHOUT_FUN,
    binding_form,
    definition_form,
)
from cose212_parser.languages import PRECEDENCE, Form, Language, who_has
from cose212_parser.problems import Edit, Fix, Note, Problem, quote
from cose212_parser.recovery.mended import Mended
from cose212_parser.repairs import Habit
from cose212_parser.tokens import BRACKETS, CLOSING_BRACKETS, OPERAND_ENDS, OPERAND_STARTS, Token

_OPERANDS = {
    "expression": "an expression",
    "pattern": "a pattern",
    "name": "a name",
    "type": "a type",
    "get": "`get` or `set`",
}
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
    "in": "unlike in F#, every `let` ends with `in`, and an expression follows",
    ";": "a binding ends with `;`, and an expression follows",
    "else": "it always needs an `else`, since it must have a value either way",
    "then": "its form is `if … then … else …`",
    "with": "its form is `match … with | … -> …`",
}
_FORMS = {
    "val": "val x = …;",
    "var": "var x = …;",
    "vcc": "vcc k; …",
    "enum": "enum T { case A(…) }",
    "let": "let x = … in …",
    "fun": "fun x -> …",
    "|": "| pattern -> …",
}
_WHY_OPENER = {
    "|": "Every case starts with `|`, the first one too.",
    "rec": "Only `let rec` joins definitions with `and`.",
    "var": "A variable is made with `var x = …;`.",
    "vcc": "A continuation is bound with `vcc k; …`.",
    "case": "Every case starts with `case`.",
    "forall": "A type abstraction is written `forall[T] …`.",
    "let": "A name is bound with `let x = … in`.",
    "fun": "A function is written `fun x -> …`.",
}
_HUGS_LEFT = frozenset({")", "]", ";", ",", ":", "."})


def describe(token: Token) -> str:
    if token.kind == "end":
        return "the end of the program"
    return "a backtick" if "`" in token.text else quote(token.text or token.kind, 20)


def _needs(token: Token, partner: str) -> Note:
    return Note(token.start, token.end, f"this {describe(token)} needs `{partner}`")


def _is_lacking(mended: Mended) -> bool:
    """Whether what is expected does not follow the found token either, which is then no stray."""
    if mended.expected == "case":
        return mended.after.kind != "case"
    return mended.expected in _OPERANDS and mended.after.kind in ("end", ";")


def _is_awaited(opener: Token, kind: str) -> bool:
    """Functions and fields open no construct, so the innermost one may be another's."""
    return BRACKETS.get(opener.kind, kind) == kind and kind not in ("=>", ":", ".", "{", "case")


def _wanted(expected: str) -> str:
    words = {**_OPERANDS, "operator": "an operator", "end": "the end of the program"}
    return words.get(expected, f"`{expected}`")


class Messages:
    def __init__(self, text: str, language: Language, line_number: Callable[[int], int]) -> None:
        self._text = text
        self._language = language
        self._line_number = line_number

    def of_repair(self, mended: Mended) -> Problem:
        role = mended.repair.role
        if mended.repair.habit:
            return self._habit(mended, mended.repair.habit)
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
            message = self._unexpected(found, expected)
            return Problem("syntax-error", message, found.start, found.end)
        written = Token(before.kind, self._text[before.start : before.end], 0, 0)  # if respelt
        message = f"Expected {_wanted(expected)} after {describe(written)},"
        message += f" found {describe(found)}."
        notes: list[Note] = []
        if expected == "expression":
            message += self._why_expression(before, found)
        elif expected == "|":
            message += " A `match` needs at least one case, `| pattern -> …`."
        elif expected == "case":
            message += " Every `enum` and `match` needs at least one case."
        elif expected == ":":
            message += f" A type is written here in {self._language.name}, as in `x: Number`."
        elif expected not in _OPERANDS and opener and opener.text and _is_awaited(opener, expected):
            message += self._still_open(opener, expected)
            notes = [_needs(opener, expected)]
        # An operator is what lacks its operand; anything else only follows the gap.
        end = found.end if found.kind in PRECEDENCE and before.kind in BRACKETS else before.end
        return Problem("syntax-error", message, before.start, end, (), notes)

    def _why_expression(self, before: Token, found: Token) -> str:
        # Only a definition without its `;` is followed by an expression right after a value.
        ends_binding = before.kind in ("in", ";") or before.kind in OPERAND_ENDS
        if ends_binding and found.kind in ("end", ")", "}"):
            return " After the bindings comes the expression that uses them, and is the result."
        if found.kind in self._language.operators:
            return f" {describe(found)} stands between its two operands."
        if before.kind in self._language.operators and before.kind != "=":
            return f" {describe(before)} needs an operand on its right."
        return " `Some` holds a value, as in `Some 1`." if before.kind == "Some" else ""

    def _unexpected(self, found: Token, expected: str) -> str:
        shown, name = describe(found), self._language.name
        if found.text[:1] in ('"', "'", "“"):
            return f"Unexpected {shown}. {name} has no strings or characters."
        if found.text == "???" and expected in _OPERANDS:
            return f"Expected {_wanted(expected)}, found a placeholder. It is still to be written."
        if found.kind == "unknown":
            return f"Unexpected {shown}, which means nothing in {name}."
        if found.kind in _OPENERS_OF and expected not in _OPERANDS and self._has(found.kind):
            return f"Unexpected {shown}: there is no open {_OPENERS_OF[found.kind]} for it."
        if found.kind == ";" and expected not in _OPERANDS and self._language.has(";"):
            return f"Unexpected `;`. {self._use_of_semicolon()}"
        if expected == "end":
            return f"Expected an operator or the end of the program, found {shown}."
        message = f"Expected {_wanted(expected)}, found {shown}."
        if expected == "expression" and found.kind in self._language.operators:
            message += f" {shown} stands between its two operands."
        return message

    def _use_of_semicolon(self) -> str:
        language, name = self._language, self._language.name
        if language.has(Form.SEQUENCE):
            return "It stands between two expressions, or ends a binding."
        if language.has(Form.LIST):
            return f"{name} has no statements: its `;` only separates a list's items."
        ended = " or ".join([f"a `{word}`" for word in ("val", "def", "vcc") if language.has(word)])
        ended = "a definition or a case" if language.has("case") else ended
        sequences = f"{who_has(language, Form.SEQUENCE)} sequences."
        return f"{name} has no statements: its `;` only ends {ended}. {sequences}"

    def _why_opener(self, kind: str) -> str:
        language = self._language
        if kind == "val":
            bound = f"A name is bound with `{binding_form(language)}`, and there is no assignment."
            return f"{bound} {who_has(language, Form.ASSIGNMENT)} it."
        if kind == "def":
            return f"A function is defined with `{definition_form(language)}`."
        return _WHY_OPENER.get(kind, "")

    def _has(self, kind: str) -> bool:
        return kind in CLOSING_BRACKETS or self._language.has(kind)

    def _still_open(self, opener: Token, closer: str) -> str:
        what = "case" if opener.kind == "|" else describe(opener)
        place = f" The {what} on line {self._line_number(opener.start)}"
        if closer in CLOSING_BRACKETS:
            return f"{place} is not closed."
        if not _is_awaited(opener, closer):
            return ""
        why = None if opener.kind == "vcc" else _WHY_CLOSER.get(closer)
        if closer == ";" and self._language.has(Form.OPTIONAL_SEMICOLON):
            why = "without a `;`, its value takes all it can, also from the next line"
        form = definition_form(self._language) if opener.kind == "def" else _FORMS.get(opener.kind)
        if why is None and form:
            why = f"its form is `{form}`"
        return f"{place} is not finished" + (f": {why}." if why else ".")

    def _habit(self, mended: Mended, habit: Habit) -> Problem:
        start, end = mended.here.start, mended.removed[-1].end
        edits, title = list(habit.more_edits), "Rewrite it"
        written = quote(self._text[start:end], 20)
        if habit.rewrite:
            edits.append(self._replacement(start, end, habit.rewrite))
            title = f"Replace {written} with {quote(habit.rewrite, 20)}"
        elif habit.rewrite is not None:
            edits.append(self._removal(start, end))
            title = f"Remove {written}"
        elif edits:
            title = habit.title or f"Write `{edits[0].text}`"
        fixes = [Fix(title, mended.is_certain, sorted(edits))] if edits else []
        return Problem(habit.code, habit.message, start, end, fixes)

    def _missing_end(self, mended: Mended) -> Problem:
        repair, before = mended.repair, mended.before
        expected = repair.kinds[0] if repair.role == "closer" else mended.expected
        if repair.role == "operand" and mended.here is not mended.found:
            expected = "expression"
        problem = self.of_obstacle(expected, before, mended.here, mended.opener)
        if mended.may_cut_division and "/" in self._language.operators:
            advice = " The `//` starts a comment: to divide, write `/`."
            problem = problem._replace(message=problem.message + advice)
        is_all_that_lacks = repair.role == "closer" and len(repair.kinds) == 1
        if before is None or not (is_all_that_lacks or expected in CLOSING_BRACKETS):
            return problem
        text = expected if expected in _HUGS_LEFT else f" {expected}"
        if expected not in CLOSING_BRACKETS and not self._is_space(before.end):
            text += " "
        fix = Fix(f"Insert `{expected}`", mended.is_certain, [Edit(before.end, before.end, text)])
        return problem._replace(fixes=[fix])

    def _is_space(self, offset: int) -> bool:
        return offset < 0 or not self._text[offset : offset + 1].strip()

    def _missing_opener(self, mended: Mended) -> Problem:
        kind, here, found = mended.repair.kinds[0], mended.here, mended.found
        message = f"Expected `{kind}` before {describe(here)}."
        notes = []
        if found is not here and found.kind in _OPENERS_OF and kind != "|":
            place = f"{describe(found)} on line {self._line_number(found.start)}"
            message += f" Without it, the {place} belongs to nothing."
            notes = [_needs(found, kind)]
        message = f"{message} {self._why_opener(kind)}".rstrip()
        text = kind if kind in BRACKETS else f"{kind} "
        if kind.isalpha() and not self._is_space(here.start - 1):
            text = text if self._text[here.start - 1] in BRACKETS else f" {text}"
        edits = [Edit(here.start, here.start, text)]
        if kind == "fun" and found.kind == "=>":
            fix = Fix("Write `fun … ->`", False, [*edits, Edit(found.start, found.end, "->")])
            return Problem("foreign-syntax", FUNCTION_WITHOUT_FUN, here.start, found.end, [fix])
        fix = Fix(f"Insert `{kind}`", mended.is_certain, edits)
        return Problem("syntax-error", message, here.start, here.end, [fix], notes)

    def _missing_link(self, mended: Mended) -> Problem:
        kind, before, here = mended.repair.kinds[0], mended.before or mended.here, mended.here
        between = f"between {describe(before)} and {describe(here)}"
        kinds = [kind]
        may_be_cons = kind == "," and self._has("::") and mended.expected in ("->", ")")
        if may_be_cons and mended.repair.confidence != "guess":
            kinds = ["::", ","] if mended.expected == "->" else [",", "::"]
        message = f"Expected {' or '.join([f'`{link}`' for link in kinds])} {between}."
        fixes = [
            Fix(f"Insert `{link}`", False, [self._replacement(before.end, before.end, link)])
            for link in kinds
        ]
        if kind == ";" and self._language.has(Form.SEQUENCE):
            message += " A line break does not end an expression." * mended.ends_line
        if kind == "hole":
            message, fixes = f"Expected an operator {between}.", []
            if mended.ends_line:
                message += " A program is one expression, however many lines it takes."
        end = before.end if mended.ends_line else here.end
        return Problem("syntax-error", message, before.start, end, fixes)

    def _stray(self, mended: Mended) -> Problem:
        here, before, after, code = mended.here, mended.before, mended.after, "syntax-error"
        shown = describe(here)
        if here is mended.found and here.kind in CLOSING_BRACKETS and _is_lacking(mended):
            return self.of_obstacle(mended.expected, before, here, None)
        if here.kind == ";;":
            code, message = "foreign-syntax", DOUBLE_SEMICOLON
        elif here.kind in (";", ",") and self._ends_list(here, after) and here is not mended.found:
            message = f"Expected an item after {shown}, found {describe(after)}."
            message += f" {shown} goes between items, not after the last."
        elif here.kind == ";" and after.kind in ("end", "}", ")"):
            message = (
                "Unexpected `;`. Nothing follows the last expression, whose value is the result."
            )
        elif here.kind in (";", ",") and after.kind in ("in", "else", "|"):
            message = f"Unexpected {shown}: nothing is needed before {describe(after)}."
        elif before and before.text == here.text and here.kind not in CLOSING_BRACKETS:
            message = f"Unexpected {shown}: it is written twice."
        elif here is mended.found:
            message = self._unexpected(here, mended.expected)
        elif here.kind in BRACKETS and mended.expected == BRACKETS[here.kind]:
            message = f"This {shown} is never closed: expected `{mended.expected}`,"
            message += f" found {self._far_away(mended.found)}."
        else:
            message = f"Unexpected {shown}. With it, {_wanted(mended.expected)} is expected"
            message += f" in place of {self._far_away(mended.found)}."
        # What is left would read as a call, which is hardly what was meant.
        makes_call = before and before.kind in OPERAND_ENDS and after.kind in OPERAND_STARTS
        if makes_call and here.kind in (";", ";;", "else", "in", "then", "|", "->", "=>"):
            return Problem(code, message, here.start, here.end)
        fix = Fix(f"Remove {shown}", mended.is_certain, [self._removal(here.start, here.end)])
        return Problem(code, message, here.start, here.end, [fix])

    def _ends_list(self, separator: Token, closer: Token) -> bool:
        if separator.kind == ";" and self._language.has(Form.SEQUENCE):
            return False
        return closer.kind in ("]", ")") or (separator.kind, closer.kind) == (",", "}")

    def _far_away(self, token: Token) -> str:
        if token.kind == "end":
            return describe(token)
        return f"the {describe(token)} on line {self._line_number(token.start)}"

    def _wrong_token(self, mended: Mended) -> Problem:
        meant, here = mended.repair.kinds[0], mended.here
        if meant == "hole" or (mended.repair.confidence == "guess" and here is mended.found):
            message = self._unexpected(here, mended.expected if meant != "hole" else _gap(mended))
        elif mended.repair.confidence == "guess":
            message = f"Unexpected {describe(here)}. Perhaps `{meant}` was meant."
        else:
            message = f"Expected `{meant}`, found {describe(here)}."
        notes = []
        if (opener := mended.opener) and opener.text and meant == mended.expected:
            message += self._still_open(opener, meant)
            notes = [_needs(opener, meant)] if _is_awaited(opener, meant) else []
        edit = self._replacement(here.start, here.end, meant)
        fix = Fix(f"Replace {describe(here)} with `{meant}`", mended.is_certain, [edit])
        fixes = [] if meant == "hole" else [fix]
        return Problem("syntax-error", message, here.start, here.end, fixes, notes)

    def _replacement(self, start: int, end: int, text: str) -> Edit:
        """An edit with the spaces that its text needs around it."""
        if text[0] not in _HUGS_LEFT and text not in ("(", "[", "{", "}"):
            is_apart = self._is_space(start - 1) or self._text[start - 1] in BRACKETS
            text = text if is_apart else f" {text}"
        if text[-1] not in "()[]{}":
            is_apart = self._is_space(end) or self._text[end] in _HUGS_LEFT
            text = text if is_apart else f"{text} "
        return Edit(start, end, text)

    def _removal(self, start: int, end: int) -> Edit:
        before, after = self._text[start - 1 : start], self._text[end : end + 1]
        if before == " " and (not after.strip() or after in _HUGS_LEFT):
            return Edit(start - 1, end, "")
        # Two words, or two symbols, must not run together.
        runs_together = before.strip() and after.strip() and before not in "([{"
        return Edit(start, end, " " if runs_together and after not in ")]}" else "")


def _gap(mended: Mended) -> str:
    """What a hole that replaces a token stands for."""
    return mended.expected if mended.expected in _OPERANDS else "operator"
