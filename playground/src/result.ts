/** Under the editor: the program's result, and its findings in words that a room can read. */

import { editor, MarkerSeverity, Range } from "monaco-editor/editor";
import type { TextAnswer } from "../../vscode-extension/src/answers";
import { create, element, prose } from "./dom";
import type { ProgramEditor } from "./editor";
import { Follower } from "./follower";
import type { Server } from "./server";

const MOST_FINDINGS = 50;
const LONGEST_RESULT = 20_000;

function showResult(answer: TextAnswer): void {
  const text = "text" in answer ? answer.text : answer.error;
  const shown = text.length > LONGEST_RESULT ? `${text.slice(0, LONGEST_RESULT)} …` : text;
  const kind = "error" in answer ? "none" : answer.failed ? "failure" : "value";
  // A failure is the course's words for the error, and then our explanation.
  const parts = kind === "failure" ? /^(.*?)[:.] (.*)$/s.exec(shown) : null;
  element("result").className = kind;
  element("result").replaceChildren(...prose(parts?.[1] ?? shown));
  element("reason").replaceChildren(...prose(parts?.[2] ?? ""));
  hideRepetition();
}

/** In place of a result, where the last one says nothing of this program. */
export function showNoResult(reason: string): void {
  showResult({ error: reason });
}

function hideRepetition(): void {
  const reason = element("reason");
  reason.hidden = element("findings").textContent.includes(reason.textContent);
}

function showFindings(program: ProgramEditor): void {
  const markers = editor
    .getModelMarkers({ resource: program.model.uri })
    .filter(({ severity }) => severity > MarkerSeverity.Hint)
    .sort((a, b) => b.severity - a.severity || Range.compareRangesUsingStarts(a, b));
  const items = markers.slice(0, MOST_FINDINGS).map((marker) => {
    const onclick = () => {
      program.select(Range.lift(marker).collapseToStart());
      program.view.focus();
      program.view.trigger("findings", "editor.action.quickFix", undefined);
    };
    const severity = MarkerSeverity[marker.severity];
    const button = create(
      "button",
      { type: "button", title: "Go there, and show the fixes", onclick },
      create(
        "b",
        { className: severity.toLowerCase() },
        `${severity}, line ${marker.startLineNumber}`,
      ),
      create("span", {}, ...prose(marker.message)),
    );
    return create("li", {}, button);
  });
  const more = markers.length - items.length;
  element("findings").replaceChildren(
    ...items,
    ...(more ? [create("li", {}, `${more} more`)] : []),
  );
  hideRepetition();
}

export function followResult(program: ProgramEditor, server: Server): Follower {
  editor.onDidChangeMarkers(() => showFindings(program));
  const ask = () => (server.isReady ? server.answer("run", { quiet: true }) : undefined);
  return new Follower(element("outcome"), ask, showResult);
}
