"""A derivation as one self-contained page."""

from base64 import b64encode
from collections.abc import Callable
from hashlib import sha256
from html import escape
from typing import TypeAlias

from cose212_interpreter.derivation.figure import Figure, Inference, Remark
from cose212_interpreter.derivation.formulas import words
from cose212_interpreter.derivation.layout import Box, Layout
from cose212_interpreter.derivation.page_script import SCRIPT
from cose212_interpreter.derivation.page_style import STYLE
from cose212_parser.tree import Node

DEFAULT_HTML_WIDTH = 110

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
<button id="fold-all" type="button">Fold all</button>
<button id="unfold-all" type="button">Unfold all</button>
</header>
<main class="{language}">
{body}
</main>
<footer><span id="editor-help" hidden>Click a judgment to select its source.</span>
Click a rule's name to fold its premises. Keys: <kbd>Tab</kbd> and the arrows move,
<kbd>Space</kbd> folds, <kbd>Esc</kbd> closes a definition.</footer>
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
            body.append(f'<li id="{name}">{writer.formula(f"{name} = {meaning}")}</li>')
        body.append("</ul></section>")
    policy = (
        f"default-src 'none'; style-src '{_digest(STYLE)}'; script-src '{_digest(SCRIPT)}'; "
        "base-uri 'none'; form-action 'none'"
    )
    return _PAGE.format(
        policy=policy,
        title=figure.title,
        style=STYLE,
        language=figure.language.id,
        body="\n".join(body),
        script=SCRIPT,
    )


def _digest(text: str) -> str:
    return "sha256-" + b64encode(sha256(text.encode()).digest()).decode()


class _Writer:
    def __init__(self, figure: Figure, locate: Locate | None) -> None:
        self._language = figure.language
        self._locate = locate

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

    def remark(self, remark: Remark) -> str:
        pieces = escape(remark.words).split("`")
        text = "".join(f"<code>{p}</code>" if index % 2 else p for index, p in enumerate(pieces))
        if remark.formula:
            text += f' <span class="formula">{self.formula(remark.formula)}</span>'
        return f'<p class="remark{" failed" * remark.is_failure}">{text}</p>'

    def box(self, box: Box) -> str:
        if box.inference is None:
            return f'<div class="{box.kind}">{self.formula(box.text)}</div>'
        above = "".join(self.box(inner) for inner in box.above)
        conclusion = (
            f'<span class="judgment" tabindex="0"{self._source(box.inference)}>'
            f"{self.formula(box.text)}</span>"
        )
        # The conclusion comes first for the keyboard and screen readers, and is drawn last.
        return (
            f'<div class="inference{" stuck" * box.inference.is_stuck}">'
            f'<div class="conclusion">{_label(box.inference)}{conclusion}</div>'
            f'<div class="premises">{above}</div></div>'
        )

    def _source(self, inference: Inference) -> str:
        place = self._locate(inference.source) if self._locate and inference.source else None
        return f' data-source="{escape(place)}"' if place else ""


def _label(inference: Inference) -> str:
    rule, _, branch = inference.rule.partition("_")
    name = rule + (f"<sub>{branch}</sub>" if branch else "")
    if any(isinstance(item, Inference) for item in inference.above):
        return f'<button class="rule" type="button" aria-expanded="true">{name}</button>'
    return f'<span class="rule">{name}</span>'
