"""One program's result under each way to evaluate it: scoping, laziness, or passing."""

from cose212_interpreter.outcome import Limits
from cose212_interpreter.printing import show
from cose212_interpreter.runtime.watched_run import Observation
from cose212_interpreter.values import UNSET, is_delayed
from cose212_parser.languages import LANGUAGES, Language, Mode
from cose212_parser.parsing import parse_program
from cose212_parser.program import Program

_WIDTH = 60


def compare_strategies(program: Program, limits: Limits) -> tuple[str, list[tuple[str, str]]]:
    """A sentence, and each strategy with its result. No strategies when they agree."""
    ways = _ways_to_run(program.language)
    if program.errors or not ways:
        return "", []
    results = {
        way: _result(parse_program(program.text, twin), scoping, limits)
        for way, twin, scoping in ways
        if twin
    }
    endings = {whole for _, whole in results.values()}
    if len(endings) == 1:
        return "", []
    # A strategy that was stopped may only be slower, so it proves no difference.
    if len(endings - {None}) > 1:
        summary = "The result depends on how the program is evaluated:"
    else:
        summary = "Not every way to evaluate the program ends as soon:"
    return summary, [(way, shown) for way, (shown, _) in results.items()]


def _ways_to_run(language: Language) -> list[tuple[str, Language | None, Mode]]:
    if language.offers_call_by_reference:
        return [("by value", language, "static"), ("by reference", language, "reference")]
    if not (language.lazy or language.offers_dynamic_scoping):
        return []
    # The same text may be a program of a twin language, which differs only in being lazy or not.
    twins = [each for each in LANGUAGES.values() if each.features == language.features]
    strict = next((each for each in twins if not each.lazy), None) if language.lazy else language
    lazy = next((each for each in twins if each.lazy), None)
    return [("static", strict, "static"), ("dynamic", strict, "dynamic"), ("lazy", lazy, "static")]


def _result(program: Program, scoping: Mode, limits: Limits) -> tuple[str, str | None]:
    """What to show, and what to compare: a result that is only delayed is no difference."""
    run = Observation(program, scoping, limits, [], in_detail=False)
    try:
        if run.failures:
            result = run.result_after(run.failures[0])
        else:
            result = run.force(run.result, limits.calls or 0)
        whole: str | None
        if result.value is not UNSET:
            text, whole = show(result.value, _WIDTH), show(result.value, 10_000)
        elif result.was_stopped or result.failure is None:
            text, whole = f"no result in {limits.calls:,} calls", None
        else:
            text = whole = f"error: {result.failure.kind}"
        return f"<expr>, forced: {text}" if is_delayed(run.result) else text, whole
    finally:
        run.close()
