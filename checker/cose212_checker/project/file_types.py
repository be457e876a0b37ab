"""Which kind of file this is, and in which language."""

import re
from pathlib import Path

from cose212_checker.document import FileType
from cose212_checker.project.assignment import PACKAGE, read_project, source_folder
from cose212_parser.headers import read_header, uncovered_language
from cose212_parser.languages import LANGUAGES, Language, language_of_path
from cose212_parser.parsing import parse_program

HOST_EXTENSIONS = {".md": "markdown", ".markdown": "markdown", ".scala": "scala"}
_OF_A_MACHINE = re.compile(r"\benum\s+Cont\b|\beval(?:CPS|K)\s*\(")
_ACCOUNT_PICTURE = ".face"
"""Linux desktops keep one under this name in the home folder."""


def file_type_of(
    path: Path | None, text: str, *, language: str | None = None, editor_id: str | None = None
) -> FileType | None:
    """An explicit language wins, then a header, the editor's id, and the extension.

    Markdown and Scala stay what they are: in Scala an explicit language is that of the programs
    inside. None for a file that is not ours to check.
    """
    explicit = LANGUAGES.get(language or "")
    kind = editor_id
    if path and kind not in (*LANGUAGES, *HOST_EXTENSIONS.values()):
        kind = HOST_EXTENSIONS.get(path.suffix.lower())
    if kind == "markdown":
        return FileType("markdown")
    if kind == "scala":
        chosen = explicit or (_language_of_assignment(path) if path else None)
        return FileType("scala", chosen.id) if chosen else None
    chosen = (
        explicit
        or read_header(text)[0]
        or LANGUAGES.get(editor_id or "")
        or language_of_path(path.name if path and path.name != _ACCOUNT_PICTURE else "")
    )
    if chosen and not explicit and is_in_another_language(text, chosen):
        return FileType("uncovered")
    return FileType("program", chosen.id) if chosen else None


def is_in_another_language(text: str, language: Language) -> bool:
    """Whether a file's header overrules its extension, to name a language that we lack.

    `/* FAE + recursion */` is only a remark where the file's language reads the whole program.
    """
    if (name := uncovered_language(text)) is None:
        return False
    extends_ours = name.partition(" + ")[0].lower() in LANGUAGES
    return not extends_ours or bool(parse_program(text, language).errors)


def _language_of_assignment(path: Path) -> Language | None:
    """An assignment's `src/main/scala/kuplrg/` has one file that is named after its language."""
    folder = source_folder(path)
    try:
        names = {entry.name for entry in (folder / PACKAGE).iterdir()} if folder else set()
    except OSError:
        return None
    found = [each for each in LANGUAGES.values() if each.helpers and _file_of(each) in names]
    if folder and len({_file_of(each) for each in found}) == 1 and len(found) > 1:
        # FAE-cps has FAE's file, with the continuations that its machine needs.
        texts = [text for _, text in read_project(folder / PACKAGE).others]
        has_machine = any(_OF_A_MACHINE.search(text) for text in texts)
        found = [each for each in found if each.has_big_steps != has_machine]
    return found[0] if len(found) == 1 else None


def _file_of(language: Language) -> str:
    return language.name.partition("-")[0] + ".scala"
