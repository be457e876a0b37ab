import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { isOurs } from "./languages";
import { Server } from "./server";
import { StatusItem } from "./status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context.asAbsolutePath("dist")));

  // Any Markdown or Scala file activates us. Only one with a program of ours starts the server.
  const startFor = (document: vscode.TextDocument) => {
    if (!server.wasStarted && isOurs(document)) server.start();
  };
  context.subscriptions.push(
    registerCommands(server, context.asAbsolutePath("dist/examples")),
    new StatusItem(server),
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidChangeTextDocument(({ document }) => startFor(document)),
    vscode.workspace.onDidChangeConfiguration((change) => {
      const isAffected = (key: string) => change.affectsConfiguration(`cose212.${key}`);
      if (server.wasStarted && ["runtime", "pythonPath"].some(isAffected)) server.restart();
      else if (change.affectsConfiguration("cose212")) void server.sendSettings();
    }),
  );
  vscode.workspace.textDocuments.forEach(startFor);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
