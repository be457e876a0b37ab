/** The side panel with a derivation tree. The server draws it, with its own security policy. */

import * as vscode from "vscode";
import { OUT_OF_DATE, type TextAnswer } from "./answers";
import { Follower } from "./follower";
import { complain } from "./notifications";
import { choicesAfter, type Corners, messagePage, NO_CHOICES, requestOf, subjectOf } from "./pages";
import { fileName, type Place } from "./place";
import type { Server } from "./server";

const FILE_TYPES = {
  html: { name: "HTML", extension: "html" },
  latex: { name: "LaTeX", extension: "tex" },
};

export class DerivationPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private follower: Follower | undefined;
  /** The version of the document that the page's positions refer to. */
  private version: number | undefined;
  /** Why the tree is of an earlier text, if it is. */
  private banner: string | undefined;
  private choices = NO_CHOICES;
  private subject = "Derivation";

  constructor(private readonly server: Server) {}

  show(place: Place): void {
    const panel = (this.panel ??= this.create());
    this.name(panel, "Derivation", place.document);
    panel.webview.html = messagePage("Deriving…");
    panel.reveal(undefined, true);
    this.follower?.dispose();
    this.version = this.banner = undefined;
    this.choices = NO_CHOICES;
    this.follower = new Follower(
      this.server,
      place,
      (now) => this.derive(now, "html"),
      (answer) => this.draw(panel, answer),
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
    panel.webview.onDidReceiveMessage((message) => this.receive(message));
    panel.onDidDispose(() => {
      this.follower?.dispose();
      this.panel = this.follower = undefined;
    });
    return panel;
  }

  private derive(place: Place, format: keyof typeof FILE_TYPES): Promise<TextAnswer> {
    return this.server.answer("derive", place, { format, ...this.choices });
  }

  private name(panel: vscode.WebviewPanel, subject: string, document: vscode.TextDocument): void {
    this.subject = subject;
    panel.title = `${subject} of ${fileName(document)}`;
  }

  private draw(panel: vscode.WebviewPanel, answer: TextAnswer): void {
    const { webview } = panel;
    if ("text" in answer) {
      if (this.follower) this.name(panel, subjectOf(answer.text), this.follower.document);
      this.version = this.follower?.document.version;
      this.banner = undefined;
      webview.html = answer.text;
    } else if (this.version === undefined) {
      webview.html = messagePage(answer.error);
    } else {
      this.banner = `${OUT_OF_DATE} ${answer.error}`;
    }
    this.sendBanner();
  }

  private sendBanner(): void {
    void this.panel?.webview.postMessage({ type: "banner", text: this.banner });
  }

  private async receive(message: unknown): Promise<void> {
    const request = requestOf(message);
    const { follower } = this;
    if (!request || !follower) return;
    switch (request.type) {
      case "ready": // also when a hidden panel comes back
        return this.sendBanner();
      case "select":
        return this.select(follower.document, request.source);
      case "unfold":
      case "switch":
        this.choices = choicesAfter(this.choices, request);
        return follower.refresh();
      case "save":
        return this.save(follower.place, request.format);
    }
  }

  private async save(place: Place, format: keyof typeof FILE_TYPES): Promise<void> {
    const { name, extension } = FILE_TYPES[format];
    const { document } = place;
    const folder = document.isUntitled
      ? vscode.workspace.workspaceFolders?.[0]?.uri
      : vscode.Uri.joinPath(document.uri, "..");
    const subject = this.subject.toLowerCase();
    const kind = this.choices.typing ? "typing" : subject;
    const file = `${fileName(document).replace(/\.[^.]*$/, "")}-${kind}.${extension}`;
    const deriving = this.derive(place, format);
    const target = await vscode.window.showSaveDialog({
      defaultUri: folder && vscode.Uri.joinPath(folder, file),
      filters: { [name]: [extension] },
    });
    if (!target) return;
    try {
      const answer = await deriving;
      if ("error" in answer) throw new Error(answer.error);
      await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(answer.text));
    } catch (error) {
      void complain(`The ${subject} was not saved. ${(error as Error).message}`);
    }
  }

  private async select(document: vscode.TextDocument, source: Corners): Promise<void> {
    if (document.version !== this.version) return;
    const editor = vscode.window.visibleTextEditors.find((shown) => shown.document === document);
    await vscode.window.showTextDocument(document.uri, {
      viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One,
      selection: new vscode.Range(...source),
      preserveFocus: true, // the keyboard stays in the tree
    });
  }
}
