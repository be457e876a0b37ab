"""Which kind of file this is, and in which language."""

from pathlib import Path

from cose212_checker.document import FileType
from cose212_parser.language import LANGUAGES, language_of_path, read_header


def file_type_of(
    path: Path | None, text: str, *, language: str | None = None, editor_id: str | None = None
) -> FileType | None:
    """An explicit language wins, then a header, the editor's id, and the extension.

    None for a file that is not ours to check.
    """
    chosen = (
        LANGUAGES.get(language or "")
        or read_header(text)[0]
        or LANGUAGES.get(editor_id or "")
        or language_of_path(path.name if path else "")
    )
    return FileType("program", chosen.id) if chosen else None
