"""A derivation for LaTeX, with the package `ebproof`. The output is plain ASCII."""

import re
from collections.abc import Iterator, Mapping

from cose212_interpreter.drawing.as_text import in_ascii
from cose212_interpreter.drawing.figure import Figure, Remark
from cose212_interpreter.drawing.formulas import WordKind, words
from cose212_interpreter.drawing.layout import Box, Layout
from cose212_interpreter.drawing.notation import SUBSCRIPTS, Cell
from cose212_parser.languages import Language

DEFAULT_LATEX_WIDTH = 110
# TeX cannot measure a box of more than about six metres.
_MAX_WIDTH = 1000
_LONGEST_UNBROKEN = 20

_FRAGMENT = "% {title}. It needs \\usepackage{{{packages}}}.\n{body}"
_DOCUMENT = r"""\documentclass{{article}}
\usepackage[margin=2cm]{{geometry}}
\usepackage{{{packages}}}
\pagestyle{{empty}}
\begin{{document}}
\section*{{{title}}}
{body}\end{{document}}
"""
SHRINK_TO_FIT = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"

_CELLS_IN_A_LINE = 48
"""In characters."""
_FROM_SUBSCRIPTS = str.maketrans(SUBSCRIPTS, "0123456789")
_SYMBOLS = {
    "⊢": r"\vdash ",
    "⇒": r"\Rightarrow ",
    "⇓": r"\Downarrow ",
    "↦": r"\mapsto ",
    "→": r"\rightarrow ",
    "λ": r"\lambda ",
    "⟨": r"\langle ",
    "⟩": r"\rangle ",
    "∅": r"\emptyset ",
    "∈": r"\in ",
    "∉": r"\notin ",
    "≠": r"\neq ",
    "σ": r"\sigma ",
    "κ": r"\kappa ",
    "□": r"\square ",
    "■": r"\blacksquare ",
    "||": r"\mathrel{|\!|}",
    "Λ": r"\Lambda ",
    "Γ": r"\Gamma ",
    "ψ": r"\psi ",
    "τ": r"\tau ",
    "α": r"\alpha ",
    "𝕏": r"\mathbf{X}",
    "∀": r"\forall ",
    "⊤": r"\top ",
    "⊥": r"\bot ",
    "≤": r"\leq ",
    "≡": r"\equiv ",
    "≢": r"\not\equiv ",
    "<:": r"\mathrel{<:}",
    "</:": r"\mathrel{\not<:}",
    "=>": r"\Rightarrow ",
    "•": r"\bullet ",
    "′": "'",
    "−": "{-}",
    "xⱼ": "x_j",
    "πⱼ": r"\pi_j",
    "…": r"\ldots ",
    "⋮": r"\vdots ",
    "|": r"\mid ",
    "%": r"\mathbin{\%}",
    "/": r"\mathbin{/}",
    "::": r"\mathbin{::}",
    "{": r"\{",
    "}": r"\}",
}
_IN_PROSE = {
    "_": r"\_",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "--": "-{}-",
    "%": r"\%",
    "#": r"\#",
    "{": r"\{",
    "}": r"\}",
}


def as_latex(figure: Figure, width: int = DEFAULT_LATEX_WIDTH, *, standalone: bool = False) -> str:
    language, lines = figure.language, []
    for name, box in Layout(min(width, _MAX_WIDTH)).parts(figure.root):
        label = f"${in_math(name, language)}$:\\quad" if name else ""
        lines += [r"\begin{center}", f"{SHRINK_TO_FIT}{{{label}%", r"\begin{prooftree}"]
        lines += _proof(box, language, "  ")
        lines += [r"\end{prooftree}}", r"\end{center}"]
    lines += closing_latex(figure.definitions, figure.memories, figure.remarks, language)
    return document(figure.title, "ebproof,graphicx", lines, standalone=standalone)


def document(title: str, packages: str, lines: list[str], *, standalone: bool) -> str:
    body = "".join(f"{line}\n" for line in lines)
    return (_DOCUMENT if standalone else _FRAGMENT).format(
        title=title, packages=packages, body=body
    )


def closing_latex(
    definitions: dict[str, str],
    memories: Mapping[str, list[Cell]],
    remarks: list[Remark],
    language: Language,
) -> list[str]:
    lines = []
    if definitions or remarks:
        lines.append(r"\begin{flushleft}")
        lead = "where"
        for name, meaning in definitions.items():
            formula = in_math(f"{name} = {meaning}", language, breakable=True)
            if name in memories:
                formula = f"{in_math(name, language)} = {_cells(memories[name], language)}"
            lines.append(rf"\hangindent=6em\makebox[3.2em][l]{{{lead}}}${formula}$\par")
            lead = ""
        for remark in remarks:
            formula = in_math(remark.formula, language, breakable=True)
            formula = formula and f" ${formula}$"
            lines.append(rf"\medskip {_prose(remark.words)}{formula}\par")
        lines.append(r"\end{flushleft}")
    return lines


