"""The hover on a box or a variable: its address, its other names, and what it held when."""

from cose212_interpreter.printing import show
from cose212_interpreter.runtime.memory import Write
from cose212_interpreter.runtime.sightings import Sighting
from cose212_interpreter.runtime.watched_run import Observation
from cose212_interpreter.values import UNSET, Cell, Snapshot, Value
from cose212_parser.effect_tree import Assign, GetBox, SetBox
from cose212_parser.languages import Form
from cose212_parser.problems import excerpt
from cose212_parser.tree import Binding, Name, Node, PName
from cose212_server.features.hover.markup import Page
from cose212_server.features.inspection.counts import times
from cose212_server.features.inspection.inspector import Inspector

_WIDTH = 40
_MOST_NAMES = 8


def holder_of(node: Node) -> Node:
    """The part of an expression that stands for the cell which it is about."""
    if isinstance(node, GetBox | SetBox):
        return node.box
    return node.target if isinstance(node, Assign) else node


def write_cell(inspector: Inspector, page: Page, node: Node) -> None:
    if not inspector.has_memory:
        return
    inspector.watch([node, holder_of(node)])
    if isinstance(run := inspector.run, Observation):
        _CellHover(inspector, run, page, node).write()


class _CellHover:
    def __init__(self, inspector: Inspector, run: Observation, page: Page, node: Node) -> None:
        self._program = inspector.program
        self._scopes = inspector.snippet.scopes
        self._run = run
        self._page = page
        self._node = node
        self._is_variable = self._program.language.has(Form.ASSIGNMENT)
        holder = holder_of(node)
        is_sure = holder not in inspector.doubtful
        definition = self._scopes.definition_of(holder) if is_sure else None
        self._binder = definition.node if definition else None

    def write(self) -> None:
        sightings, cells = self._run.probe(self._node).sightings, self._cells()
        if not cells or type(cell := cells[0]) is not Cell:
            return
        moment = _moment_of(sightings[0])
        self._page.say(self._describe(cell, moment, is_first=len(sightings) > 1))
        others = dict.fromkeys(each for each in cells if type(each) is Cell and each is not cell)
        if addresses := [_address(each) for each in others if each.record.address is not None]:
            self._page.say(f"The next evaluations have {', '.join(addresses)}.")
        self._write_names(cell, moment)
        self._write_history(cell, moment)

    def _cells(self) -> list[Value]:
        run, binder = self._run, self._binder
        if not self._is_variable:
            return [each.value for each in run.probe(holder_of(self._node)).sightings]
        sightings = run.probe(self._node).sightings
        return [run.bound_at(each, [binder]).get(binder) for each in sightings] if binder else []

    def _describe(self, cell: Cell, moment: int, is_first: bool) -> str:
        holder = holder_of(self._node)
        subject = "the box"
        if self._is_variable and isinstance(holder, Name | PName):
            subject = self._page.quote(excerpt(holder.name))
        elif holder is not self._node:  # the value above may be another box
            subject += f" {self._page.quote(excerpt(self._program.source(holder), _WIDTH))}"
        opening = f"The first time, {subject}" if is_first else subject[0].upper() + subject[1:]
        place = f"is at address {_address(cell)}"
        if cell.record.address is None:
            place = "has an address that an error above leaves open"
        content = self._run.memory.content(cell, moment)
        if content is UNSET:
            return f"{opening} {place}. Code with an error may have changed what it holds."
        when = "after this" if isinstance(self._node, Assign | SetBox) else "at this moment"
        return f"{opening} {place}, and holds {self._value(content)} {when}."

    def _write_names(self, cell: Cell, moment: int) -> None:
        names = [
            f"{self._page.quote(excerpt(name.name))}"
            f" (line {self._program.line_number(name.start)}{', later' * (since > moment)})"
            for name, since in self._run.names_of(cell).items()
            if name is not self._binder
        ]
        if names:
            listed = ", ".join(names[:_MOST_NAMES] + ["…"] * (len(names) > _MOST_NAMES))
            self._page.say(f"{'Other names' if self._binder else 'Names'} for it: {listed}.")

    def _write_history(self, cell: Cell, moment: int) -> None:
        page, run, record = self._page, self._run, cell.record
        is_whole = not run.failures and not self._program.errors
        if record.writes == 1:
            page.say(*["It never changes."] * is_whole)
            return
        writes: list[Write] = record.first_writes
        left_out = record.writes - len(writes)
        current = sum(write.moment <= moment for write in writes) - 1
        is_current_shown = (current < len(writes) - 1 or not left_out) and (
            run.memory.content(cell, moment) is not UNSET
        )
        rows = [
            [
                str(self._program.line_number(write.node.start)),
                self._writer(write.node),
                self._value(write.value) + " ← here" * (is_current_shown and index == current),
            ]
            for index, write in enumerate(writes)
        ]
        page.say("Its history:" if is_whole else "Its history, in the code that could run:")
        page.table(["line", "by", "holds"], rows)
        if left_out:
            last = self._value(cell.content)
            page.say(f"Then it is written {times(left_out)} more, the last time with {last}.")

    def _writer(self, node: Node) -> str:
        if isinstance(node, PName) and (definition := self._scopes.definition_of(node)):
            if not isinstance(definition.owner, Binding):
                return "the call"
            node = definition.owner
        return self._page.quote(excerpt(self._program.source(node), _WIDTH))

    def _value(self, value: Value) -> str:
        if type(value) is Cell:
            value = Snapshot(value.record.address, UNSET)
        return self._page.quote(show(value, _WIDTH))


def _moment_of(sighting: Sighting) -> int:
    return sighting.began if sighting.value is UNSET else sighting.ended


def _address(cell: Cell) -> str:
    return f"`a{cell.record.address}`"
