"""Reserved words that serve as names."""

from cose212_parser.languages import CORE, Form, Language, names_of
from cose212_parser.problems import Edit, Fix, Problem
from cose212_parser.program import Program
from cose212_parser.tokens import Token, fresh_name
from cose212_parser.tree import Bool, Expr, Fun, Let, Node, PName, Rec, bindings_of, walk


def misused_keywords(program: Program, root: Expr, uses: dict[str, list[Token]]) -> list[Problem]:
    """One finding for each word, at its first use, with a fix that renames them all."""
    taken = {token.text for token in program.tokens} if uses else set()
    problems = []
    for word, tokens in uses.items():
        spans = {(token.start, token.end) for token in tokens}
        if word in ("true", "false"):
            spans |= _literals_in_scope(program, root, word)
        # Not `true_` or `if_`: the course's parser splits a keyword off the front of a name.
        renamed = fresh_name("my" + word.capitalize(), taken)
        edits = [Edit(start, end, renamed) for start, end in sorted(spans)]
        fix = Fix(f"Rename to `{renamed}`", False, edits)
        message = _message(word, program.language)
        problems.append(Problem("keyword-as-name", message, *min(spans), [fix]))
    return problems


def _message(word: str, language: Language) -> str:
    message = f"`{word}` is a reserved word of {language.name}, so it cannot be a name."
    if word in ("for", "yield"):
        return message + " It is reserved although no form uses it."
    others = [
        other
        for other in CORE
        if other.has(Form.NAME) and other.syntax is language.syntax and not other.has(word)
    ]
    return message + (f" It is an ordinary name in {names_of(others)}." if others else "")


def _literals_in_scope(program: Program, root: Expr, word: str) -> set[tuple[int, int]]:
    """After `val true = t => f => t;`, each `true` means that function, though it parses."""
    found, scope_end = set(), 0
    scope_end_by_body: dict[Node, int] = {}
    for node in walk(root):
        scope_end = max(scope_end, scope_end_by_body.get(node, 0))
        if isinstance(node, Let | Rec | Fun) and word in _names_bound_by(node):
            scope_end_by_body[node.body] = node.end
        elif isinstance(node, Bool) and node.end <= scope_end and program.source(node) == word:
            found.add((node.start, node.end))
    return found


def _names_bound_by(node: Let | Rec | Fun) -> list[str]:
    if isinstance(node, Fun):
        patterns = node.parameters
    else:
        patterns = [binding.pattern for binding in bindings_of(node)]
    return [pattern.name for pattern in patterns if isinstance(pattern, PName)]
