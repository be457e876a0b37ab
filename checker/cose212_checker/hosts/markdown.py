"""The programs in the fences of a Markdown page."""

import re
from functools import cache
from typing import TYPE_CHECKING

from cose212_checker.hosts.embedding import Embedding, Piece, Style
from cose212_checker.options import Options
from cose212_checker.snippet import Snippet
from cose212_parser.headers import read_header, uncovered_language
from cose212_parser.languages import LANGUAGES, Language
from cose212_parser.parsing import parse_program
from cose212_parser.positions import LineIndex
from cose212_parser.problems import Edit

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.rules_block import StateBlock
    from markdown_it.token import Token

_LABELS_THAT_NEED_A_HEADER = ("", "text", "pl")
_LABELS = LANGUAGES | {
    extension[1:]: language for language in LANGUAGES.values() for extension in language.extensions
}
_LABEL = re.compile(r"[\w.+#/-]*")
_ADMONITION = re.compile(r'(?:!!!|\?\?\?\+?)[ \t]*+[\w"]|===[!+]*+[ \t]++"')
"""What opens a note, a folded note or a tab in MkDocs."""
_ATTRIBUTE = re.compile(r"""(?:[^\s,;{}"']|"[^"]*+"|'[^']*+')++""")
_INCLUDE = re.compile(r"\{\{\s*+#include\s")
"""mdBook puts a file in its place, so the page does not hold the program."""
_LANGUAGE_ID = re.compile(rf"\b(?:{'|'.join(_LABELS)})\b", re.IGNORECASE)


def may_hold_programs(text: str) -> bool:
    """A quick look that spares most pages the import of a Markdown parser."""
    return ("```" in text or "~~~" in text) and _LANGUAGE_ID.search(text) is not None


def read_markdown(text: str, options: Options) -> list[Snippet]:
    lines = LineIndex(text)
    snippets = []
    for token in _block_parser().parse(text.removeprefix("\ufeff")):
        if token.type == "fence" and token.map and (language := _language_of(token)):
            fence = _Fence(lines, token.map[0], token)
            scoping = options.mode_of(fence.text, language)
            program = parse_program(fence.text, language, fence.line_at)
            snippets.append(Snippet(program, scoping, fence))
    return snippets


@cache
def _block_parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    parser = MarkdownIt("commonmark", {"maxNesting": 100}).disable(["inline", "text_join"])
    parser.block.ruler.push("tired_quote", _ends_quote_when_tired, {"alt": ["blockquote"]})
    parser.block.ruler.before("fence", "admonition", _admonition, {"alt": ["paragraph"]})
    return parser


def _admonition(state: "StateBlock", start: int, end: int, is_probe: bool) -> bool:
    """Its content is indented by four spaces, which CommonMark would take for plain code."""
    first = state.bMarks[start] + state.tShift[start]
    if state.is_code_block(start) or not _ADMONITION.match(state.src, first, state.eMarks[start]):
        return False
    if not is_probe:
        outer_indent, state.blkIndent = state.blkIndent, state.sCount[start] + 4
        state.push("admonition_open", "div", 1)
        state.line = start + 1
        state.md.block.tokenize(state, start + 1, end)
        state.push("admonition_close", "div", -1)
        state.blkIndent = outer_indent
    return True


def _ends_quote_when_tired(state: "StateBlock", _start: int, _end: int, is_probe: bool) -> bool:
    """For each quote, markdown-it looks at all lines up to a blank one, in case they continue it
    without a `>`. That is quadratic on a page with no blank lines, so it gets a budget."""
    if not is_probe:
        return False
    looks: int = state.env.get("looks", 0)
    state.env["looks"] = looks + 1
    return looks > 10_000 + 2 * len(state.bMarks)


def _language_of(fence: "Token") -> Language | None:
    """As in a file, a header wins over the label."""
    info = fence.info.strip().lower()
    attributes = _ATTRIBUTE.findall(info)
    if "ignore" in attributes or ".ignore" in attributes or not fence.content.strip():
        return None
    if _INCLUDE.search(fence.content) or uncovered_language(fence.content):
        return None
    label = _LABEL.findall(info)[0]
    if info.startswith("{"):  # as in Pandoc and MkDocs, the first class is the language
        label = next((each[1:] for each in attributes if each.startswith(".")), "")
    if label in _LABELS or label in _LABELS_THAT_NEED_A_HEADER:
        return read_header(fence.content)[0] or _LABELS.get(label)
    return None


class _Fence(Embedding):
    """Each line of the program is the end of a line of the page. Before it stands a margin:
    the `>` of quotes and the indentation of list items."""

    def __init__(self, lines: LineIndex, opening_line: int, fence: "Token") -> None:
        self._lines = lines
        self._margin = _margin_under(lines.line_text(opening_line).partition(fence.markup)[0])
        newline = lines.text[lines.line_end(opening_line) : lines.starts[opening_line + 1]]
        style = Style(lines.starts[opening_line], newline + self._margin, (fence.markup,))
        contents = fence.content.removesuffix("\n").split("\n")
        pieces = []
        for line, content in enumerate(contents, opening_line + 1):
            kept = _length_in_page(content, lines.line_text(line))
            start = lines.line_end(line) - kept
            is_last = line == opening_line + len(contents)
            end = lines.line_end(line) if is_last else lines.starts[line + 1]
            if kept < len(content):
                pieces.append(Piece(content[: len(content) - kept], start, start, style))
            pieces.append(Piece(lines.text[start:end], start, end, style))
        super().__init__(pieces)

    def line_at(self, offset: int) -> int:
        return self._lines.line_of(self.nearest(offset, offset)[0]) + 1

    def edit_to_host(self, edit: Edit) -> Edit | None:
        moved = super().edit_to_host(edit)
        if moved is None or self.text[edit.start - 1 : edit.start] not in "\r\n":
            return moved
        # A blank line may do without its margin, but not once something is written on it.
        line_start = self._lines.starts[self._lines.line_of(moved.start)]
        if len(self._lines.text[line_start : moved.start].expandtabs(4)) < len(self._margin):
            return Edit(line_start, moved.end, self._margin + moved.text)
        return moved


def _margin_under(opening: str) -> str:
    """What lines need in order to stay in the quotes and list items that `opening` enters."""
    spaced = re.sub(r">(?! )", "> ", opening.removeprefix("\ufeff").expandtabs(4))
    return re.sub(r"[^>]", " ", spaced)


def _length_in_page(content: str, line: str) -> int:
    """Where the margin ends inside a tab, the rest of the tab became spaces that the page lacks."""
    code = len(content.lstrip(" "))
    before_code = line[: len(line) - code]
    return code + min(len(content) - code, len(before_code) - len(before_code.rstrip(" ")))
