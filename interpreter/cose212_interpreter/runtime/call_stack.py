"""Reads the program's calls off Python's own stack, so that keeping track of them is free."""

import sys
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from types import FrameType, TracebackType

from cose212_interpreter.compiler.writer import Function
from cose212_interpreter.outcome import Call, ErrorKind
from cose212_interpreter.printing import show
from cose212_interpreter.values import FORCED, Cell, Value, is_delayed
from cose212_parser.languages import Form
from cose212_parser.problems import excerpt
from cose212_parser.program import Program
from cose212_parser.tree import Node, PName

_INNERMOST_CALLS = 4
_OUTERMOST_CALLS = 2
_ARGUMENT_WIDTH = 30
_SAMPLE = 200


class CallStack:
    def __init__(
        self,
        program: Program,
        namespace: Mapping[str, Value],
        functions: Mapping[str, Function],
        sites: Sequence[tuple[ErrorKind, Node]],
    ) -> None:
        self._program = program
        self._namespace = namespace
        self._functions = functions
        self._sites = sites
        self.sources: dict[str, list[str]] = {}
        """The generated lines, by the file name under which they were compiled."""
        self._slices = 0
        self._samples: deque[list[FrameType]] = deque(maxlen=2)

    def waiting_calls(self) -> tuple[list[Call], int]:
        """Some of the calls that have not returned, innermost first, and how many there are."""
        frames = self._calls_among(_frames_from(sys._getframe()))
        shown = list(islice(frames, _INNERMOST_CALLS))
        outermost = deque(enumerate(frames, start=len(shown) + 1), maxlen=_OUTERMOST_CALLS)
        depth = outermost[-1][0] if outermost else len(shown)
        shown += [frame for _, frame in outermost]
        return [self._describe(frame) for frame in shown], depth

    def sample(self) -> None:
        """Remember the stack at ever longer intervals, to learn later which calls never end."""
        self._slices += 1
        if self._slices.bit_count() == 1:
            frames = list(islice(_frames_from(sys._getframe(1)), _SAMPLE))
            self._samples.append(frames if len(frames) < _SAMPLE else [])

    def forget_samples(self) -> None:
        self._slices = 0
        self._samples.clear()

    def looping_function(self, traceback: TracebackType | None) -> Function | None:
        """The function to blame for a run that was stopped."""
        innermost: deque[FrameType] = deque(maxlen=_SAMPLE)
        while traceback:
            innermost.append(traceback.tb_frame)
            traceback = traceback.tb_next
        frames = list(self._calls_among(innermost))
        functions = [self._functions[frame.f_code.co_name] for frame in frames]
        if not functions:
            return None
        if len(innermost) == _SAMPLE:
            return Counter(functions).most_common(1)[0][0]
        # The innermost call that was waiting long ago is the loop, or it started the loop.
        old = set(self._samples[0]) if self._samples else set()
        lasting = sum(frame in old for frame in frames)
        if lasting == len(frames):
            return functions[-1]
        started = functions[lasting]
        if lasting and functions[lasting - 1].loops and not started.jumps:
            return functions[lasting - 1]
        return started

    def _calls_among(self, frames: Iterable[FrameType]) -> Iterator[FrameType]:
        for frame in frames:
            if frame.f_globals is self._namespace and frame.f_code.co_name in self._functions:
                yield frame

    def _describe(self, frame: FrameType) -> Call:
        function = self._functions[frame.f_code.co_name]
        language = self._program.language
        name = function.label.name if function.label else None
        text = name or f"({excerpt(self._program.source(function.node), _ARGUMENT_WIDTH)})"
        for parameter, variable in zip(function.parameters, function.arguments, strict=True):
            if isinstance(parameter, PName) and parameter.namespace == "type":
                text += "[…]"
                continue
            value = frame.f_locals[variable]
            if type(value) is Cell and language.has(Form.ASSIGNMENT):
                value = value.content
            if is_delayed(value) and value[0] is FORCED:
                value = value[1]
            argument = show(value, _ARGUMENT_WIDTH)
            if type(value) is list and language.has(Form.ARGUMENT_LIST):
                argument = argument[1:].removesuffix(")")
            elif argument[0] == "-" and language.has(Form.JUXTAPOSITION):
                argument = f"({argument})"
            text = language.syntax.call.format(text, argument)
        line = self._calling_line(frame)
        _, is_marked, site = line.rpartition("#")
        is_direct = not function.loops and "JUMP" not in line
        return Call(self._sites[int(site)][1] if is_marked else function.node, text, is_direct)

    def _calling_line(self, frame: FrameType) -> str:
        for caller in _frames_from(frame.f_back):
            if caller.f_globals is self._namespace:
                return self.sources[caller.f_code.co_filename][caller.f_lineno - 1]
        return ""


def _frames_from(frame: FrameType | None) -> Iterator[FrameType]:
    """Outward, as far as the program's top level."""
    while frame:
        yield frame
        if frame.f_code.co_name == "<module>":
            return
        frame = frame.f_back
