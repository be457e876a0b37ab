"""A few evaluations as a table: the names at the time, and the value."""

from collections.abc import Mapping, Sequence

from cose212_interpreter.printing import show
from cose212_interpreter.runtime.watched_run import Named
from cose212_interpreter.values import UNSET, Value
from cose212_parser.problems import excerpt
from cose212_server.features.hover.markup import Page
from cose212_server.features.inspection.inspector import Inspector, Report, Row

MOST_COLUMNS = 8

_MOST_EQUATIONS = 10
_CELL_WIDTH = 40
_CALLS_FOR_A_CELL = 20_000


class Tables:
    def __init__(self, inspector: Inspector, page: Page) -> None:
        self._inspector = inspector
        self._page = page

    def write(
        self, opening: str | None, report: Report, columns: Sequence[Named], heading: str = "value"
    ) -> None:
        """`opening` is a sentence without its full stop. `heading` is that of the last column."""
        page = self._page
        columns = [each for each in columns if any(each in row.names for row in report.rows)]
        shown, left_out = columns[:MOST_COLUMNS], len(columns) - MOST_COLUMNS
        header = [*(page.quote(excerpt(column.name)) for column in shown), heading]
        rows = [
            [*(self.cell(row.names.get(column, UNSET)) for column in shown), self._result(row)]
            for row in report.rows
        ]
        if opening:
            page.say(opening + (f". The first {len(rows)}:" if report.times > len(rows) else ":"))
        page.table(header, rows)
        if left_out > 0:
            page.say(f"There is no room for {left_out} more of its names.")

    def equations(self, values: Mapping[Named, Value]) -> str:
        """As in "`x` = `1`, `y` = `2`"."""
        shown = [
            f"{self._page.quote(excerpt(name.name))} = {self.cell(values[name])}"
            for name in list(values)[:_MOST_EQUATIONS]
        ]
        return ", ".join(shown + ["…"] * (len(values) > len(shown)))

    def cell(self, value: Value) -> str:
        if value is UNSET:
            return ""
        forced = self._inspector.run.force(value, _CALLS_FOR_A_CELL).value
        return self._page.quote(show(value if forced is UNSET else forced, _CELL_WIDTH))

    def _result(self, row: Row) -> str:
        value, failure, was_stopped, was_left = row.result
        if value is not UNSET:
            cell = self._page.quote(show(value, _CELL_WIDTH))
        elif was_stopped:
            cell = "did not finish"
        elif was_left:
            cell = "never returned"
        elif failure:
            cell = "exits" if failure.kind == "exit" else f"error: {failure.kind}"
        else:
            cell = "no value"
        if row.was_forced is None:
            return cell
        return f"{cell} ({'forced' if row.was_forced else 'never forced'})"
