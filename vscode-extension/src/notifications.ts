/** Every notification of ours goes through here, since its text may quote a user's file. */

import * as vscode from "vscode";
import { withoutLinks } from "./links";

export function inform(message: string): void {
  void vscode.window.showInformationMessage(withoutLinks(message));
}

/** Gives the button that was chosen, if any. */
export async function complain(message: string, ...buttons: string[]): Promise<string | undefined> {
  return vscode.window.showErrorMessage(withoutLinks(message), ...buttons);
}
