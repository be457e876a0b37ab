/** What Run and Evaluate Selection give, in the Output view, where it stays and can be copied. */

import * as vscode from "vscode";
import { fileName, type Place } from "./place";
import type { Server } from "./server";

export class ResultView implements vscode.Disposable {
  private channel: vscode.OutputChannel | undefined;
  /** Counts the runs, so that a slow one's result does not come under a later one's heading. */
  private round = 0;

  constructor(private readonly server: Server) {}

  async show(command: "run" | "evaluateSelection", place: Place): Promise<void> {
    const round = ++this.round;
    const channel = (this.channel ??= vscode.window.createOutputChannel("COSE212 Results", "log"));
    const name = fileName(place.document);
    const subject = command === "run" ? name : `the selection in ${name}`;
    channel.appendLine(`\n> Result of ${subject}`);
    channel.show(true);
    const answer = await this.server.answer(command, place, { quiet: true });
    if (round !== this.round) return;
    const text = "text" in answer ? answer.text : answer.error;
    // The language "log" has "Error:" as an error.
    const outcome = "error" in answer || answer.failed ? `Error: ${text}` : text;
    channel.appendLine(outcome);
  }

  dispose(): void {
    this.channel?.dispose();
  }
}
