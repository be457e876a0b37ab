"""The rules, and the order in which they look at one program."""

from cose212_checker.finding import Finding, finding_of
from cose212_checker.options import Options
from cose212_checker.snippet import Snippet
from cose212_interpreter.outcome import Outcome
from cose212_parser.problems import Problem


def check_snippet(snippet: Snippet, outcome: Outcome | None, options: Options) -> list[Finding]:
    """Everything to report of one program, in its own offsets. `outcome` is None before a run."""
    program, scopes = snippet.program, snippet.scopes
    problems = list(program.errors)
    for name in scopes.free:
        is_unsure = snippet.scoping == "dynamic" and name in scopes.function_of
        if not is_unsure and name.name not in program.unsure_names:
            message = f"`{name.name}` is not bound here."
            problems.append(Problem("free-identifier", message, name.start, name.end))
    failure = outcome.failure if outcome else None
    if failure and failure.kind not in ("free identifier", "parse error"):
        code, node = failure.kind.replace(" ", "-"), failure.node
        problems.append(Problem(code, f"{failure.kind}: {failure.detail}", node.start, node.end))
    return [finding_of(problem) for problem in problems]
