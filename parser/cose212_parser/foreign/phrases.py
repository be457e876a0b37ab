"""Habits from other languages that only show where a parse sticks.

Each is tried as a repair, and believed only if the text then parses.
"""

from collections.abc import Iterator

from cose212_parser.foreign import spellings
from cose212_parser.foreign.spellings import (
    NO_TYPES,
    ONE_READING,
    explain_lack,
    first_of,
    instead_of_assignment,
)
from cose212_parser.languages import PRECEDENCE, Form, Language, names_of, owners, who_has
from cose212_parser.problems import Edit, quote
from cose212_parser.repairs import Habit, Repair, Site
from cose212_parser.tokens import BASE_TYPES, BRACKETS, OPERAND_STARTS, OPERANDS

_BEFORE_A_STATEMENT = frozenset({"end", ";", "{", "in", ")", "else"})


def _habit(
    at: int,
    kinds: tuple[str, ...],
    message: str,
    length: int = 1,
    rewrite: str | None = None,
    is_certain: bool = False,
) -> Repair:
    habit = Habit(message, length, rewrite, is_certain=is_certain)
    return Repair("replace", at, kinds, habit=habit)


def operators(site: Site) -> Iterator[Repair]:
    layout, language = site.layout, site.language
    for first, length in ((site.at - 1, 2), (site.at, 2), (site.at, 1)):
        if length == 2 and not layout.touches_next(first):
            continue
        written = "".join([layout.text(index) for index in range(first, first + length)])
        in_condition = site.expected == ("then" if language.has("then") else ")")
        if written == "=>" and (not in_condition or site.is_keyword(first - 1)):
            continue
        if written == "and" and site.expected == site.terminator and layout.is_head(first + 1):
            continue
        if ours := first_of(spellings.OPERATORS.get(written, ()), language):
            message = f"{language.name} writes `{ours}`, not `{written}`."
            if written == "and" and language.has("and"):
                message += " Its `and` only joins the functions of a `let rec`."
            yield _habit(first, (ours,), message, length, ours, (written, ours) in ONE_READING)
        is_update = written in spellings.UPDATES or (written == "++" and language.has("+="))
        advice = spellings.MISSING_OPERATORS.get(written)
        if is_update and not language.has(written):
            advice = instead_of_assignment(language)
        if advice:
            message = f"{language.name} has no `{written}` operator. {advice}"
            if is_update and site.terminator == ";" and not language.has(Form.SEQUENCE):
                yield _habit(first - 1, (language.syntax.binder, "hole", "="), message, length + 1)
            yield _habit(first, ("hole",), message, length)
            yield _habit(first, (), message, length)
    if site.found == "<" and layout.kind(site.at + 1) == "-" and site.expected == "=":
        message = f"{language.name} has no `<-`. It binds a name with `=`."
        yield _habit(site.at, ("=",), message, 2, "=")
    if site.found == ":=":
        use = "binds and assigns" if language.has(Form.ASSIGNMENT) else "binds"
        yield _habit(site.at, ("=",), f"{language.name} has no `:=`. It {use} with `=`.", 1, "=")


def assignments(site: Site) -> Iterator[Repair]:
    """A statement that changes something. Where `=` may be a `==`, `comparison` speaks."""
    language = site.language
    if site.found not in ("=", ":=", "+=", "*="):
        return
    starts = (";", "{", "=>") if site.layout.counts["var"] else (";", "{")
    is_statement = site.found == "=" and site.layout.kind(site.at - 2) in starts
    if not (language.has(Form.SEQUENCE) or (is_statement and "==" not in language.operators)):
        return
    if site.expected in ("expression", "name", "="):
        return
    if language.has(Form.ASSIGNMENT):
        message = f"Only a bare name can stand before `{site.found}`."
        habit = Habit(message, code="syntax-error")
        yield Repair("replace", site.at, ("hole",), habit=habit)
    elif site.found == ":=" or site.layout.text(site.at - 1) == "get" or site.is_bound(site.at - 1):
        message = f"{language.name} has no assignment. {instead_of_assignment(language)}"
        yield _habit(site.at, ("hole",), message)


def comparison(site: Site) -> Iterator[Repair]:
    if site.found != "=" or "==" not in site.language.operators:
        return
    # Outside a condition, a new name before `=` is more likely a parameter before `=>`.
    if site.expected != ")" and not site.is_known_name(site.at - 1):
        return
    is_in_condition, before_name = site.is_in_condition(), site.layout.kind(site.at - 2)
    message = spellings.explain_operator("=", site.language)[0] + " Its `=` only binds a name."
    is_operand = before_name in PRECEDENCE.keys() - {"="} or site.layout.text(site.at - 2) == "not"
    is_statement = False
    if site.before == "name" and not (is_in_condition or is_operand):
        message = f"{site.language.name} has no assignment. {instead_of_assignment(site.language)}"
        message += " To compare, write `==`."
        is_statement = before_name in _BEFORE_A_STATEMENT
    yield _habit(site.at, ("==",), message, 1, None if is_statement else "==", is_in_condition)


