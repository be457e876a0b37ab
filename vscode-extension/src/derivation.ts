/** The side panel with a derivation tree. The server draws it, with its own security policy. */

import * as vscode from "vscode";
import { Follower } from "./follower";
import { clickedSource, messagePage } from "./pages";
import { fileName, type Place } from "./place";
import type { Server } from "./server";

export class DerivationPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private follower: Follower | undefined;
  /** The version of the document that the page's positions refer to. */
  private version: number | undefined;

  constructor(private readonly server: Server) {}

  show(place: Place): void {
    const panel = (this.panel ??= this.create());
    panel.title = `Derivation of ${fileName(place.document)}`;
    panel.webview.html = messagePage("Deriving…");
    panel.reveal(undefined, true);
    this.follower?.dispose();
    this.follower = new Follower(
      this.server,
      place,
      (now) => this.server.ask("derive", now, { format: "html" }),
      (answer) => {
        this.version = this.follower?.document.version;
        panel.webview.html = "text" in answer ? answer.text : messagePage(answer.error);
      },
    );
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "cose212.derivation",
      "Derivation",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [] },
    );
    panel.webview.onDidReceiveMessage((message) => this.select(message));
    panel.onDidDispose(() => {
      this.follower?.dispose();
      this.panel = this.follower = undefined;
    });
    return panel;
  }

  private async select(message: unknown): Promise<void> {
    const source = clickedSource(message);
    const document = this.follower?.document;
    if (!source || !document || document.version !== this.version) return;
    const editor = vscode.window.visibleTextEditors.find((shown) => shown.document === document);
    await vscode.window.showTextDocument(document.uri, {
      viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One,
      selection: new vscode.Range(...source),
      preserveFocus: true, // the keyboard stays in the tree
    });
  }
}
