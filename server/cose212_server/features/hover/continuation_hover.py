"""The hover on a continuation: what it would do next."""

from cose212_interpreter.step_machine.contexts import context_of
from cose212_interpreter.values import Continuation
from cose212_server.features.hover.markup import Page
from cose212_server.features.inspection.inspector import Inspector, Report


def write_continuations(inspector: Inspector, page: Page, report: Report) -> None:
    values = [row.result.value for row in report.rows]
    found = [value for value in values if type(value) is Continuation]
    contexts = list(dict.fromkeys(context_of(each, inspector.program) for each in found))
    if contexts == ["□"]:
        page.say("The continuation is just `□`: a call of it ends the program with its argument.")
    elif contexts:
        subject = "one of these continuations" if contexts[1:] else "the continuation"
        page.say(f"A call of {subject} never returns. Its argument fills the `□`, and this runs:")
        page.code("\n".join(contexts))
