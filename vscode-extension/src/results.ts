/** What Run and Evaluate Selection give, in the Output view, where it stays and can be copied. */

import * as vscode from "vscode";
import { fileName, type Place } from "./place";
import type { Server } from "./server";

export class ResultView implements vscode.Disposable {
  private channel: vscode.OutputChannel | undefined;
  /** Counts the runs, so that a slow one does not write over a later one. */
  private round = 0;

  constructor(private readonly server: Server) {}

  async show(command: "run" | "evaluateSelection", place: Place): Promise<void> {
    const round = ++this.round;
    const channel = (this.channel ??= vscode.window.createOutputChannel("COSE212 Result"));
    const name = fileName(place.document);
    const subject = command === "run" ? name : `the selection in ${name}`;
    channel.replace(`Running ${subject}…\n`);
    channel.show(true);
    const answer = await this.server.answer(command, place, { quiet: true });
    if (round !== this.round) return;
    const text = "text" in answer ? answer.text : answer.error;
    // The Output view draws "Error:" in red.
    const outcome = "error" in answer || answer.failed ? `Error: ${text}` : text;
    channel.replace(`Result of ${subject}\n${outcome}\n`);
  }

  dispose(): void {
    this.channel?.dispose();
  }
}