def words(site: Site) -> Iterator[Repair]:
    layout, language, at = site.layout, site.language, site.at
    for index in range(at, max(at - 60, -1), -1):
        word = layout.text(index)
        ours = first_of(spellings.KEYWORDS.get(word, ()), language)
        if ours and not site.is_keyword(index):
            message = f"{language.name} has no `{word}`. Write `{ours}`."
            yield _habit(index, tuple(ours.split()), message, 1, ours, (word, ours) in ONE_READING)
        elif word.lower() in spellings.DECLARATION_TYPES and layout.is_head(index + 1):
            yield from _declaration(site, index)
        elif word == "try" and site.found == "with":
            yield _habit(index, ("match",), "MiniFSharp has no exceptions; F# has. Use `None`.")
        elif word == "match" and layout.text(index + 2) == "case" and not language.has("case"):
            yield from _scala_match(site, index)
    word = layout.text(at - 1)
    followers = {"lazy": {"val"}, "new": {"Box", "name"} if language.has("case") else {"Box"}}
    if site.found in followers.get(word, OPERAND_STARTS) and (
        why := spellings.NEEDLESS_WORDS.get(word)
    ):
        yield _habit(at - 1, (), f"{language.name} has no `{word}`. {why}", 1, "")
    for first in (at, at - 1, at - 2) if language.has("let") else ():
        if pair := spellings.KEYWORD_PAIRS.get((layout.text(first), layout.text(first + 1))):
            rewrite, message = pair
            kinds = tuple(rewrite.replace("_", "hole").split())
            yield Repair("replace", first, kinds, habit=Habit(message, 2, rewrite, "syntax-error"))


def _declaration(site: Site, index: int) -> Iterator[Repair]:
    """`int x = 2;`"""
    layout, language = site.layout, site.language
    starts_phrase = layout.starts_line(index) or layout.kind(index - 1) in (";", "{", "(", "in")
    if not (starts_phrase and language.has(Form.NAME) and layout.kind(index + 1) == "name"):
        return
    is_recursive = layout.kind(index + 2) == "(" and language.has("def")
    ours = "def" if is_recursive else language.syntax.binder
    message = f"{language.name} declares no types. Write `{ours}` for `{layout.text(index)}`."
    yield _habit(index, (ours,), message, 1, ours)


def _scala_match(site: Site, keyword: int) -> Iterator[Repair]:
    closer = site.layout.find(keyword + 2, "}")
    if site.layout.kind(keyword + 1) == "{" and closer is not None:
        message = "`… match { case … }` is Scala. MiniFSharp writes `match … with | … -> …`"
        message += (
            "."
            if site.language.has(Form.PATTERN)
            else f", and {site.language.name} has no pattern matching."
        )
        if site.language.typing:
            lack = f"{site.language.name} has no enums and no `match`."
            message = f"{lack} {who_has(site.language, Form.VARIANT)} both."
        yield _habit(keyword, (), message, closer - keyword + 1)


def condition_in_brackets(site: Site, keyword: int) -> Iterator[Repair]:
    bracket = site.layout.find(keyword + 2, ")")
    if bracket is not None and site.layout.is_gap(bracket + 1):
        message = "`if (…) … else …` is RFAE. MiniFSharp writes `if … then … else …`."
        yield _habit(bracket, (")", "then"), message, 1, ") then")


def bindings(site: Site) -> Iterator[Repair]:
    layout, at = site.layout, site.at
    if site.terminator == ";":
        may_end = site.expected == ";" or site.language.has(Form.OPTIONAL_SEMICOLON)
        if may_end and layout.is_head(at + 1):
            yield from _joined_bindings(site)
        return
    if (origin := spellings.TERMINATORS.get(site.found)) and site.expected == "in":
        message = f"`{site.found}` ends a binding in {origin}."
        yield _habit(at, ("in",), f"{message} In MiniFSharp a `let` ends with `in`.", 1, "in", True)
    if site.found == "and" and layout.is_head(at + 1) and not layout.is_gap(at + 2):
        message = "`and` only joins the functions of a `let rec`. Give each value a `let … in`."
        yield _habit(at, ("in", "let"), message, 1, "in let")
    if site.before == "rec" and site.found in ("(", "["):
        message = "`let rec` defines functions only, and cannot take a value apart."
        yield Repair("replace", at - 1, habit=Habit(message, 1, "", "syntax-error"))


