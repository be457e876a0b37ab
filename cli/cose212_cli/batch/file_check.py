"""Checking one file. This may happen in a worker, so it prints and writes nothing."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from cose212_checker.document import Document
from cose212_checker.finding import NOT_ENOUGH_MEMORY, Finding, first_hundred
from cose212_checker.fixing import Review, best_fix
from cose212_checker.options import Options
from cose212_checker.project.assignment import read_project
from cose212_checker.project.decoding import decode_what_is_readable
from cose212_checker.project.file_types import HOST_EXTENSIONS, file_type_of
from cose212_cli.command_line.program_argument import describe_unknown_language
from cose212_cli.files.text_file import STDIN, TextFile, UnreadableFile, read_file
from cose212_interpreter.limits.memory_cap import watching_the_cap
from cose212_parser.languages import language_of_path
from cose212_parser.limits import MAX_FILE_BYTES


class Task(NamedTuple):
    name: str
    is_named: bool
    language: str | None
    options: Options
    evaluate: bool
    fix: bool
    unsafe: bool
    shows_every_hint: bool = False
    """Even those about the programs of tests that hold."""


class Report(NamedTuple):
    name: str
    text: str
    """After any fixes. The findings point into it."""
    findings: list[Finding]
    """At most a hundred."""
    counts: Counter[str]
    """Of all findings: each severity, `fixed`, `fixable` and `fixable unsafely`. `files` is 1
    if the file holds a program. Of Scala tests: `test holds`, `test fails`, `test unknown`."""
    original: TextFile | None = None
    """The file as it was read, when fixes were asked for."""
    problem: str | None = None
    """Why the file could not be checked."""


def may_hold_programs(name: str) -> bool:
    return language_of_path(name) is not None or _is_host(name)


def _is_host(name: str) -> bool:
    return Path(name).suffix.lower() in HOST_EXTENSIONS


def unchecked(task: Task, problem: str | None = None) -> Report:
    return Report(task.name, "", [], Counter(), problem=problem)


def check_file(task: Task) -> Report:
    try:
        with watching_the_cap():
            return _check(task)
    except MemoryError:
        pass  # reported below, once the traceback has let go of the memory
    except Exception as error:  # a fault of ours must not cost the user the rest of the batch
        problem = f"{task.name}: not checked, because of a fault in lsp-check: {error!r:.200}"
        return unchecked(task, problem)
    return _refusal(task, NOT_ENOUGH_MEMORY)


def _check(task: Task) -> Report:
    try:
        file = read_file(task.name)
    except UnreadableFile as error:
        return _refusal(task, error.reason) if _matters(task, error.content) else unchecked(task)
    path = None if task.name == STDIN else Path(task.name)
    file_type = file_type_of(path, file.text, language=task.language)
    if file_type is None:
        problem = describe_unknown_language(task.name, file.text)
        return unchecked(task, None if _is_host(task.name) else problem)
    project = read_project(path) if path and file_type.host == "scala" else None
    document = Document(file.text, file_type, task.options, project)
    if not document.snippets and file_type.host != "uncovered":
        return unchecked(task)
    review = Review(document, evaluate=task.evaluate)
    fixed = review.mend(unsafe=task.unsafe) if task.fix else 0
    findings = review.findings if task.shows_every_hint else _worth_reading(review)
    report = _report(task, review.document.text, findings, review.fixable())
    for verdict, count in review.document.tally(review.outcomes).items():
        report.counts[f"test {verdict}"] = count
    report.counts["fixed"] = fixed
    report.counts["files"] = 1 if document.snippets else 0
    return report._replace(original=file) if task.fix else report


def _worth_reading(review: Review) -> list[Finding]:
    """Tests are full of odd programs on purpose. An editor marks those quietly, but here their
    hints would bury the rest."""
    document = review.document
    if document.file_type.host != "scala":
        return review.findings
    runs = zip(document.snippets, review.outcomes, strict=True)
    is_quiet = bytearray(len(document.text) + 1)
    # Where programs share text, the one that matters is marked last.
    for is_test, spans in sorted(
        ((snippet.is_only_a_test(outcome), snippet.spans_in_host()) for snippet, outcome in runs),
        reverse=True,
    ):
        for start, end in spans:
            is_quiet[start : end + 1] = bytes([is_test]) * (end + 1 - start)
    return [each for each in review.findings if each.severity != "hint" or not is_quiet[each.start]]


def _matters(task: Task, content: bytes) -> bool:
    """Whether an unreadable file is our business. Most Markdown and Scala files are not."""
    if not _is_host(task.name):
        return True
    file_type = file_type_of(Path(task.name), "", language=task.language)
    if file_type is None:
        return False
    if task.is_named or (file_type.host == "scala" and not content):
        return True
    text = decode_what_is_readable(content[:MAX_FILE_BYTES])
    return bool(Document(text, file_type, task.options).snippets)


def _refusal(task: Task, reason: str) -> Report:
    is_reported = "input-limit" in task.options.codes
    findings = [Finding("input-limit", "error", reason, 0, 0)] if is_reported else []
    return _report(task, "", findings, [])


def _report(task: Task, text: str, findings: list[Finding], fixable: list[Finding]) -> Report:
    counts = Counter[str](files=1)
    counts.update(finding.severity for finding in findings)
    for finding in fixable:
        if best_fix(finding, unsafe=task.unsafe):
            counts["fixable"] += 1
        elif best_fix(finding, unsafe=True):
            counts["fixable unsafely"] += 1
    return Report(task.name, text, first_hundred(findings)[0], counts)
