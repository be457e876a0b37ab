/** The desugared form, in a read-only editor at the side: it has colours, and can be copied. */

import * as vscode from "vscode";
import { OUT_OF_DATE } from "./answers";
import { Follower } from "./follower";
import { fileName, type Place } from "./place";
import type { Server } from "./server";

const SCHEME = "cose212-desugared";

interface View {
  follower: Follower;
  /** The last good answer. */
  text: string;
  /** Comments above it, which say why there is no newer one. */
  banner: string[];
}

export class DesugaredView implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly shown = new Map<string, View>();
  private readonly dimmed = vscode.window.createTextEditorDecorationType({ opacity: "0.45" });
  private readonly banner = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    color: new vscode.ThemeColor("editor.foreground"),
    backgroundColor: new vscode.ThemeColor("inputValidation.warningBackground"),
  });
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: this.changes.event,
      provideTextDocumentContent: (uri) => {
        const view = this.shown.get(uri.toString());
        return view ? [...view.banner, view.text].join("\n") : "";
      },
    }),
    this.dimmed,
    this.banner,
    vscode.window.onDidChangeVisibleTextEditors(() => this.decorate()),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document.uri.scheme === SCHEME) this.decorate();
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
      (now) => this.server.answer("desugar", now),
      (answer) => {
        if ("text" in answer) view.text = answer.text;
        const reason = "error" in answer ? answer.error.split("\n") : [];
        if (reason.length > 0 && view.text) reason.unshift(OUT_OF_DATE);
        view.banner = reason.map((line) => `// ${line}`);
        this.changes.fire(uri);
      },
    );
    const view: View = { follower, text: "", banner: [] };
    this.shown.get(uri.toString())?.follower.dispose();
    this.shown.set(uri.toString(), view);
  }

  dispose(): void {
    this.listeners.dispose();
    for (const { follower } of this.shown.values()) follower.dispose();
  }

  private decorate(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const lines = this.shown.get(editor.document.uri.toString())?.banner.length;
      if (lines === undefined) continue;
      const between = (first: number, last: number) =>
        lines > 0 ? [new vscode.Range(first, 0, last, Number.MAX_SAFE_INTEGER)] : [];
      editor.setDecorations(this.banner, between(0, lines - 1));
      editor.setDecorations(this.dimmed, between(lines, editor.document.lineCount));
    }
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
