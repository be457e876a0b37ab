"""What the server and a worker send each other, as pickles."""

from typing import Literal, NamedTuple

from cose212_checker.document import FileType
from cose212_checker.finding import Finding
from cose212_checker.hosts.scala import Project
from cose212_checker.options import Options
from cose212_parser.problems import Fix

LENGTH_BYTES = 8
CANCEL = b"cancel"
"""In place of a job: give up the current one."""


class Source(NamedTuple):
    text: str
    file_type: FileType
    options: Options
    project: Project | None = None

    @property
    def is_long(self) -> bool:
        """Whether reading it takes long enough to keep other work waiting."""
        others = [text for _, text in self.project.others] if self.project else []
        return max(map(len, [self.text, *others])) > 30_000


class Analyse(NamedTuple):
    """Gives an `Analysis`."""


class Check(NamedTuple):
    """Gives `Findings`: those that need no run, with the ones that the server had no time for."""


class Prepare(NamedTuple):
    """Make the run that hovers read from, before one is asked for."""


class Hover(NamedTuple):
    """Gives a `HoverText`, or None."""

    offset: int
    as_markdown: bool
    on_result: bool = False
    """On the result of the program at the offset, whatever stands there."""


class Evaluate(NamedTuple):
    """Gives a `Reply`, as the questions below do. An empty span means its whole program."""

    start: int
    end: int


class Derive(NamedTuple):
    start: int
    end: int
    format: Literal["text", "html", "latex"] = "text"
    encoding: str = "utf-16"
    """Of the positions that a page sends back."""
    unfolded: tuple[tuple[int, ...], ...] = ()
    """The paths of the cuts that the reader has opened."""
    typing: bool = False


class Desugar(NamedTuple):
    start: int
    end: int


Question = Analyse | Check | Prepare | Hover | Evaluate | Derive | Desugar


class Job(NamedTuple):
    source: Source
    question: Question
    calls: int
    """For each program. It may be below the user's limit, to get a first answer soon."""


class Hint(NamedTuple):
    offset: int
    label: str
    subject: int | None
    """The offset whose hover tells more. None for the program's result."""


class Findings(NamedTuple):
    shown: list[Finding]
    total: int


class Analysis(NamedTuple):
    findings: tuple[list[Finding], int] | None
    """Those to show, and how many there are in all. None if the run changes none of them."""
    hints: list[Hint]
    values: list[dict[int, str]]
    """For each program, the values of its names, by the offset that binds them."""
    statements: list[Fix | None]
    """For each program, the fix that states its result."""
    is_endless: bool
    """Whether a run was stopped at the user's own limit."""


class HoverText(NamedTuple):
    text: str
    start: int
    end: int


class Reply(NamedTuple):
    text: str
    is_error: bool = False
    """Whether the question could not be answered."""
    whole: str | None = None
    """The text with its values in full, where `text` is cut to fit in a message."""
    has_failed: bool = False
    """Whether the answer is that an evaluation failed."""


OUT_OF_MEMORY = Reply("There is not enough memory for all the work on this file.", is_error=True)
ENDED_UNEXPECTEDLY = Reply("The run ended unexpectedly. The server's log may say why.", True)


class Answer(NamedTuple):
    content: Analysis | Findings | HoverText | Reply | None
    """Any question gives a `Reply` when the worker could not do the job."""
    is_final: bool = True
    """False when the user's full limit of calls might give more."""
    memory: int = 0
    """The bytes that the worker holds."""


def framed(body: bytes) -> bytes:
    """For a pipe: after its length."""
    return len(body).to_bytes(LENGTH_BYTES) + body