def _joined_bindings(site: Site) -> Iterator[Repair]:
    language, word = site.language, site.layout.text(site.at)
    name, binder = language.name, language.syntax.binder
    if word == "and" and language.has("def") and site.layout.kind(site.at + 2) == "(":
        sees = (
            "all the others"
            if language.has(Form.DEFINITION)
            else "itself, but not the ones after it"
        )
        yield _habit(site.at, (";", "def"), f"`and` is MiniFSharp. A `def` of {name} sees {sees}.")
    elif word in (",", "and") and language.has(Form.NAME):
        message = f"A `{binder}` of {name} binds one name."
        message += f" Give each name a `{binder} … ;` of its own."
        yield _habit(site.at, (";", binder), message, 1, f"; {binder}")


def expressions(site: Site) -> Iterator[Repair]:
    layout, at, language, name = site.layout, site.at, site.language, site.language.name
    written = layout.text(at)
    if written == "?" and (colon := layout.find(at, ":")) is not None:
        form = language.syntax.conditional.format(*"………")
        owner = "It" if language.has("if") else names_of(owners(language, Form.CONDITIONAL)[-1:])
        message = f"{name} has no `… ? … : …`. {owner} writes `{form}`."
        yield _habit(at, ("hole",), message, colon - at + 1)
    elif written in ("???", "…", "..") and site.expected in ("expression", "pattern"):
        length = 1 + (written == ".." and layout.kind(at + 1) == ".")
        message = f"Expected {'a' if site.expected == 'pattern' else 'an'} {site.expected}, found"
        message += " a placeholder. This part is still to be written."
        yield Repair("replace", at, ("hole",), habit=Habit(message, length, None, "syntax-error"))
    elif written == "." and layout.touches_next(at - 1) and layout.kind(at + 1) == "name":
        yield from _member(site)
    elif site.expected in ("get", "(") and layout.starts_line(at):
        return  # the line before is still being typed
    elif site.expected == "get" and site.found == "name":
        message = f"A box has only `.get` and `.set(…)`, and no {quote('.' + written)}."
        ours = "set" if layout.kind(at + 1) == "(" else "get"
        yield Repair(
            "replace",
            at,
            (ours,),
            habit=Habit(
                message,
                1,
                None,
                "syntax-error",
                [Edit(site.tokens[at].start, site.tokens[at].end, ours)],
            ),
        )
    elif site.expected == "(" and layout.text(at - 1) in ("Box", "set") and site.found in OPERANDS:
        yield from _content_without_brackets(site)
    elif written == "[" and language.typing and (closer := layout.find(at + 1, "]")):
        if site.before in ("name", ")") and not language.has(Form.POLYMORPHISM):
            yield _habit(at, (), explain_lack(language, Form.POLYMORPHISM), closer - at + 1)
    elif written == "." and layout.kind(at + 1) == "[" and language.has(Form.LIST):
        yield _habit(at, (), "MiniFSharp has no indexing. Take a list apart with `match`.")
    elif site.before == "name" and layout.kind(at + 1) in BASE_TYPES | {"name"}:
        yield from _parameters_without_brackets(site)


def _content_without_brackets(site: Site) -> Iterator[Repair]:
    """`b.set b.get + 1`: all the rest of the step is the value."""
    layout, tokens, at = site.layout, site.tokens, site.at
    stop = layout.find(at, ";", ")", "}", "end") or at + 1
    message = f"`{layout.text(at - 1)}` takes its value in parentheses."
    for end in dict.fromkeys([min(stop, layout.end_of_line(at)), at + 1]):
        last = tokens[end - 1].end
        edits = [Edit(tokens[at - 1].end, tokens[at].start, "("), Edit(last, last, ")")]
        habit = Habit(message, end - at, None, "syntax-error", edits, title="Add parentheses")
        yield Repair("replace", at, ("(", "hole", ")"), habit=habit)


def _member(site: Site) -> Iterator[Repair]:
    layout, at, language = site.layout, site.at, site.language
    member, owner = layout.text(at + 1), layout.text(at - 1)
    message = f"{language.name} has no modules and no members such as {quote('.' + member)}."
    if member in ("get", "set") and not language.has("let"):
        message = explain_lack(language, Form.BOX)
    elif language.has(Form.VARIANT) and owner[:1].isupper() and member[:1].isupper():
        message = f"A variant needs no {quote(owner + '.')} before it in {language.name}."
        yield _habit(at - 1, (), message, 2, "")
    elif language.typing:
        message += f" {who_has(language, Form.RECORD)} records."
    yield _habit(at, (), message, 2)


