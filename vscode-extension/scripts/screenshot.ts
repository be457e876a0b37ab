/** Take the pictures of the READMEs and the walkthrough, in real VS Code with the packaged extension. */

import { copyFileSync, readFileSync } from "node:fs";
import { Workbench } from "../test/workbench";

const SQUARES = `let rec squares n = if n = 0 then [] else n * n :: squares (n - 1) in

let rec sum xs =
  match xs with
  | [] -> 0
  | x :: rest -> x + sum rest in

let numbers = squares 3 in
let total = sum numbers in
let mean = total / 3 in

(mean, totl - mean)`;

const FILES = {
  "squares.mfs": SQUARES,
  "area.fae": "val width = 3;\nval height = 4;\nwidth * heigth\n",
  "product.fae": "(1 + 2) * 3\n",
  "scoping.fae": readFileSync("../examples/programs/scoping.fae", "utf8").replace("// => 51", ""),
};

const SETTINGS = {
  "workbench.colorTheme": "Dark Modern",
  "workbench.activityBar.location": "hidden",
  "editor.renderLineHighlight": "none",
  "breadcrumbs.enabled": false,
  "editor.fontSize": 16,
  "editor.hover.above": false,
  "editor.lightbulb.enabled": "off",
};

async function takePictures(code: Workbench): Promise<void> {
  const { page } = code;
  const take = (name: string) =>
    page.screenshot({ path: `media/${name}.png`, animations: "disabled" });
  const openAlone = async (name: string) => {
    await code.command("View: Close All Editors");
    await code.open(name);
    await code.editor.locator(".codelens-decoration a").first().waitFor();
  };

  await openAlone("squares.mfs");
  await code.command("View: Close Primary Side Bar");
  await code.line("= 14").waitFor();
  await code.editor.locator(".squiggly-error").waitFor();
  await code.goTo(1, 50);
  await code.hover("[9; 4; 1]");
  await take("values");
  copyFileSync("media/values.png", "../docs/images/vscode.png");

  await openAlone("area.fae");
  await code.goTo(3, 10);
  await code.hover("free identifier");
  await take("mistakes");

  await openAlone("scoping.fae");
  await code.line("⇒ 51").waitFor();
  // Its tooltip would show a path of the machine that takes the picture.
  await code.statusItem("dynamic scoping").waitFor();
  await take("scoping");

  await openAlone("product.fae");
  await code.command("COSE212: Show Derivation");
  await code.panel.locator(".judgment").first().waitFor();
  await take("derivation");

  // VS Code takes no SVG as an extension's icon.
  await page.goto("about:blank");
  await page.setContent(
    `<div style="width: 128px">${readFileSync("media/icon.svg", "utf8")}</div>`,
  );
  await page.locator("svg").screenshot({ path: "media/icon.png", omitBackground: true });
}

async function main(): Promise<void> {
  const profile = { files: FILES, settings: SETTINGS };
  const code = await Workbench.launch(profile, { width: 860, height: 440 }, 2);
  try {
    await takePictures(code);
  } finally {
    await code.close();
  }
}

void main();
