import pytest

from cose212_checker.document import Document, FileType
from cose212_checker.options import Options
from cose212_parser.problems import apply_edits


class Checked:
    """A file and its findings."""

    def __init__(self, text, host, language=None, *, evaluate=True, project=None, **options):
        options = Options(**{"call_limit": 20_000, **options})
        self.text = text
        self.document = Document(text, FileType(host, language), options, project)
        self.outcomes = self.document.run() if evaluate else None
        self.findings = self.document.findings(self.outcomes)

    @property
    def programs(self):
        return [snippet.program.text for snippet in self.document.snippets]

    @property
    def problems(self):
        """The code and the marked text of each error and warning."""
        return self._marked("error", "warning")

    @property
    def hints(self):
        return self._marked("hint")

    def _marked(self, *severities):
        chosen = [finding for finding in self.findings if finding.severity in severities]
        return [(finding.code, self.text[finding.start : finding.end]) for finding in chosen]

    def only(self, code):
        (finding,) = [finding for finding in self.findings if finding.code == code]
        return finding

    def fixed(self, code):
        return apply_edits(self.text, self.only(code).fixes[0].edits)


@pytest.fixture
def checked():
    return Checked


@pytest.fixture
def scala():
    return lambda text, language="fae", **options: Checked(text, "scala", language, **options)


@pytest.fixture
def markdown():
    return lambda text, **options: Checked(text, "markdown", **options)


@pytest.fixture
def program():
    return lambda text, language="rfae", **options: Checked(text, "program", language, **options)
