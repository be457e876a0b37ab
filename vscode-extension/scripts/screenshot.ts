/** Take the README's picture, in real VS Code with the packaged extension. */

import { Workbench } from "../test/workbench";

const PROGRAM = `let rec squares n = if n = 0 then [] else n * n :: squares (n - 1) in

let rec sum xs =
  match xs with
  | [] -> 0
  | x :: rest -> x + sum rest in

let numbers = squares 3 in
let total = sum numbers in
let mean = total / 3 in

(mean, totl - mean)`;

async function main(): Promise<void> {
  const settings = {
    "workbench.colorTheme": "Dark Modern",
    "workbench.activityBar.location": "hidden",
    "editor.renderLineHighlight": "none",
    "breadcrumbs.enabled": false,
    "editor.fontSize": 16,
    "editor.hover.above": false,
    "editor.lightbulb.enabled": "off",
  };
  const profile = { files: { "squares.mfs": PROGRAM }, settings };
  const code = await Workbench.launch(profile, { width: 860, height: 420 }, 2);
  try {
    await code.open("squares.mfs");
    await code.command("View: Close Primary Side Bar");
    await code.line("= 14").waitFor();
    await code.editor.locator(".squiggly-error").waitFor();
    await code.goTo(1, 50);
    await code.hover("[9; 4; 1]");
    await code.page.screenshot({ path: "../docs/images/vscode.png", animations: "disabled" });
  } finally {
    await code.close();
  }
}

void main();
