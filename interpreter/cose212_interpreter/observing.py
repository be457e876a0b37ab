"""The way in for hovers and inline results: a watched run, by the evaluator of the language."""

from collections.abc import Iterable
from typing import TypeAlias

from cose212_interpreter.outcome import Limits
from cose212_interpreter.runtime.watched_run import Observation
from cose212_interpreter.step_machine.observation import StepObservation
from cose212_parser.languages import Mode
from cose212_parser.program import Program
from cose212_parser.tree import Node

WatchedRun: TypeAlias = Observation | StepObservation


def observe(
    program: Program,
    scoping: Mode,
    limits: Limits,
    nodes: Iterable[Node],
    *,
    in_detail: bool,
    doubtful: frozenset[Node] = frozenset(),
) -> WatchedRun:
    if not program.language.has_big_steps:
        return StepObservation(program, limits, nodes, in_detail=in_detail, doubtful=doubtful)
    return Observation(program, scoping, limits, nodes, in_detail=in_detail, doubtful=doubtful)
