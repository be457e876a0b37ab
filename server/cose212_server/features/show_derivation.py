"""The derivation and the desugared form of a program, or of the selected expression."""

from cose212_checker.document import Document
from cose212_checker.snippet import Snippet
from cose212_interpreter.drawing.core_source import render_desugared
from cose212_interpreter.drawing.rendering import render_derivation
from cose212_interpreter.outcome import Limits
from cose212_interpreter.semantics.derivation import CannotDerive
from cose212_interpreter.semantics.desugaring import is_expression
from cose212_parser.tree import Expr, Fun, Node
from cose212_server.features.evaluate_selection import selected_path, selected_span
from cose212_server.protocol.encodings import Columns
from cose212_server.workers.messages import Derive, Desugar, Reply


def explain(
    question: Derive | Desugar,
    document: Document,
    snippet: Snippet,
    selection: tuple[int, int],
    limits: Limits,
) -> Reply:
    program = snippet.program
    focus = _focus(snippet, *selection)
    try:
        if isinstance(question, Desugar):
            return Reply(render_desugared(program, focus=focus))
        columns = Columns(document.text, question.encoding)

        def locate(node: Node) -> str | None:
            span = snippet.placement.to_host(node.start, node.end)
            return span and ",".join(str(part) for end in span for part in columns.place(end))

        return Reply(
            render_derivation(
                program,
                snippet.scoping,
                question.format,
                typing=question.typing,
                focus=focus,
                locate=locate,
                unfolded=question.unfolded,
                limits=limits,
            )
        )
    except CannotDerive as reason:
        return Reply(str(reason), is_error=True)


def _focus(snippet: Snippet, start: int, end: int) -> Expr | None:
    span = selected_span(snippet.program, start, end) if start < end else None
    for node in reversed(selected_path(snippet.program, span) if span else []):
        is_named = isinstance(node, Fun) and node.named
        if (
            isinstance(node, Expr)
            and is_expression(node, snippet.program.language)
            and not is_named
        ):
            return None if node is snippet.program.root else node
    return None
