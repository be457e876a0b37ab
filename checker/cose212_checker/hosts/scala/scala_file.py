"""The programs in the strings of a Scala assignment, and what its tests expect of them."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from cose212_checker.finding import URGENCY, Finding
from cose212_checker.hosts.embedding import Piece
from cose212_checker.hosts.scala import Project
from cose212_checker.hosts.scala.answers import (
    BODY_NAME,
    BodySnippet,
    BodyTestSnippet,
    in_usual_wrapper,
)
from cose212_checker.hosts.scala.assembly import Assembly, Mention
from cose212_checker.hosts.scala.expressions import Definition
from cose212_checker.hosts.scala.outline import ENTRY_POINTS, Call, Outline
from cose212_checker.hosts.scala.strings import text_of
from cose212_checker.hosts.scala.tested_programs import ScalaSnippet, Test, name_of_file
from cose212_checker.hosts.scala.values import String, Values
from cose212_checker.rules.expectation_mismatch import Result, Verdict
from cose212_checker.snippet import Snippet
from cose212_checker.suppression import unsilenced
from cose212_interpreter.outcome import Outcome
from cose212_parser.headers import uncovered_language
from cose212_parser.languages import Language, Mode
from cose212_parser.problems import quote
from cose212_parser.program import Program
from cose212_parser.tokens import Comment
from cose212_parser.tokens import Token as ProgramToken
from cose212_parser.tree import Hole

_UNWRITTEN = "???"
_TOKENS_OF_LATER_ARGUMENTS = 30

_Way = tuple[Language, Mode]

# While one file is typed in, the others stay as they are.
_outline_of_other = lru_cache(maxsize=32)(Outline)


class ScalaFile:
    def __init__(self, text: str, language: Language, project: Project) -> None:
        self._language = language
        self._own = own = Outline(project.own_name, text)
        outlines = [own, *(_outline_of_other(*other) for other in project.others)]
        self._lines = {outline.name: outline.lines for outline in outlines}
        self._values = Values(each for outline in outlines for each in outline.definitions)
        self._snippets: dict[tuple[int, str, _Way], ScalaSnippet] = {}
        self._tested_answers: set[Definition] = set()
        self._lent: set[int] = set()
        """The literals of this file that are in programs of other files."""
        for outline in outlines:
            for call in outline.calls:
                if call.entry in ("Expr", *language.helpers):
                    other, scoping = ENTRY_POINTS[call.entry]
                    self._read_call(outline, call, (other or language, scoping))
        if language.has("let"):  # as the usual wrapper needs
            self._read_untested_bodies()
        self.snippets = sorted(self._snippets.values(), key=lambda s: s.placement.nearest(0, 0))
        for snippet in self.snippets:
            snippet.has_unseen_tests |= not self._lent.isdisjoint(snippet.literals)
        self.code = _as_program(own, language)
        """The Scala code itself, as far as comments that silence a code need it."""

    def merge(self, findings: Sequence[Sequence[Finding]]) -> list[Finding]:
        """Of each snippet's findings. A string that is in several programs, or is run in several
        ways, has most of its findings several times. A name is unused only if it is in all."""
        programs = Counter(origin for snippet in self.snippets for origin in snippet.literals)
        origins = sorted(programs)
        found = [finding for own in findings for finding in own]
        unused = Counter(finding.start for finding in found if finding.code == "unused-binding")
        kept: dict[tuple[str, int, int, str], Finding] = {}
        for finding in sorted(found, key=lambda each: URGENCY[each.severity]):
            if finding.code == "unused-binding":
                literal = origins[bisect_right(origins, finding.start) - 1]
                if unused[finding.start] < programs[literal] or literal in self._lent:
                    continue
            test = finding.message if finding.code == "expectation-mismatch" else ""
            kept.setdefault((finding.code, finding.start, finding.end, test), finding)
        return unsilenced(self.code, kept.values())

    def tally(self, outcomes: Sequence[Outcome | None]) -> Counter[Verdict]:
        """Of the tests that are written in this file."""
        verdicts = Counter(
            snippet.verdict(test, outcome)
            for snippet, outcome in zip(self.snippets, outcomes, strict=True)
            for test in snippet.tests
            if test.file == self._own.name
        )
        verdicts["unknown"] += max(self._own.test_count - verdicts.total(), 0)
        return verdicts

    def marks(self, snippet: Snippet, outcome: Outcome | None) -> list[tuple[int, bool]]:
        """Where each of a program's tests in this file ends, and whether it holds."""
        assert isinstance(snippet, ScalaSnippet)
        return [
            (self._end_of_call(test.written.end), snippet.verdict(test, outcome) == "holds")
            for test in snippet.tests
            if test.file == self._own.name
        ]

    def _end_of_call(self, argument_end: int) -> int:
        depth = 1
        first = self.code.token_after(argument_end)
        for token in self.code.tokens[first : first + _TOKENS_OF_LATER_ARGUMENTS]:
            depth += (token.kind == "(") - (token.kind == ")")
            if depth == 0:
                return token.end
        return argument_end

    def _read_call(self, outline: Outline, call: Call, way: _Way) -> None:
        string = self._values.string(call.program)
        if string is None or not self._is_program(string.pieces, may_be_blank=True):
            return
        here = self._own.name
        test = self._test_of(outline, call)
        answer = _answer_in(string, outline.name) if test else None
        if answer and not self._is_program(self._pieces_of(answer)):
            return
        if answer and answer.file == here:
            snippet = self._body(answer, string.pieces, way, call if outline is self._own else None)
        elif outline is self._own:
            snippet = self._program(call, string, way, answer)
        else:
            self._lent.update(p.style.origin for p in string.pieces if p.style.file == here)
            return
        if test:
            snippet.tests.append(test)
        if test is None or test.written.names:
            snippet.add_use(call.demand)

    def _is_program(self, pieces: Sequence[Piece], *, may_be_blank: bool = False) -> bool:
        text = text_of(pieces).strip()
        return (may_be_blank or text != "") and text != _UNWRITTEN and not uncovered_language(text)

    def _pieces_of(self, definition: Definition) -> Sequence[Piece]:
        is_plain = not definition.parameters
        string = self._values.string(definition.value) if definition.value and is_plain else None
        return string.pieces if string else ()

    def _test_of(self, outline: Outline, call: Call) -> Test | None:
        if call.expectation is None:
            return None
        word, _, _, value, names = call.expectation
        string = self._values.string(value) if value else String((), ())
        if string is None or (text := text_of(string.pieces)) == _UNWRITTEN:
            return None
        subject = quote(outline.lines.text[call.program.start : call.program.end], 60)
        place = f"line {outline.lines.line_of(word.start) + 1}"
        if outline is not self._own:
            place += f" of {name_of_file(outline.name)}"
        expected = Result(word.text == "testExc", names[1] if names else text)
        label = f"{subject} on {place}"
        return Test(expected, call.expectation, string.pieces, outline.name, label)

    def _program(
        self, call: Call, string: String, way: _Way, answer: Definition | None
    ) -> ScalaSnippet:
        """A named string is one snippet for each way in which it is run."""
        origin = self._values.origin(call.program, self._own.name)
        key = (origin.start, text_of(string.pieces), way)
        if key not in self._snippets:
            assembly = Assembly(string.pieces, self._own.name, self._lines)
            if answer:
                tested = BodyTestSnippet(assembly, *way, Mention(origin.start, origin.end))
                tested.answer = f"{quote(answer.name)} of {name_of_file(answer.file)}"
                self._snippets[key] = tested
            else:
                placement = assembly.within(origin.start, origin.end)
                self._snippets[key] = ScalaSnippet(assembly, *way, placement)
        return self._snippets[key]

    def _body(
        self, answer: Definition, pieces: Sequence[Piece], way: _Way, call: Call | None = None
    ) -> ScalaSnippet:
        assert answer.value
        origin = self._values.origin(answer.value, self._own.name)
        key = (origin.start, text_of(pieces), way)
        if key not in self._snippets:
            assembly = Assembly(pieces, self._own.name, self._lines)
            self._snippets[key] = body = BodySnippet(assembly, *way, (origin.start, origin.end))
            if answer in self._tested_answers:
                # Hovers and inline results show the first test's run.
                place = call.program if call else origin._replace(start=origin.end)
                body.placement = Mention(place.start, place.end)
            self._tested_answers.add(answer)
        return self._snippets[key]

    def _read_untested_bodies(self) -> None:
        for definition in self._own.definitions:
            is_untested = definition.name == BODY_NAME and definition not in self._tested_answers
            if is_untested and self._is_program(pieces := self._pieces_of(definition)):
                self._body(definition, in_usual_wrapper(pieces), (self._language, "static"))


def _answer_in(string: String, file_of_test: str) -> Definition | None:
    """The part of a tested program that is the student's work: a string of `src/main/`."""
    answers = [each for each in string.named if each.name == BODY_NAME]
    if not file_of_test.startswith("main/"):
        answers += [each for each in string.named if each.file.startswith("main/")]
    return next(iter(answers), None)


def _as_program(outline: Outline, language: Language) -> Program:
    lines = outline.lines
    return Program(
        lines.text,
        language,
        root=Hole(0, len(lines.text)),
        # With each token at its end, the lines of a long string count as the line that closes it.
        tokens=[ProgramToken(t.kind, "", max(t.start, t.end - 1), t.end) for t in outline.tokens],
        comments=[Comment(each.text, each.start, each.end) for each in outline.comments],
        errors=[],
        unsure_names=frozenset(),
        lines=lines,
        line_number=lambda offset: lines.line_of(offset) + 1,
    )
