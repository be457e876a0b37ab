"""How files, fences and headers name a language."""

from cose212_parser.languages import Language

PICTURE = ".face"
"""Desktops keep the user's portrait in a file with just this name."""


def fence_labels(language: Language) -> list[str]:
    return [extension[1:] for extension in language.extensions]


def header_names(language: Language) -> list[str]:
    return [name.lower() for name in (language.name, language.other_header) if name]
