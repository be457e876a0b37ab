/** The examples that the walkthrough opens. Each comes as an untitled copy, free to be changed. */

import { readdir, readFile } from "node:fs/promises";
import { extname, join } from "node:path";
import * as vscode from "vscode";
import { withoutStatedResult } from "./answers";
import { LANGUAGES } from "./languages";

/** With no name, the user picks one. */
export async function openExample(folder: string, name: unknown): Promise<void> {
  const examples = (await readdir(folder)).flatMap((label) => {
    const language = LANGUAGES.find(({ extensions }) => extensions.includes(extname(label)));
    return language ? [{ label, description: language.name, language: language.id }] : [];
  });
  const example =
    examples.find(({ label }) => label === name) ??
    (await vscode.window.showQuickPick(examples, { title: "Open an example" }));
  if (!example) return;
  const source = await readFile(join(folder, example.label), "utf8");
  const content = withoutStatedResult(source);
  // One that came with its text would get a second tab, in the walkthrough's group.
  const document = await vscode.workspace.openTextDocument({ language: example.language });
  const group = vscode.window.tabGroups.activeTabGroup;
  // Beside the walkthrough, which is a tab with no input.
  const isBeside = group.activeTab !== undefined && group.activeTab.input === undefined;
  const column = isBeside ? vscode.ViewColumn.Beside : undefined;
  const editor = await vscode.window.showTextDocument(document, column);
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), content));
}