def rule_label(name: str) -> str:
    rule, _, branch = name.partition("_")
    label = rf"\textsf{{{rule}}}".replace("τ", r"$\tau$")
    if branch:
        label += rf"$_\mathsf{{{''.join(_SYMBOLS.get(each, each) for each in branch)}}}$"
    return label


def _proof(box: Box, language: Language, indent: str) -> Iterator[str]:
    formula = in_math(box.text, language)
    if box.kind == "stack":
        rows = r"\\ ".join(f"{{{in_math(inner.text, language)}}}" for inner in box.above)
        formula = rf"\begin{{array}}[b]{{@{{}}c@{{}}}}{rows}\end{{array}}"
    if box.inference is None:
        yield rf"{indent}\hypo{{{formula}}}"
        return
    for inner in box.above:
        yield from _proof(inner, language, indent + "  ")
    rule = box.inference.rule
    option = rf"[left label={{\small {rule_label(rule)}}}]" if rule else ""
    yield rf"{indent}\infer{option}{len(box.above)}{{{formula}}}"


def _cells(cells: list[Cell], language: Language) -> str:
    """A memory as a row of cells under their addresses. A long one goes on below."""
    rows: list[list[Cell]] = [[]]
    for cell in cells:
        if sum(max(map(len, each)) + 3 for each in [*rows[-1], cell]) > _CELLS_IN_A_LINE:
            rows.append([])
        rows[-1].append(cell)
    arrays = []
    for row in rows:
        addresses = [
            rf"\multicolumn{{1}}{{c}}{{{in_math(cell.address, language)}}}" for cell in row
        ]
        contents = [in_math(cell.content, language) for cell in row]
        arrays.append(
            rf"\begin{{array}}[b]{{|{'c|' * len(row)}}}{' & '.join(addresses)}\\ \hline "
            rf"{' & '.join(contents)}\\ \hline\end{{array}}"
        )
    return "\\allowbreak\n".join(
        rf"\raisebox{{-0.3ex}}{{${array}$}}\rule[-2ex]{{0pt}}{{0pt}}" for array in arrays
    )


def in_math(formula: str, language: Language, *, breakable: bool = False) -> str:
    """Math mode spaces the operators. A space that sets two words apart has to be asked for."""
    found = list(words(formula, language))
    set_in_type = []
    for index, (kind, word) in enumerate(found):
        if kind == "space":
            before, after = found[index - 1], found[index + 1]
            is_needed = _is_edge(before, ")]⟩") and _is_edge(after, "([⟨λ{")
            is_needed = is_needed or before[1] in ",;" or "keyword" in (before[0], after[0])
            # `true ⇒` needs none, but `then -1` does.
            is_needed = is_needed and not {before[1], after[1]} & set("⊢⇒⇓↦→|∉=<+*/%:≠≡≢")
            is_needed = is_needed and not {before[1], after[1]} & {
                "::",
                "||",
                "==",
                "<:",
                "</:",
                "=>",
            }
            set_in_type.append((r"\ " if is_needed else " ") + r"\allowbreak " * breakable)
        elif word == "-":
            set_in_type.append("{-}")
        else:
            step = _LONGEST_UNBROKEN
            chunks = [_word(kind, word[at : at + step]) for at in range(0, len(word), step)]
            set_in_type.append("\\allowbreak\n".join(chunks))
    return re.sub(" +", " ", "".join(set_in_type))


def _is_edge(word: tuple[WordKind, str], brackets: str) -> bool:
    return word[0] != "symbol" or word[1] in brackets


def _word(kind: WordKind, word: str) -> str:
    escaped = word.replace("_", r"\_")
    match kind:
        case "abbreviation" | "indexed" if word[1:]:
            letter = r"\mathcal{D}" if word[0] == "D" else _SYMBOLS.get(word[0], word[0]).strip()
            return f"{letter}_{{{word[1:].translate(_FROM_SUBSCRIPTS)}}}"
        case "keyword":
            return rf"\texttt{{{word}}}"
        case "function":
            return rf"\mathrm{{{word}}}"
        case "failure":
            return rf"\mathbf{{{word}}}"
        case "name":
            return word if len(word) == 1 and word != "_" else rf"\mathit{{{escaped}}}"
    return _SYMBOLS.get(word, word)


def _prose(text: str) -> str:
    escaped = re.sub("|".join(_IN_PROSE), lambda special: _IN_PROSE[special[0]], in_ascii(text))
    return re.sub("`(.*?)`", r"\\texttt{\1}", escaped)
