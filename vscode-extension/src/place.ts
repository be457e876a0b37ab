/** What a command is about: a selection, or with an empty range the program around it. */

import * as vscode from "vscode";
import type { Range } from "vscode-languageclient/node";

export interface Place {
  document: vscode.TextDocument;
  range?: vscode.Range;
}

/** A place as the server's commands take it. */
export interface Argument {
  uri: string;
  range?: Range | null;
}

export function placeOf(editor: vscode.TextEditor): Place {
  return { document: editor.document, range: editor.selection };
}

export function toArgument({ document, range }: Place): Argument {
  const point = ({ line, character }: vscode.Position) => ({ line, character });
  return {
    uri: document.uri.toString(),
    range: range && { start: point(range.start), end: point(range.end) },
  };
}

export async function fromArgument({ uri, range }: Argument): Promise<Place> {
  const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
  if (!range) return { document };
  const { start, end } = range;
  return {
    document,
    range: new vscode.Range(start.line, start.character, end.line, end.character),
  };
}

export function fileName(document: vscode.TextDocument): string {
  return document.uri.path.slice(document.uri.path.lastIndexOf("/") + 1);
}
