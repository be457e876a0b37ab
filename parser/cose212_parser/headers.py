"""The comment at the top of a listing that names its language, such as `/* RFAE */`."""

import re

from cose212_parser.languages import LANGUAGES, Language, Mode, Passing, Scoping
from cose212_parser.problems import excerpt

_HEADER = re.compile(
    r"[\s\ufeff]*+(?:(?P<block>/\*|\(\*)\s*+|//[ \t]*+)"
    r"(?P<name>\w[\w-]*+)(?:[ \t]*+\+(?P<additions>[^*()\r\n]++))?"
    r"(?:[ \t]*+\((?P<mode>[^*()]*+)\))?"
    r"(?(block)\s*+\*[/)]|[ \t]*+(?![^\r\n]))"
)
_SCOPINGS: dict[str, Mode | None] = {
    "": None,
    "static scoping": "static",
    "dynamic scoping": "dynamic",
}
_PASSINGS: dict[str, Mode | None] = {"call by value": "static", "call by reference": "reference"}
_OTHER_NAMES = {each.other_header.lower(): each for each in LANGUAGES.values() if each.other_header}
_COURSE_NAME = re.compile(
    r"(?i:[a-z0-9]{0,3}[fv]ae(?:-cps)?|mini-?(?:python|scala))|[A-Z]{0,2}FACE|COBALT|MAGNET|BATTERY"
)
"""How the course names its languages, those of a single exam too."""


def read_header(text: str) -> tuple[Language | None, Mode | None]:
    """What a leading comment such as `/* FAE (dynamic scoping) */` selects."""
    header = _HEADER.match(text)
    language = header and _language_in(header)
    mode = " ".join((header["mode"] or "").lower().replace("-", " ").split()) if header else ""
    modes = _SCOPINGS | (_PASSINGS if language and language.offers_call_by_reference else {})
    return (language, modes[mode]) if language and mode in modes else (None, None)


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


def choose_mode(
    text: str,
    language: Language,
    scoping: Scoping | None = None,
    passing: Passing | None = None,
    defaults: tuple[Scoping, Passing] = ("static", "value"),
) -> Mode:
    """An explicit choice wins over the header, and the header over the default."""
    if language.offers_call_by_reference:
        is_by_reference = (passing or read_header(text)[1] or defaults[1]) == "reference"
        return "reference" if is_by_reference else "static"
    if language.offers_dynamic_scoping:
        is_dynamic = (scoping or read_header(text)[1] or defaults[0]) == "dynamic"
        return "dynamic" if is_dynamic else "static"
    return "static"
