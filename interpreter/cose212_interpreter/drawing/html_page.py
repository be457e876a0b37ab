"""What the pages of derivations and of reductions share: the frame, and formulas as HTML."""

from base64 import b64encode
from collections.abc import Callable, Mapping
from functools import cache
from hashlib import sha256
from html import escape
from importlib.resources import files
from typing import TypeAlias

from cose212_interpreter.drawing.figure import Remark
from cose212_interpreter.drawing.formulas import words
from cose212_interpreter.drawing.notation import Cell
from cose212_parser.languages import Language
from cose212_parser.tree import Node

Locate: TypeAlias = Callable[[Node], str | None]

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<header>
<h1>{title}</h1>
<nav>
{controls}
<button id="save-html" type="button" class="in-editor" hidden>Save as HTML</button>
<button id="save-latex" type="button" class="in-editor" hidden>Save as LaTeX</button>
</nav>
<p id="banner" role="status" hidden></p>
</header>
<main class="{kind}">
{body}
</main>
<footer>{guide}</footer>
<div id="tooltip" role="tooltip" hidden></div>
<script>{script}</script>
</body>
</html>
"""


def page(
    title: str, kind: str, controls: str, body: list[str], guide: str, script: str, *styles: str
) -> str:
    """It has `common.js` before its `script`, and `page.css` before its `styles`."""
    style = "".join(_asset(f"{name}.css") for name in ("page", *styles))
    script = _asset("common.js") + _asset(f"{script}.js")
    policy = (
        f"default-src 'none'; style-src '{_digest(style)}'; script-src '{_digest(script)}'; "
        "base-uri 'none'; form-action 'none'"
    )
    return _PAGE.format(
        policy=policy,
        title=title,
        style=style,
        kind=kind,
        controls=controls,
        body="\n".join(body),
        guide=guide,
        script=script,
    )


def rule_name(rule: str) -> str:
    name, _, branch = rule.partition("_")
    return name + (f"<sub>{branch}</sub>" if branch else "")


@cache
def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    return "sha256-" + b64encode(sha256(text.encode()).digest()).decode()


class Markup:
    def __init__(self, language: Language) -> None:
        self._language = language

    def formula(self, text: str) -> str:
        marked = []
        for kind, word in words(text, self._language):
            if kind in ("space", "symbol", "name"):
                marked.append(escape(word))
            elif kind == "abbreviation" and word[0] == "D":
                marked.append(f'<a href="#{word}">{word}</a>')
            else:
                marked.append(f'<span class="{kind}">{word}</span>')
        return "".join(marked)

    def where(
        self, definitions: Mapping[str, str], memories: Mapping[str, list[Cell]]
    ) -> list[str]:
        items = []
        for name, meaning in definitions.items():
            if name in memories:
                items.append(f'<li id="{name}">{self._memory(name, memories[name])}</li>')
            else:
                items.append(f'<li id="{name}">{self.formula(f"{name} = {meaning}")}</li>')
        return items and ['<section class="where"><h2>where</h2><ul>', *items, "</ul></section>"]

    def remark(self, remark: Remark) -> str:
        pieces = escape(remark.words).split("`")
        text = "".join(f"<code>{p}</code>" if index % 2 else p for index, p in enumerate(pieces))
        if remark.formula:
            text += f' <span class="formula">{self.formula(remark.formula)}</span>'
        if remark.is_about_cut:
            text += '<span class="in-editor" hidden> Click the dots to unfold them.</span>'
        return f'<p class="remark{" failed" * remark.is_failure}">{text}</p>'

    def _memory(self, name: str, cells: list[Cell]) -> str:
        drawn = "".join(
            f'<span class="cell"><span>{address}</span><span>{self.formula(content)}</span></span>'
            for address, content in cells
        )
        return f'<span class="memory"><span>{self.formula(f"{name} =")}</span>{drawn}</span>'
