"""A few evaluations as a table: the arguments at the time, and the value."""

from collections.abc import Sequence

from cose212_checker.scopes import Definition
from cose212_interpreter.printing import show
from cose212_interpreter.values import UNSET, Value
from cose212_parser.problems import excerpt
from cose212_parser.tree import PName
from cose212_server.worker.inspector import Inspector, Report, Row
from cose212_server.worker.page import Page

MOST_COLUMNS = 6

_CELL_WIDTH = 40
_CALLS_FOR_A_CELL = 20_000


class Tables:
    def __init__(self, inspector: Inspector, page: Page) -> None:
        self._inspector = inspector
        self._page = page

    def write(
        self, verb: str, report: Report, columns: Sequence[PName], name: Definition | None = None
    ) -> None:
        """With `name`, the values are that name's, and it heads their column."""
        page = self._page
        columns = [
            column
            for column in columns
            if any(column in row.names for row in report.rows)
            and not (name and name.node is column)
        ]
        header = [page.quote(excerpt(column.name)) for column in columns]
        header.append(page.quote(excerpt(name.name)) if name else "value")
        rows = [
            [*(self.cell(row.names.get(column, UNSET)) for column in columns), self._result(row)]
            for row in report.rows
        ]
        if report.times:
            times = "once" if report.times == 1 else f"{report.times:,} times"
            so_far = "" if self._inspector.run.is_complete else " before the run was cut short"
            first = f". The first {len(rows)}:" if report.times > len(rows) else ":"
            page.say(f"{verb} {times}{so_far}{first}")
        page.table(header, rows)

    def cell(self, value: Value) -> str:
        if value is UNSET:
            return ""
        forced = self._inspector.run.force(value, _CALLS_FOR_A_CELL).value
        return self._page.quote(show(value if forced is UNSET else forced, _CELL_WIDTH))

    def _result(self, row: Row) -> str:
        value, failure, was_stopped = row.result
        if value is not UNSET:
            cell = self._page.quote(show(value, _CELL_WIDTH))
        elif was_stopped:
            cell = "did not finish"
        elif failure:
            cell = f"error: {failure.kind}"
        else:
            cell = "no value"
        if row.was_forced is None:
            return cell
        return f"{cell} ({'forced' if row.was_forced else 'never forced'})"
