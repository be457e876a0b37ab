"""Asks a worker's session directly, for tests that try too many programs for the wire."""

from cose212_checker.document import FileType
from cose212_checker.options import Options
from cose212_server.features.session import Session
from cose212_server.workers import messages

CALLS = 2000


class Asked:
    def __init__(self, text, language, scoping="static", host="program", passing=None):
        self.text = text
        options = Options(call_limit=CALLS, scoping=scoping, passing=passing)
        self._source = messages.Source(text, FileType(host, language), options)
        self._session = Session(lambda: False)
        self.hints = self._ask(messages.Analyse()).hints
        self.labels = [hint.label for hint in self.hints]

    def _ask(self, question):
        return self._session.answer(messages.Job(self._source, question, CALLS)).content

    def hover(self, place):
        """At an offset, or at the start of some text or the `‸` in it."""
        if isinstance(place, str):
            place = self.text.index(place.replace("‸", "")) + max(place.find("‸"), 0)
        return self._ask(messages.Hover(place, as_markdown=True)).text

    def hover_if_any(self, offset):
        return self._ask(messages.Hover(offset, as_markdown=True))

    def evaluate(self, selected):
        start = self.text.index(selected)
        return self._ask(messages.Evaluate(start, start + len(selected))).text


def table(text):
    rows = [line.strip("|").split("|") for line in text.splitlines() if line.startswith("|")]
    return [[cell.strip(" `") for cell in row] for row in rows if "---" not in row[0]]
