"""Folding ranges: forms and comments that take several lines."""

from collections.abc import Iterator

from lsprotocol import types

from cose212_checker.snippet import Snippet
from cose212_parser.program import Program
from cose212_parser.tokens import CLOSING_BRACKETS
from cose212_parser.tree import App, Binding, Case, Fun, Group, If, ListOf, Match, Node, walk
from cose212_parser.type_tree import Enum, Record
from cose212_server.workspace.view import View


def folding_ranges(view: View, params: types.FoldingRangeParams) -> list[types.FoldingRange] | None:
    # An editor shows one fold for a line: the longest.
    by_line: dict[int, types.FoldingRange] = {}
    for snippet in view.document.snippets:
        for fold in _folds(view, snippet):
            if fold.start_line not in by_line or fold.end_line > by_line[fold.start_line].end_line:
                by_line[fold.start_line] = fold
    for fold in by_line.values():
        # Folds must nest, so a line that opens one cannot also end another.
        fold.end_line -= fold.end_line in by_line
    folds = [by_line[line] for line in sorted(by_line) if by_line[line].end_line > line]
    return folds if folds or view.document.file_type.host == "program" else None


def _folds(view: View, snippet: Snippet) -> Iterator[types.FoldingRange]:
    program, line_of = snippet.program, view.coordinates.lines.line_of
    forms = [(start, _end_of_content(program, node), None) for start, node in _forms(program)]
    comments = [(start, end, types.FoldingRangeKind.Comment) for start, end in _comments(program)]
    for start, end, kind in (*forms, *comments):
        if start < end and (span := snippet.placement.to_host(start, end)):
            first, last = line_of(span[0]), line_of(span[1] - 1)
            if first < last:
                yield types.FoldingRange(first, last, kind=kind)


def _forms(program: Program) -> Iterator[tuple[int, Node]]:
    """Where each starts, and the node that it ends with. The branches of an `if` fold apart."""
    for node in walk(program.root):
        if isinstance(node, Binding | Case | Match | Fun | Group | ListOf | Record | App):
            yield node.start, node
        elif isinstance(node, Enum):
            yield node.start, node.bindings[-1]
        elif isinstance(node, If):
            yield node.start, node.then
            word = program.tokens[program.token_after(node.then.end)]
            if word.kind == "else" and not isinstance(node.otherwise, If):
                yield word.start, node.otherwise


def _end_of_content(program: Program, node: Node) -> int:
    """Before the closing bracket, so that it stays in sight when it has its own line."""
    last = program.token_after(node.end) - 1
    if last > 0 and program.tokens[last].kind in CLOSING_BRACKETS:
        last -= 1
    return min(program.tokens[last].end, node.end)


def _comments(program: Program) -> list[tuple[int, int]]:
    """Each comment that starts its line, joined with those on the lines right below it."""
    runs: list[tuple[int, int]] = []
    line_of = program.lines.line_of
    for comment in program.comments:
        line, following = line_of(comment.start), program.token_after(comment.start)
        if following and line_of(program.tokens[following - 1].start) == line:
            continue
        if (
            runs
            and line <= line_of(runs[-1][1]) + 1
            and program.token_after(runs[-1][1]) == following
        ):
            runs[-1] = (runs[-1][0], comment.end)
        else:
            runs.append((comment.start, comment.end))
    return runs
