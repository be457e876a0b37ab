"""A program, and where it stands in the file that holds it."""

from functools import cached_property

from cose212_checker.finding import Finding
from cose212_checker.inference.conflicts import Typing
from cose212_checker.scopes import Scopes
from cose212_checker.type_scopes import TypeScopes
from cose212_interpreter.compiler.effects import Effects
from cose212_interpreter.outcome import Outcome
from cose212_interpreter.semantics.typing import checker
from cose212_interpreter.semantics.typing.checking import check_types
from cose212_parser.languages import Mode
from cose212_parser.problems import Edit, Fix, Note
from cose212_parser.program import Program


class Placement:
    """Translates between a program's offsets and its file's. This one is for a whole file."""

    def to_host(self, start: int, end: int) -> tuple[int, int] | None:
        """None for text that the file does not have, such as a wrapper around a body."""
        return start, end

    def nearest(self, start: int, end: int) -> tuple[int, int]:
        """Like `to_host`, but a place in a wrapper counts as the nearer end of the body."""
        return start, end

    def from_host(self, offset: int) -> int | None:
        """None outside the program."""
        return offset

    def nearest_from_host(self, offset: int) -> int:
        """Like `from_host`, but a place in a margin counts as the start of its line, and one
        before or after the program as that end of it."""
        return offset

    def edit_to_host(self, edit: Edit) -> Edit | None:
        """With the new text escaped and indented as the file needs. None if it cannot be."""
        return edit

    def fix_to_host(self, fix: Fix) -> Fix | None:
        """All of its edits or none."""
        edits = [moved for edit in fix.edits if (moved := self.edit_to_host(edit))]
        return Fix(fix.title, fix.safe, edits) if len(edits) == len(fix.edits) else None

    def findings_to_host(self, findings: list[Finding]) -> list[Finding]:
        """A wrapper gets no hints."""
        return [
            self._finding_to_host(finding)
            for finding in findings
            if finding.severity != "hint" or self.to_host(finding.start, finding.end)
        ]

    def _finding_to_host(self, finding: Finding) -> Finding:
        start, end = self.nearest(finding.start, finding.end)
        fixes = [moved for fix in finding.fixes if (moved := self.fix_to_host(fix))]
        notes = [
            Note(*span, note.message)
            for note in finding.notes
            if (span := self.to_host(note.start, note.end))
        ]
        return finding._replace(start=start, end=end, fixes=fixes, notes=notes)


class Snippet:
    def __init__(self, program: Program, scoping: Mode, placement: Placement) -> None:
        self.program = program
        self.scoping: Mode = scoping
        self.placement = placement
        self.typing: Typing | None = None
        """Kept here by the first check that infers it."""
        self.has_work_put_off = False
        """Whether a check in a hurry left out some findings."""

    @cached_property
    def scopes(self) -> Scopes:
        return Scopes(self.program)

    @cached_property
    def type_scopes(self) -> TypeScopes:
        return TypeScopes(self.program)

    @cached_property
    def changeable_names(self) -> frozenset[str]:
        """Of the variables that may come to hold another value."""
        return Effects(self.program, self.scoping == "reference", frozenset()).changeable

    def with_program(self, program: Program) -> "Snippet":
        """Another program that is run in the same way, and stands in no file."""
        return Snippet(program, self.scoping, Placement())

    @cached_property
    def checked_types(self) -> checker.Typing | None:
        """None in a language without types."""
        return check_types(self.program) if self.program.language.typing else None

    def findings_in_host(self, findings: list[Finding], outcome: Outcome | None) -> list[Finding]:
        """The program's findings as its file shows them."""
        return self.placement.findings_to_host(findings)

    def spans_in_host(self) -> list[tuple[int, int]]:
        """All the text of the file that goes into the program."""
        return [self.placement.nearest(0, len(self.program.text))]

    def is_meant_as_written(self, outcome: Outcome | None) -> bool:
        """Whether the code around the program relies on it as it is, faults and all."""
        return False

    def is_only_a_test(self, outcome: Outcome | None) -> bool:
        """Whether it is there to test an interpreter, and nothing shows that it is wrong."""
        return False
