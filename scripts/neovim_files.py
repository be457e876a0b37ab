"""The generated parts of the Neovim plugin."""

import json
from collections.abc import Sequence
from pathlib import Path

from cose212_parser.languages import Language
from scripts.spellings import PICTURE, fence_labels, header_names

_NOTICE = "-- Written by `python -m scripts.generate`.\n"


def generate(folder: Path, languages: Sequence[Language]) -> dict[Path, str]:
    records = "".join(f"    {_record(language)},\n" for language in languages)
    table = f"return {{\n  picture = {_lua(PICTURE)},\n  all = {{\n{records}  }},\n}}\n"
    options = 'require("cose212.buffers").set_options()\n'
    return {
        folder / "lua/cose212/language_table.lua": _NOTICE + table,
        **{folder / f"ftplugin/{language.id}.lua": _NOTICE + options for language in languages},
    }


def help_rows(languages: Sequence[Language]) -> str:
    return "".join(f"\n{each.id:<16}{' '.join(each.extensions)}" for each in languages)


def _record(language: Language) -> str:
    fields = {
        "id": language.id,
        "name": language.name,
        "extensions": fence_labels(language),
        "headers": header_names(language),
        "has_assignment": bool(language.helpers),
        "offers_dynamic_scoping": language.offers_dynamic_scoping,
        "offers_call_by_reference": language.offers_call_by_reference,
    }
    lines = "".join(f"      {name} = {_lua(value)},\n" for name, value in fields.items())
    return f"{{\n{lines}    }}"


def _lua(value: object) -> str:
    return f"{{ {', '.join(map(_lua, value))} }}" if isinstance(value, list) else json.dumps(value)
