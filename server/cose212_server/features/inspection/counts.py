"""How often something ran, in words that are true of the program's own run."""

from cose212_interpreter.printing import show
from cose212_interpreter.runtime.sightings import Probe
from cose212_interpreter.step_machine.watching import Visit, VisitCounts
from cose212_server.features.inspection.inspector import Inspector


def how_often(inspector: Inspector, probe: Probe) -> str:
    """A watched run goes on past a failure, and what it counts there is told apart."""
    run = inspector.run
    if inspector.program.errors:
        return f"{times(probe.count)} by the code that can run"
    if _is_ill_typed(inspector):
        return f"{times(probe.count)} in a run without the type check"
    failure = run.failures[0] if run.failures else None
    is_cut = run.result_after(failure).was_stopped
    own, late = probe.count - probe.count_past_failure, probe.count_past_failure
    ending = "the run was cut short" if is_cut else "the failure"
    if not late:
        return times(own) + f" before {ending}" * is_cut
    at_least = "" if run.is_complete else "at least "
    if not own:
        return f"{at_least}{times(late)}, but only after {ending}"
    return f"{times(own)} before {ending}, and {at_least}{times(late)} after it"


def _is_ill_typed(inspector: Inspector) -> bool:
    typing = inspector.snippet.checked_types
    return typing is not None and bool(typing.violations)


def times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"


def _unusual_returns(inspector: Inspector, counts: VisitCounts) -> list[str]:
    """With continuations, an evaluation need not return just once."""
    if not (counts.left or counts.repeated):
        return []
    so_far = "" if inspector.run.is_complete else " before the run was cut short"
    if counts.count > 1:
        kinds = [(counts.left, "never returned"), (counts.repeated, "returned more than once")]
        which = "the first" if counts.followed < counts.count else "these"
        said = " and ".join(f"{count:,} {words}" for count, words in kinds if count)
        return [f"Of {which} {counts.followed:,} evaluations, {said}{so_far}."]
    if counts.left:
        return [f"It never returned{so_far}: the run went on with another continuation."]
    visit = counts.sightings[0]
    assert isinstance(visit, Visit)
    values = [f"`{show(value, 40)}`" for value in visit.values]
    listed = ", ".join(values) + " and so on" * (visit.returns > len(values))
    how = f"{times(visit.returns)}{so_far}"
    return [f"It returned {how}, because a continuation came back into it: {listed}."]


def caveats(inspector: Inspector, probe: Probe, *, is_counted: bool) -> list[str]:
    """Where the run that was watched differs from the one that the specification describes."""
    sentences = _unusual_returns(inspector, probe) if isinstance(probe, VisitCounts) else []
    if is_counted and probe.count and inspector.program.language.lazy:
        sentences.append(
            "In this count a delayed value is remembered once it is forced."
            " The specification evaluates it again at each use."
        )
    if probe.count_past_failure and _is_ill_typed(inspector):
        sentences.append("The program itself has a type error, and is not run.")
    elif probe.count_past_failure and (line := inspector.line_of_failure()):
        sentences.append(
            f"The program itself gets no further than line {line}. This goes on past it."
        )
    return sentences
