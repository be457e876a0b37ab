"""A reduction for LaTeX, with the rule's name over each arrow. The output is plain ASCII."""

from cose212_interpreter.drawing.as_latex import (
    SHRINK_TO_FIT,
    closing_latex,
    document,
    in_math,
    rule_label,
)
from cose212_interpreter.drawing.reduction.table import Line, Table
from cose212_parser.languages import Language

# An array cannot go on to the next page.
_LINES_OF_AN_ARRAY = 25
_CANDIDATES_FOR_WIDEST = 4


def as_latex(table: Table, *, standalone: bool = False) -> str:
    language, lines = table.program.language, []
    rows = [_row(line, language, number == 0) for number, line in enumerate(table.lines)]
    spacer = _spacer(table) if len(rows) > _LINES_OF_AN_ARRAY else ""
    for first in range(0, len(rows), _LINES_OF_AN_ARRAY):
        lines += [r"\begin{flushleft}", rf"{SHRINK_TO_FIT}{{$\begin{{array}}{{@{{}}clcl@{{}}}}"]
        lines += rows[first : first + _LINES_OF_AN_ARRAY]
        lines += [spacer] if spacer else []
        lines += [r"\end{array}$}", r"\end{flushleft}"]
    lines += closing_latex(table.definitions, {}, table.remarks, language)
    return document(table.title, "amsmath,amssymb,graphicx", lines, standalone=standalone)


def _spacer(table: Table) -> str:
    """An unseen row as wide as the longest, which gives all the arrays the same columns."""

    def phantom(texts: set[str]) -> str:
        longest = sorted(texts, key=lambda text: (-len(text), text))[:_CANDIDATES_FOR_WIDEST]
        rows = r"\\".join(in_math(text, table.program.language) for text in longest)
        return rf"\hphantom{{\begin{{array}}{{@{{}}l@{{}}}}{rows}\end{{array}}}}"

    if table.lines[0].stack is None:
        return ""
    tasks = phantom({f"⟨{line.in_hand}{line.after}" for line in table.lines})
    stacks = phantom({f"{line.stack}⟩" for line in table.lines})
    return rf"  & {tasks} & & {stacks} \\[-\normalbaselineskip]"


def _row(line: Line, language: Language, is_first: bool) -> str:
    arrow = "" if is_first else r"\rightarrow"
    if line.rule:
        arrow = rf"\xrightarrow{{\makebox[2.4em]{{\scriptsize {rule_label(line.rule)}}}}}"
    if line.stack is not None:
        parts = (f"⟨{line.in_hand}{line.after}", "||", f"{line.stack}⟩")
        state = " & ".join(in_math(part, language) for part in parts)
    else:
        before, redex, after = (
            in_math(part.strip(), language) for part in (line.before, line.in_hand, line.after)
        )
        state = rf"{before}\underline{{{redex}}}{after}" if line.source else redex
    return rf"  {arrow} & {state} \\"
