"""`python -m scripts.generate` rewrites what repeats the table of languages or the version."""

import re
import textwrap
from collections.abc import Sequence
from pathlib import Path

from cose212_checker.project.file_types import HOST_EXTENSIONS
from cose212_parser.languages import LANGUAGES, Language
from cose212_parser.problems import listed
from scripts import neovim_files, vscode_files
from scripts.spellings import PICTURE

ROOT = Path(__file__).parent.parent


def generated_files(languages: Sequence[Language]) -> dict[Path, str]:
    """What each file should hold."""
    names = listed([language.name for language in languages])
    extensions = [extension for language in languages for extension in language.extensions]
    endings = "|".join(extension[1:] for extension in [*extensions, *HOST_EXTENSIONS])
    hooks = ROOT / ".pre-commit-hooks.yaml"
    readme = ROOT / "vscode-extension/README.md"
    manual = ROOT / "neovim/doc/cose212.txt"
    pattern = rf"(?i)^(?!(.*/)?{re.escape(PICTURE)}$).*\.({endings})$"
    files = listed([f"`{extension}`" for extension in extensions], "or")
    paragraph = f"The languages are {names}, in files that end in {files}."
    return {
        hooks: _replaced(hooks, r"(?<=  files: ).*", pattern),
        readme: _replaced(
            readme,
            r"The languages are .*(\n.+)*",
            textwrap.fill(paragraph, 100, break_on_hyphens=False),
        ),
        manual: _replaced(manual, r"(?<=Extensions ~)(\n.+)*", neovim_files.help_rows(languages)),
        **neovim_files.generate(ROOT / "neovim", languages),
        **vscode_files.generate(ROOT / "vscode-extension", languages, names),
    }


def _replaced(path: Path, pattern: str, part: str) -> str:
    """For a file of which only one part is generated."""
    text, count = re.subn(pattern, lambda _: part, path.read_text(encoding="utf-8"))
    if count != 1:
        raise SystemExit(f"{path} must have one part that matches {pattern}, and has {count}.")
    return text


def stale_files(languages: Sequence[Language]) -> dict[Path, str | None]:
    """Those that differ from what they should hold. None for one that should not exist."""
    left_over = dict.fromkeys((ROOT / "neovim/ftplugin").glob("*.lua"))
    return {
        path: text
        for path, text in (left_over | generated_files(languages)).items()
        if not path.exists() or path.read_text(encoding="utf-8") != text
    }


def main() -> None:
    for path, text in stale_files(list(LANGUAGES.values())).items():
        if text is None:
            path.unlink()
        else:
            path.write_text(text, encoding="utf-8", newline="\n")
        print("Removed" if text is None else "Wrote", path.relative_to(ROOT))


if __name__ == "__main__":
    main()
