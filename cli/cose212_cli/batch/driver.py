"""One run of `lsp-check`: check each file, save its fixes, and print what was found."""

import argparse
import os
import sys
from collections import Counter
from collections.abc import Generator, Sequence
from contextlib import closing

from cose212_checker.project.file_types import HOST_EXTENSIONS
from cose212_cli.batch.file_check import Report, Task, check_file
from cose212_cli.files.text_file import STDIN, print_diff, print_like, rewrite_file
from cose212_cli.output.code_frame import describe_omitted
from cose212_cli.output.formats import FORMATS
from cose212_cli.output.summary import summary
from cose212_cli.terminal import console
from cose212_cli.terminal.console import CommandError, Style
from cose212_cli.terminal.interrupts import ending_at_once
from cose212_cli.terminal.progress_bar import Progress
from cose212_parser.languages import LANGUAGES
from cose212_parser.positions import LineIndex

NAME = "lsp-check"

# Starting a worker costs about as much as checking this many small files.
_FILES_WORTH_A_WORKER = 25
# Each run may take a gigabyte.
_MOST_WORKERS_UNASKED = 8


class Batch:
    def __init__(self, tasks: Sequence[Task], arguments: argparse.Namespace) -> None:
        self._tasks = tasks
        self._arguments = arguments
        # Standard output holds one thing only: the findings, a diff, or the fixed program.
        prints_text = arguments.diff or (arguments.fix and arguments.paths == [STDIN])
        self._stream = sys.stderr if prints_text else sys.stdout
        self._style = Style(self._stream)
        self._format = FORMATS[arguments.output_format](self._style)
        if self._format.is_always_utf8:
            console.use_utf8(self._stream)
        self._progress = Progress(len(tasks))
        self._counts = Counter[str]()
        self._has_problems = False
        self._is_unheard = False

    def run(self) -> int:
        reports = _reports(self._tasks, self._arguments.jobs)
        try:
            with ending_at_once(self._progress.erase), closing(reports):
                for task, report in zip(self._tasks, reports, strict=True):
                    self._take(task, report)
                    self._progress.advance()
                    if self._is_unheard and self._status() and not self._arguments.fix:
                        break
        finally:
            self._progress.erase()
        self._conclude()
        return self._status()

    def complain(self, problem: str) -> None:
        self._has_problems = True
        self._progress.erase()
        console.complain(NAME, problem)

    def _take(self, task: Task, report: Report) -> None:
        try:
            self._deliver_fixes(report)
        except CommandError as error:
            self.complain(str(error))
            report = check_file(task._replace(fix=False))  # what the file still has
        if report.problem:
            self.complain(report.problem)
        self._counts.update(report.counts)
        if report.findings and not self._arguments.diff:
            self._print_findings(report)

    def _deliver_fixes(self, report: Report) -> None:
        file = report.original
        if file is None:
            return
        if self._arguments.diff:
            if report.text != file.text:
                self._progress.erase()
                print_diff(file, report.text)
        elif file.name == STDIN:
            print_like(file, report.text)
        elif report.text != file.text:
            rewrite_file(file, report.text)

    def _print_findings(self, report: Report) -> None:
        lines = LineIndex(report.text)
        pieces = [self._format.finding(report.name, lines, each) for each in report.findings]
        self._print("".join(pieces))
        total = report.counts["error"] + report.counts["warning"] + report.counts["hint"]
        if total > len(report.findings):
            remark = describe_omitted(report.name, len(report.findings), total)
            if self._format.is_for_people:
                self._print(remark + "\n")
            else:
                self._progress.erase()
                print(remark, file=sys.stderr)

    def _conclude(self) -> None:
        is_diff, unsafe = self._arguments.diff, self._arguments.unsafe_fixes
        if not is_diff:
            self._print(self._format.ending())
        if self._counts["files"]:
            if is_diff or self._format.is_for_people:
                self._print(summary(self._counts, self._style, is_diff=is_diff, unsafe=unsafe))
        elif not self._has_problems:
            ours = ", ".join(end for language in LANGUAGES.values() for end in language.extensions)
            hosts = ", ".join(HOST_EXTENSIONS)
            message = f"found no file to check: no {ours}, and no program in {hosts}."
            console.complain(NAME, message, kind="warning")

    def _print(self, text: str) -> None:
        """A reader that leaves, such as `head`, changes neither the fixes nor the exit status."""
        if not text:
            return
        self._progress.erase()
        try:
            print(text, end="", file=self._stream, flush=True)
        except OSError as error:
            if not console.is_closed_pipe(error):
                raise
            console.discard_output(self._stream)
            self._is_unheard = True

    def _status(self) -> int:
        if self._has_problems:
            return console.COULD_NOT
        fails = (
            self._counts["error"]
            or (self._arguments.strict and self._counts["warning"])
            or (self._arguments.diff and self._counts["fixed"])
        )
        return console.FOUND_ERRORS if fails else console.FINE


def _reports(tasks: Sequence[Task], jobs: int | None) -> Generator[Report, None, None]:
    if jobs is None:
        cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
        jobs = min(cores, _MOST_WORKERS_UNASKED, len(tasks) // _FILES_WORTH_A_WORKER)
    jobs = min(jobs, len(tasks))
    if jobs <= 1:
        return (check_file(task) for task in tasks)
    # Slow to load, and most runs need no second process.
    from cose212_cli.batch.process_pool import check_in_workers

    return check_in_workers(tasks, jobs)
