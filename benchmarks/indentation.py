"""How many lines come out as the formatter has them, typed with no indentation of one's own."""

from pathlib import Path

from lsprotocol import types

from cose212_checker.document import Document, FileType
from cose212_checker.options import Options
from cose212_parser import parse
from cose212_parser.formatter import format_program
from cose212_parser.languages import language_of_path
from cose212_parser.problems import Edit, apply_edits
from cose212_server.features.formatting import ON_TYPE, on_type_formatting
from cose212_server.protocol.coordinates import Coordinates
from cose212_server.workspace.view import View

_ROOT = Path(__file__).parent.parent
_FOLDERS = ("examples/programs", "benchmarks/programs", "benchmarks/recovery_programs")
_TRIGGERS = (ON_TYPE.first_trigger_character, *(ON_TYPE.more_trigger_character or ()))


def type_keys(keys: str, language: str) -> str:
    """The text in an editor that has no indentation of its own."""
    text = ""
    for key in keys:
        text += key
        if key in _TRIGGERS:
            document = Document(text, FileType("program", language), Options())
            view = View("untitled:1", 1, document, Coordinates(text, "utf-16"))
            params = types.DocumentOnTypeFormattingParams(
                types.TextDocumentIdentifier(view.uri),
                view.coordinates.position(len(text)),
                key,
                types.FormattingOptions(tab_size=2, insert_spaces=True),
            )
            edits = on_type_formatting(view, params) or []
            span = view.coordinates.span
            text = apply_edits(text, [Edit(*span(each.range), each.new_text) for each in edits])
    return text


def retyped(text: str, language: str) -> str:
    return type_keys("\n".join(line.lstrip() for line in text.split("\n")), language)


def report() -> None:
    for folder in _FOLDERS:
        pairs: list[tuple[str, str]] = []
        for path in sorted((_ROOT / folder).iterdir()):
            if language := language_of_path(path.name):
                wanted = format_program(parse(path.read_text(encoding="utf-8"), language.id))
                typed = retyped(wanted, language.id)
                pairs += zip(wanted.split("\n"), typed.split("\n"), strict=True)
        right = [wanted == typed for wanted, typed in pairs if wanted]
        print(f"  {folder}: {sum(right) / len(right):.1%} of {len(right)} lines")


if __name__ == "__main__":
    report()
