"""A derivation as one self-contained page."""

from html import escape

from cose212_interpreter.drawing.figure import Figure, Inference
from cose212_interpreter.drawing.html_page import Locate, Markup, page, rule_name
from cose212_interpreter.drawing.layout import Box, Layout

DEFAULT_HTML_WIDTH = 110
_LONGEST_SHORT_LABEL = 5

_CONTROLS = """\
<button id="zoom-out" type="button" aria-label="Zoom out" title="Zoom out">−</button>
<button id="zoom-fit" type="button" title="Fit the tree to the window">Fit</button>
<button id="zoom-in" type="button" aria-label="Zoom in" title="Zoom in">+</button>
<button id="fold-all" type="button">Fold all</button>
<button id="unfold-all" type="button">Unfold all</button>"""
_GUIDE = """<span class="in-editor" hidden>Click a judgment to select its source.</span>
Click a rule's name to fold its premises. Keys: <kbd>Tab</kbd> and the arrows move,
<kbd>Space</kbd> folds, <kbd>+</kbd> and <kbd>-</kbd> zoom,
<kbd>Esc</kbd> closes a definition."""


def as_html(figure: Figure, width: int = DEFAULT_HTML_WIDTH, locate: Locate | None = None) -> str:
    """`locate` gives what a click on a judgment posts to the editor."""
    writer = _Writer(figure, locate)
    body = [writer.remark(remark) for remark in figure.remarks]
    for name, box in Layout(width).parts(figure.root):
        heading = f"<h2>{name}</h2>" if name else ""
        tree = f'<div class="tree">{writer.box(box)}</div>'
        body.append(f'<section class="part" id="{name or "root"}">{heading}{tree}</section>')
    body += writer.where(figure.definitions, figure.memories)
    kind = "long-labels" if writer.longest_label > _LONGEST_SHORT_LABEL else ""
    return page(figure.title, kind, _switch(figure) + _CONTROLS, body, _GUIDE, "page")


def _switch(figure: Figure) -> str:
    if figure.language.typing is None:
        return ""
    other = "evaluation" if figure.is_typing else "typing"
    attributes = f'id="show-{other}" type="button" class="in-editor" hidden'
    return f"<button {attributes}>Show {other}</button>\n"


class _Writer(Markup):
    def __init__(self, figure: Figure, locate: Locate | None) -> None:
        super().__init__(figure.language)
        self._locate = locate
        self.longest_label = 0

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
    name = rule_name(inference.rule)
    if any(isinstance(item, Inference) for item in inference.above):
        label = "" if name else ' aria-label="Fold"'
        return f'<button class="rule" type="button" aria-expanded="true"{label}>{name}</button>'
    return f'<span class="rule">{name}</span>'
