/** The desugared form, in a read-only editor at the side: it has colours, and can be copied. */

import * as vscode from "vscode";
import { Follower } from "./follower";
import { fileName, type Place } from "./place";
import type { Server } from "./server";

const SCHEME = "cose212-desugared";

export class DesugaredView implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly shown = new Map<string, { text: string; follower: Follower }>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: this.changes.event,
      provideTextDocumentContent: (uri) => this.shown.get(uri.toString())?.text ?? "",
    }),
    vscode.window.tabGroups.onDidChangeTabs(({ closed }) => {
      if (closed.length > 0) this.forgetClosed();
    }),
  );

  constructor(private readonly server: Server) {}

  async show(place: Place): Promise<void> {
    const path = `${fileName(place.document)} (desugared)`;
    const uri = vscode.Uri.from({ scheme: SCHEME, path, query: place.document.uri.toString() });
    const status = await this.server.ask("status", place);
    const document = await vscode.workspace.openTextDocument(uri);
    if (status) await vscode.languages.setTextDocumentLanguage(document, status.language);
    await vscode.window.showTextDocument(uri, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
      preview: false,
    });
    const follower = new Follower(
      this.server,
      place,
      (now) => this.server.ask("desugar", now),
      (answer) => {
        view.text = "text" in answer ? answer.text : answer.error.replace(/^/gm, "// ");
        this.changes.fire(uri);
      },
    );
    const view = { text: "", follower };
    this.shown.get(uri.toString())?.follower.dispose();
    this.shown.set(uri.toString(), view);
  }

  dispose(): void {
    this.listeners.dispose();
    for (const { follower } of this.shown.values()) follower.dispose();
  }

  private forgetClosed(): void {
    const open = vscode.window.tabGroups.all
      .flatMap((group) => group.tabs)
      .map(({ input }) => input instanceof vscode.TabInputText && input.uri.toString());
    for (const [uri, { follower }] of this.shown) {
      if (open.includes(uri)) continue;
      follower.dispose();
      this.shown.delete(uri);
    }
  }
}
