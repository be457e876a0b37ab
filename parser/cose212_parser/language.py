"""The five languages, each a small record that the other layers read."""

import re
from typing import Literal, NamedTuple

from cose212_parser.problems import excerpt

Scoping = Literal["static", "dynamic"]


class Language(NamedTuple):
    id: str
    name: str
    extensions: tuple[str, ...]
    grammar: Literal["fae", "fsharp"]
    reserved: frozenset[str]
    operators: frozenset[str]
    """The binary operators."""
    prefixes: frozenset[str] = frozenset()
    """The unary operators."""
    has_names: bool = True
    """Whether it has names, and with them functions, bindings and braces."""
    lazy: bool = False
    offers_dynamic_scoping: bool = False


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


AE = Language("ae", "AE", (".ae",), "fae", _words(""), _words("+ *"), has_names=False)
FAE = Language(
    "fae", "FAE", (".fae",), "fae", _words("val"), _words("+ *"), offers_dynamic_scoping=True
)
LFAE = Language("lfae", "LFAE", (".lfae",), "fae", _words("val"), _words("+ *"), lazy=True)
RFAE = Language(
    "rfae",
    "RFAE",
    (".rfae",),
    "fae",
    reserved=_words("val true false def if else"),
    operators=_words("|| && == != < <= > >= + - * / %"),
    prefixes=_words("- !"),
    offers_dynamic_scoping=True,
)
MINIFSHARP = Language(
    "minifsharp",
    "MiniFSharp",
    (".mfs", ".minifsharp"),
    "fsharp",
    reserved=_words(
        "and elif else false for fun if in let match rec then true with yield None Some"
    ),
    operators=_words("|| && = <> < <= > >= :: + - * / %"),
    prefixes=_words("- !"),
)

LANGUAGES = {language.id: language for language in (AE, FAE, LFAE, RFAE, MINIFSHARP)}

PRECEDENCE = {
    operator: level
    for level, operators in enumerate(
        ["||", "&&", "== != = <>", "< <= > >=", "::", "+ -", "* / %"], start=1
    )
    for operator in operators.split()
}
"""How tightly each binary operator binds. Only `::` associates to the right."""

_HEADER = re.compile(
    r"[\s\ufeff]*+(?:(?P<block>/\*|\(\*)\s*+|//[ \t]*+)"
    r"(?P<name>\w[\w-]*+)(?:[ \t]*+\+(?P<additions>[^*()\r\n]++))?"
    r"(?:[ \t]*+\((?P<mode>[^*()]*+)\))?"
    r"(?(block)\s*+\*[/)]|[ \t]*+(?![^\r\n]))"
)
_SCOPINGS: dict[str, Scoping | None] = {
    "": None,
    "static scoping": "static",
    "dynamic scoping": "dynamic",
}
_OTHER_NAMES = {"fae + conditionals": RFAE}
_COURSE_NAME = re.compile(
    r"(?i:[a-z0-9]{0,3}[fv]ae(?:-cps)?|mini-?(?:python|scala))|[A-Z]{0,2}FACE|COBALT|MAGNET|BATTERY"
)
"""How the course names its languages, those of a single exam too."""


def language_named(name: str) -> Language:
    """The language with this id, in any letter case."""
    language = LANGUAGES.get(name.lower())
    if language is None:
        raise ValueError(f"unknown language {name!r}: choose from {', '.join(LANGUAGES)}")
    return language


def check_scoping(language: Language, scoping: str | None) -> None:
    """For the choice of a script, which no type checker may have seen."""
    if scoping not in (None, "static", "dynamic"):
        raise ValueError(f"unknown scoping {scoping!r}: choose from static, dynamic")
    if scoping == "dynamic" and not language.offers_dynamic_scoping:
        raise ValueError(f"{language.name} has no dynamic scoping")


def language_of_path(path: str) -> Language | None:
    lowered = path.lower()
    for language in LANGUAGES.values():
        if lowered.endswith(language.extensions):
            return language
    return None


def read_header(text: str) -> tuple[Language | None, Scoping | None]:
    """What a leading comment such as `/* FAE (dynamic scoping) */` selects."""
    header = _HEADER.match(text)
    language = header and _language_in(header)
    mode = " ".join((header["mode"] or "").lower().split()) if header else ""
    return (language, _SCOPINGS[mode]) if language and mode in _SCOPINGS else (None, None)


def uncovered_language(text: str) -> str | None:
    """The name in a header such as `/* BMFAE */`: a language of the course that is not ours."""
    header = _HEADER.match(text)
    if header is None or _language_in(header):
        return None
    is_of_the_course = header["name"].lower() in LANGUAGES or _COURSE_NAME.fullmatch(header["name"])
    return _name_in(header) if is_of_the_course else None


def describe_uncovered(name: str) -> str:
    ours = ", ".join(language.name for language in LANGUAGES.values())
    return f"its header names {excerpt(name)}, which is none of {ours}."


def _name_in(header: re.Match[str]) -> str:
    additions = " ".join((header["additions"] or "").split())
    return f"{header['name']} + {additions}" if additions else header["name"]


def _language_in(header: re.Match[str]) -> Language | None:
    name = _name_in(header).lower()
    return LANGUAGES.get(name) or _OTHER_NAMES.get(name)


def choose_scoping(
    text: str, language: Language, explicit: Scoping | None = None, default: Scoping = "static"
) -> Scoping:
    """An explicit choice wins over the header, and the header over the default."""
    if not language.offers_dynamic_scoping:
        return "static"
    return explicit or read_header(text)[1] or default
