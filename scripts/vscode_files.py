"""The generated parts of the VS Code extension: its copy of the table, and its manifest."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cose212_parser import __version__
from cose212_parser.languages import Form, Language
from cose212_parser.parsing import parse_program
from scripts.spellings import fence_labels, header_names

_EDITOR_DEFAULTS = {
    # With "smart", Enter still takes a longer name after a word that is not in the list.
    "editor.acceptSuggestionOnEnter": "off",
    # By default, VS Code forgets that it wrote a closing bracket once a line ends inside the pair.
    "editor.autoClosingOvertype": "always",
    "editor.formatOnType": True,
    "editor.inlayHints.maximumLength": 0,
    "editor.inlayHints.padding": True,
    "editor.tabSize": 2,
    "editor.wordBasedSuggestions": "off",
}


def generate(folder: Path, languages: Sequence[Language], names: str) -> dict[Path, str]:
    manifest, lock = _read(folder / "package.json"), _read(folder / "package-lock.json")
    manifest["version"] = lock["version"] = lock["packages"][""]["version"] = __version__
    manifest["description"] = (
        f"Mistakes underlined, values beside the lines and derivation trees for {names}"
    )
    manifest["contributes"] |= _contributions(folder, languages)
    contents = {
        "package.json": manifest,
        "package-lock.json": lock,
        "src/language-table.json": [_record(language) for language in languages],
    }
    return {
        folder / name: json.dumps(content, indent=2, ensure_ascii=False) + "\n"
        for name, content in contents.items()
    }


def _read(path: Path) -> Any:
    return json.loads(path.read_text(encoding="utf-8"))


def _record(language: Language) -> object:
    forms = language.forms
    return {
        "id": language.id,
        "name": language.name,
        "extensions": language.extensions,
        "labels": fence_labels(language),
        "header": _header_pattern(language),
        "hasAssignment": bool(language.helpers),
        "offersDynamicScoping": language.offers_dynamic_scoping,
        "offersCallByReference": language.offers_call_by_reference,
        "arrow": language.syntax.arrow,
        "terminator": language.syntax.terminator,
        "forms": sorted(form.name for form in forms),
        "reserved": sorted(language.reserved),
        "symbols": sorted(language.features - language.reserved - frozenset(Form)),
    }


def _header_pattern(language: Language) -> str:
    """For JavaScript and Oniguruma alike. It spells out both cases, as VS Code takes no flags."""
    names = "|".join(header_names(language))
    names = re.sub("[a-z]", lambda letter: f"[{letter[0].upper()}{letter[0]}]", names)
    names = names.replace(" + ", r"\s*\+\s*")
    return rf"(/\*|\(\*|//)\s*({names})\s*(\([^*()]*\))?\s*(\*[/)]|$)"


def _contributions(folder: Path, languages: Sequence[Language]) -> dict[str, object]:
    ids = [language.id for language in languages]
    in_markdown = {
        "injectTo": ["text.html.markdown"],
        "embeddedLanguages": {f"meta.embedded.block.{each}": each for each in ids},
    }
    return {
        "languages": [
            *map(_declaration, languages),
            {"id": "scala", "aliases": ["Scala"], "extensions": [".scala"]},
        ],
        "grammars": [
            *({"language": each} | _grammar(f"source.{each}") for each in ids),
            _grammar("markdown.cose212.labelled") | in_markdown,
            _grammar("markdown.cose212.headed") | in_markdown,
        ],
        "snippets": [
            {"language": language.id, "path": f"./snippets/{path.name}"}
            for language in languages
            for path in sorted(folder.glob("snippets/*.json"))
            if all(_parses(snippet["body"], language) for snippet in _read(path).values())
        ],
        "configurationDefaults": {"".join(f"[{each}]" for each in ids): _EDITOR_DEFAULTS},
    }


def _declaration(language: Language) -> object:
    return {
        "id": language.id,
        "aliases": [language.name],
        "extensions": language.extensions,
        "firstLine": rf"^\s*{_header_pattern(language)}",
        "configuration": f"./languages/{'minifsharp' if language.has('(*') else 'fae'}.json",
        "icon": {"light": "./media/file.svg", "dark": "./media/file.svg"},
    }


def _grammar(scope: str) -> dict[str, object]:
    return {"scopeName": scope, "path": f"./dist/syntaxes/{scope}.json"}


def _parses(body: str | list[str], language: Language) -> bool:
    """A language is offered the snippets that are valid in it, with their blanks filled in."""
    text = body if isinstance(body, str) else "\n".join(body)
    text = re.sub(r"\$\d", "x", text.removesuffix("$0"))
    text = re.sub(r"\$\{\d:([^}]*)\}", r"\1", text)
    return not parse_program(f"{text}\n0", language).errors
