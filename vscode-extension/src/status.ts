/** The status bar item: what VS Code does not already say about the program at the cursor. */

import * as vscode from "vscode";
import { isOurs, LANGUAGE_IDS, LANGUAGES } from "./languages";
import { placeOf } from "./place";
import type { Server } from "./server";

const PAUSE_MS = 150;

function setContext(key: string, value: boolean): void {
  void vscode.commands.executeCommand("setContext", `cose212.${key}`, value);
}

export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    "cose212.status",
    vscode.StatusBarAlignment.Right,
    100,
  );
  private readonly listeners: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly server: Server) {
    this.item.name = "COSE212";
    const updateSoon = () => {
      clearTimeout(this.timer);
      if (server.wasStarted) this.timer = setTimeout(() => void this.update(), PAUSE_MS);
    };
    this.listeners = vscode.Disposable.from(
      server.onDidChange(updateSoon),
      vscode.window.onDidChangeActiveTextEditor(updateSoon),
      vscode.window.onDidChangeTextEditorSelection(updateSoon),
      vscode.workspace.onDidOpenTextDocument(updateSoon), // also a change of language
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === vscode.window.activeTextEditor?.document) updateSoon();
      }),
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
    this.item.dispose();
  }

  private async update(): Promise<void> {
    const { server, timer } = this;
    const editor = vscode.window.activeTextEditor;
    const place = editor && isOurs(editor.document) ? placeOf(editor) : undefined;
    if (place && !server.runtime && !server.failure) {
      this.show("$(loading~spin) COSE212", "The server is starting.", "cose212.showLog");
    }
    const status = place && (await server.ask("status", place).catch(() => undefined));
    if (timer !== this.timer) return;
    const fileLanguage = place?.document.languageId ?? "";
    setContext("inProgram", status !== undefined);
    setContext("inProgramFile", status !== undefined && LANGUAGE_IDS.includes(fileLanguage));
    if (status) {
      const name = LANGUAGES.find(({ id }) => id === status.language)?.name;
      const other = status.scoping === "static" ? "dynamic" : "static";
      const text = [
        status.language !== fileLanguage && name,
        status.offersDynamicScoping && `${status.scoping} scoping`,
        status.offersCallByReference && `call by ${status.passing}`,
      ]
        .filter(Boolean)
        .join(" · ");
      const runtime = `The server runs on ${server.runtime ?? "nothing yet"}.`;
      if (status.offersDynamicScoping) {
        this.show(text, `Switch to ${other} scoping\n${runtime}`, "cose212.switchScoping");
      } else if (status.offersCallByReference) {
        const passing = status.passing === "value" ? "reference" : "value";
        this.show(text, `Switch to call by ${passing}\n${runtime}`, "cose212.switchPassing");
      } else {
        this.show(text || "COSE212", runtime, "cose212.showLog");
      }
    } else if (place && server.failure) {
      const tooltip = `${server.failure}\nClick to try again.`;
      this.show("$(warning) COSE212 is not running", tooltip, "cose212.restartServer");
    } else {
      this.item.hide();
    }
  }

  private show(text: string, tooltip: string, command: string): void {
    Object.assign(this.item, { text, tooltip, command }).show();
  }
}
