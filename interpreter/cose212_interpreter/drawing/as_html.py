"""A derivation as one self-contained page."""

from base64 import b64encode
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from html import escape
from importlib.resources import files
from typing import TypeAlias

from cose212_interpreter.drawing.figure import Figure, Inference, Remark
from cose212_interpreter.drawing.formulas import words
from cose212_interpreter.drawing.layout import Box, Layout
from cose212_interpreter.drawing.notation import Cell
from cose212_parser.tree import Node

DEFAULT_HTML_WIDTH = 110
_LONGEST_SHORT_LABEL = 5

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
{switch}<button id="zoom-out" type="button" aria-label="Zoom out" title="Zoom out">−</button>
<button id="zoom-fit" type="button" title="Fit the tree to the window">Fit</button>
<button id="zoom-in" type="button" aria-label="Zoom in" title="Zoom in">+</button>
<button id="fold-all" type="button">Fold all</button>
<button id="unfold-all" type="button">Unfold all</button>
<button id="save-html" type="button" class="in-editor" hidden>Save as HTML</button>
<button id="save-latex" type="button" class="in-editor" hidden>Save as LaTeX</button>
</nav>
<p id="banner" role="status" hidden></p>
</header>
<main class="{labels}">
{body}
</main>
<footer><span class="in-editor" hidden>Click a judgment to select its source.</span>
Click a rule's name to fold its premises. Keys: <kbd>Tab</kbd> and the arrows move,
<kbd>Space</kbd> folds, <kbd>+</kbd> and <kbd>-</kbd> zoom,
<kbd>Esc</kbd> closes a definition.</footer>
<div id="tooltip" role="tooltip" hidden></div>
<script>{script}</script>
</body>
</html>
"""


def as_html(figure: Figure, width: int = DEFAULT_HTML_WIDTH, locate: Locate | None = None) -> str:
    """`locate` gives what a click on a judgment posts to the editor."""
    writer = _Writer(figure, locate)
    body = [writer.remark(remark) for remark in figure.remarks]
    for name, box in Layout(width).parts(figure.root):
        heading = f"<h2>{name}</h2>" if name else ""
        tree = f'<div class="tree">{writer.box(box)}</div>'
        body.append(f'<section class="part" id="{name or "root"}">{heading}{tree}</section>')
    if figure.definitions:
        body.append('<section class="where"><h2>where</h2><ul>')
        for name, meaning in figure.definitions.items():
            if name in figure.memories:
                body.append(f'<li id="{name}">{writer.memory(name, figure.memories[name])}</li>')
            else:
                body.append(f'<li id="{name}">{writer.formula(f"{name} = {meaning}")}</li>')
        body.append("</ul></section>")
    style, script = _asset("page.css"), _asset("page.js")
    policy = (
        f"default-src 'none'; style-src '{_digest(style)}'; script-src '{_digest(script)}'; "
        "base-uri 'none'; form-action 'none'"
    )
    return _PAGE.format(
        policy=policy,
        title=figure.title,
        style=style,
        labels="long-labels" if writer.longest_label > _LONGEST_SHORT_LABEL else "",
        switch=_switch(figure),
        body="\n".join(body),
        script=script,
    )


def _switch(figure: Figure) -> str:
    if figure.language.typing is None:
        return ""
    other = "evaluation" if figure.is_typing else "typing"
    attributes = f'id="show-{other}" type="button" class="in-editor" hidden'
    return f"<button {attributes}>Show {other}</button>\n"


@cache
def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    return "sha256-" + b64encode(sha256(text.encode()).digest()).decode()


class _Writer:
    def __init__(self, figure: Figure, locate: Locate | None) -> None:
        self._language = figure.language
        self._locate = locate
        self.longest_label = 0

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

    def memory(self, name: str, cells: list[Cell]) -> str:
        drawn = "".join(
            f'<span class="cell"><span>{address}</span><span>{self.formula(content)}</span></span>'
            for address, content in cells
        )
        return f'<span class="memory"><span>{self.formula(f"{name} =")}</span>{drawn}</span>'

    def remark(self, remark: Remark) -> str:
        pieces = escape(remark.words).split("`")
        text = "".join(f"<code>{p}</code>" if index % 2 else p for index, p in enumerate(pieces))
        if remark.formula:
            text += f' <span class="formula">{self.formula(remark.formula)}</span>'
        if remark.is_about_cut:
            text += '<span class="in-editor" hidden> Click the dots to unfold them.</span>'
        return f'<p class="remark{" failed" * remark.is_failure}">{text}</p>'

    def box(self, box: Box) -> str:
        if box.kind == "cut":
            button = 'type="button" aria-label="Unfold the premises" disabled'
            return f'<div class="cut"><button {button}>{box.text}</button></div>'
        if box.kind == "stack":
            return f'<div class="stack">{"".join(map(self.box, box.above))}</div>'
        if box.inference is None:
            return f'<div class="{box.kind}">{self.formula(box.text)}</div>'
        self.longest_label = max(self.longest_label, len(box.inference.rule))
        above = "".join(self.box(inner) for inner in box.above)
        conclusion = (
            f'<span class="judgment" tabindex="0"{self._source(box.inference)}>'
            f"{self.formula(box.text)}</span>"
        )
        # The conclusion comes first for the keyboard and screen readers, and is drawn last.
        return (
            f'<div class="inference{" stuck" * box.inference.is_stuck}"{_path(box.inference)}>'
            f'<div class="conclusion">{_label(box.inference)}{conclusion}</div>'
            f'<div class="premises">{above}</div></div>'
        )

    def _source(self, inference: Inference) -> str:
        place = self._locate(inference.source) if self._locate and inference.source else None
        return f' data-source="{escape(place)}"' if place else ""


def _path(inference: Inference) -> str:
    path = inference.path
    return "" if path is None else f' data-path="{",".join(map(str, path))}"'


def _label(inference: Inference) -> str:
    rule, _, branch = inference.rule.partition("_")
    name = rule + (f"<sub>{branch}</sub>" if branch else "")
    if any(isinstance(item, Inference) for item in inference.above):
        label = "" if name else ' aria-label="Fold"'
        return f'<button class="rule" type="button" aria-expanded="true"{label}>{name}</button>'
    return f'<span class="rule">{name}</span>'
