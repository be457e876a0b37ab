"""Answers each job, and keeps the last file's tree and runs for the next one."""

from collections.abc import Callable

from cose212_checker.document import Document
from cose212_checker.finding import first_hundred
from cose212_checker.rules.type_advice import typing_of
from cose212_checker.snippet import Snippet
from cose212_interpreter.outcome import Limits, Outcome
from cose212_interpreter.running import evaluate
from cose212_parser.problems import shorten
from cose212_server.features.evaluate_selection import evaluate_selection
from cose212_server.features.hover.value_hover import hover
from cose212_server.features.inline_results.labels import InlineRun, merge_hints, strategy_of
from cose212_server.features.inspection.inspector import Inspector
from cose212_server.workers import messages
from cose212_server.workers.messages import Analysis, Answer, HoverText, Job, Reply, Source

_MOST_PRINTED = 2000


class Session:
    def __init__(self, is_cancelled: Callable[[], bool]) -> None:
        self._is_cancelled = is_cancelled
        self._source: Source | None = None
        self._document: Document
        self._calls_made: dict[Snippet, int] = {}
        self._outcomes: list[Outcome | None] = []
        """Of the last analysis. Without them, a check may not run the fixes that it tries."""
        self._inspector: Inspector | None = None

    def answer(self, job: Job) -> Answer:
        if job.source != self._source:
            self.forget()
            self._document = Document(*job.source)
            self._source = job.source
        limits = Limits(job.calls, is_cancelled=self._is_cancelled)
        answer = self._dispatch(job.question, limits)
        return answer._replace(is_final=True) if self._is_full(limits) else answer

    def forget(self) -> None:
        self._drop_inspector()
        self._calls_made.clear()
        self._outcomes = []
        if self._source is not None:
            self._source = None
            del self._document

    def _is_full(self, limits: Limits) -> bool:
        return limits.calls == self._document.options.call_limit

    def _dispatch(self, question: messages.Question, limits: Limits) -> Answer:
        document = self._document
        if isinstance(question, messages.Analyse):
            return self._analyse(limits)
        if isinstance(question, messages.Check):
            return Answer(messages.Findings(*first_hundred(document.findings(self._outcomes))))
        if isinstance(question, messages.Prepare):
            if len(document.snippets) == 1:
                self._inspector_for(document.snippets[0], limits).prepare()
                typing_of(document.snippets[0])
            return Answer(None)
        if isinstance(question, messages.Hover):
            return self._hover(question, limits)
        snippet = document.snippet_in(question.start, question.end)
        if snippet is None:
            return Answer(Reply("There is no program here.", is_error=True))
        start = snippet.placement.nearest_from_host(question.start)
        end = snippet.placement.nearest_from_host(question.end)
        if isinstance(question, messages.Evaluate):
            if start == end:
                return _run(snippet, limits)
            return evaluate_selection(self._inspector_for(snippet, limits), start, end)
        # The drawing code is heavy, and most sessions never need it.
        from cose212_server.features.show_derivation import explain

        return Answer(explain(question, document, snippet, (start, end), limits))

    def _analyse(self, limits: Limits) -> Answer:
        document = self._document
        runs = [InlineRun(snippet, limits, self._is_full(limits)) for snippet in document.snippets]
        self._calls_made = {run.snippet: run.calls for run in runs}
        is_complete = all(run.is_complete for run in runs)
        outcomes = self._outcomes = [run.outcome for run in runs]
        is_news = document.could_change_findings(outcomes)
        analysis = Analysis(
            first_hundred(document.findings(outcomes)) if is_news else None,
            hints=merge_hints(document, runs),
            values=[run.values for run in runs],
            statements=[document.result_statement(run.snippet, run.outcome) for run in runs],
            is_endless=self._is_full(limits) and not is_complete,
        )
        return Answer(analysis, is_complete)

    def _hover(self, question: messages.Hover, limits: Limits) -> Answer:
        located = self._document.snippet_at(question.offset)
        if located is None:
            return Answer(None)
        snippet, offset = located
        inspector = self._inspector_for(snippet, limits)
        inspector.is_final = True
        found = hover(inspector, None if question.on_result else offset, question.as_markdown)
        if found is None:
            return Answer(None)
        span = snippet.placement.nearest(found.start, found.end)
        text = found.text
        places = [each.placement.from_host(question.offset) for each in self._document.snippets]
        if sum(place is not None for place in places) > 1:
            text += (
                f"\n\nThe tests run this in several ways. This is the {strategy_of(snippet)} one."
            )
        return Answer(HoverText(text, *span), inspector.is_final)

    def _inspector_for(self, snippet: Snippet, limits: Limits) -> Inspector:
        kept = self._inspector
        if kept and kept.snippet is snippet and kept.limits == limits:
            return kept
        self._drop_inspector()
        self._inspector = Inspector(snippet, limits, self._calls_made.get(snippet))
        return self._inspector

    def _drop_inspector(self) -> None:
        if self._inspector:
            self._inspector.close()
            self._inspector = None


def _run(snippet: Snippet, limits: Limits) -> Answer:
    outcome = evaluate(snippet.program, snippet.scoping, limits)
    whole = outcome.result or outcome.message or ""
    reply = Reply(shorten(whole, _MOST_PRINTED), whole=whole, has_failed=outcome.value is None)
    return Answer(reply, is_final=outcome.error != "evaluation limit")