def _parameters_without_brackets(site: Site) -> Iterator[Repair]:
    language, at = site.language, site.at
    if site.layout.kind(at + 2) != site.language.syntax.arrow:
        return
    has_patterns = site.language.has(Form.PATTERN)
    if language.has(Form.ANNOTATION):
        if site.found == ":":
            head = f"({site.layout.text(at - 1)}: {site.layout.text(at + 1)})"
            message = f"A parameter and its type stand in parentheses: {quote(head + ' => …')}."
            habit = Habit(message, 3, head, "syntax-error")
            yield Repair("replace", at - 1, ("(", "hole", ":", "hole", ")"), habit=habit)
    elif site.found == "," and not has_patterns:
        yield _habit(at, ("=>",), spellings.explain_one_parameter(language), 1, "=>")
    elif site.found == ":" and (
        not has_patterns or site.layout.text(at + 1) in spellings.TYPE_NAMES
    ):
        yield _habit(at, (), spellings.explain_annotation(language), 2, "")


def patterns(site: Site) -> Iterator[Repair]:
    """What is written as a pattern, but is a test, a sum or a constructor."""
    awaited = [entry for entry in site.open[-5:] if entry.closer not in BRACKETS.values()]
    if not awaited or awaited[-1].closer != "->" or site.expected == "pattern":
        return
    layout, at, found = site.layout, site.at, site.found
    end = layout.find(at, site.expected, "in", "with")
    if end is None or layout.kind(end) != site.expected or layout.line(end) != layout.line(at):
        return
    if found == "|" and site.expected == "]" and site.opener is not None:
        bracket = site.tokens[site.opener]
        edits = [
            Edit(bracket.start, bracket.end, "("),
            Edit(site.tokens[end].start, site.tokens[end].end, ")"),
        ]
        message = "MiniFSharp writes a list's head and tail `head :: tail`, not `[head | tail]`."
        yield Repair("replace", at, ("::",), habit=Habit(message, 1, "::", more_edits=edits))
    elif layout.find(at, "|", site.expected) != end:
        return
    elif found == "if" or (found in site.language.operators | {"@", "==", "!="} and found != "="):
        message = f"A pattern cannot hold {quote(found)}: it only takes a value apart. Bind the"
        message += " value to a name, and test or compute in the body of the case."
        code = "foreign-syntax" if found in ("if", "@") else "syntax-error"
        yield Repair("replace", at, (",", "hole"), habit=Habit(message, end - at, None, code))
    elif layout.is_gap(at) and layout.kind(at - 2) == "Some" and end == at + 1:
        pair = f"({layout.text(at - 1)}, {layout.text(at)})"
        message = "`Some` holds one value. For two, match a tuple: `Some (a, b)`."
        habit = Habit(message, 2, pair, "syntax-error")
        yield Repair("replace", at - 1, ("hole",), habit=habit)
    elif layout.is_gap(at) and layout.text(at - 1)[:1].isupper():
        word = layout.text(at - 1)
        message = f"MiniFSharp has no constructor {quote(word)}. A pattern is made of"
        message += " numbers, booleans, names, tuples, lists, `::`, `None` and `Some`."
        if word == "None":
            message = "`None` holds no value, so no pattern follows it."
        yield _habit(at - 1, ("hole", ","), message)


def lines_of_other_languages(site: Site) -> Iterator[Repair]:
    """A `-- comment`, or the declaration of a type."""
    layout, name = site.layout, site.language.name
    for index in range(site.at, max(site.at - 30, -1), -1):
        is_dashes = layout.text(index) == layout.text(index + 1) == "-"
        if is_dashes and layout.touches_next(index) and not layout.touches_next(index + 1):
            start, end = site.tokens[index].start, site.tokens[index + 1].end
            message = f"`--` starts no comment in {name}. Write `//`."
            habit = Habit(message, layout.end_of_line(index) - index, None)
            yield Repair(
                "replace", index, habit=habit._replace(more_edits=[Edit(start, end, "//")])
            )
        elif layout.text(index) in spellings.TYPE_DECLARERS and layout.starts_line(index):
            if layout.kind(index + 1) not in ("name", "unknown") or layout.kind(index) == "enum":
                continue
            end = layout.end_of_line(index)
            while end < min(index + 500, len(site.tokens) - 1) and (
                layout.kind(end) in ("|", "}") or layout.indent(end) > layout.indent(index)
            ):
                end = layout.end_of_line(end)
            yield _habit(index, (), _instead_of_declaration(site.language), end - index)


def _instead_of_declaration(language: Language) -> str:
    if language.has(Form.VARIANT):
        example = "enum List { case Nil(); case Cons(Number, List) }"
        return f"{language.name} declares a type as `{example}`."
    message = f"{language.name} has no type declarations."
    if language.has(Form.TUPLE):
        return f"{message} {NO_TYPES}. Build data from tuples, lists and `Some`."
    return f"{message} {who_has(language, Form.VARIANT)} `enum`."
