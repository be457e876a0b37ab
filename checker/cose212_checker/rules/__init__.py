"""The rules, and the order in which they look at one program."""

from cose212_checker.finding import Finding, finding_of
from cose212_checker.options import Options
from cose212_checker.snippet import Snippet
from cose212_interpreter.outcome import Outcome


def check_snippet(snippet: Snippet, outcome: Outcome | None, options: Options) -> list[Finding]:
    """Everything to report of one program, in its own offsets. `outcome` is None before a run."""
    return [finding_of(error) for error in snippet.program.errors]
