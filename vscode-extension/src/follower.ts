/** Asks the server about one place again whenever its answer may have changed. */

import * as vscode from "vscode";
import { PAUSE_MS, type TextAnswer } from "./answers";
import type { Place } from "./place";
import type { Server } from "./server";
import { afterChange, type Span } from "./span";

export class Follower implements vscode.Disposable {
  document: vscode.TextDocument;
  private span: Span | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** Counts the reasons to ask again, so that an answer to an earlier question is dropped. */
  private round = 0;
  private readonly listeners: vscode.Disposable[];

  constructor(
    server: Server,
    { document, range }: Place,
    private readonly ask: (place: Place) => Promise<TextAnswer>,
    private readonly show: (answer: TextAnswer) => void,
  ) {
    this.document = document;
    this.span = range && {
      start: document.offsetAt(range.start),
      end: document.offsetAt(range.end),
    };
    this.listeners = [
      vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
      vscode.workspace.onDidOpenTextDocument((opened) => this.reopened(opened)),
      server.onDidChange(() => this.refreshSoon()),
    ];
    void this.refresh();
  }

  /** Where the place is now. */
  get place(): Place {
    const { document, span } = this;
    const range =
      span && new vscode.Range(document.positionAt(span.start), document.positionAt(span.end));
    return { document, range };
  }

  async refresh(): Promise<void> {
    const round = ++this.round;
    const answer = await this.ask(this.place);
    if (round === this.round) this.show(answer);
  }

  dispose(): void {
    this.round += 1;
    clearTimeout(this.timer);
    for (const listener of this.listeners) listener.dispose();
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (document !== this.document || contentChanges.length === 0) return;
    this.span &&= contentChanges.reduce(afterChange, this.span);
    this.refreshSoon();
  }

  private reopened(document: vscode.TextDocument): void {
    if (document.uri.toString() !== this.document.uri.toString()) return;
    this.document = document;
    this.refreshSoon();
  }

  private refreshSoon(): void {
    this.round += 1;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.refresh(), PAUSE_MS);
  }
}
