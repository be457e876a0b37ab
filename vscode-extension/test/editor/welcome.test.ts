/** What a new user meets first. */

import assert from "node:assert/strict";
import { inVSCode } from "../scenario";
import { eventually } from "../workbench";

const test = inVSCode({ files: { "notes.txt": "" } });

for (const [step, button, shown] of [
  ["See values as you type", "Open a MiniFSharp Example", "⇒ ([2; 4; 6; 8; 10], 220)"],
  ["Mend a mistake", "Open a Program with Mistakes", "width * heigth"],
  ["Ask why", "Open an FAE Example", "⇒ 31"],
  ["Compare static and dynamic scoping", "Open the Scoping Example", "⇒ 51"],
] as const) {
  test(`the walkthrough's step "${step}" has a picture, and opens its example`, async (code) => {
    const { page } = code;
    const title = page.locator(".step-title", { hasText: step });
    if (!(await title.isVisible())) {
      await code.command("Welcome: Open Walkthrough");
      await code.pick("Getting Started with COSE212");
    }
    await title.click();
    const picture = page.locator(".getting-started-media img");
    await eventually(async () => {
      assert.ok(await picture.evaluate((it: HTMLImageElement) => it.naturalWidth > 0));
    });
    await page.getByText(button).click();
    await code.line(shown, page.locator(".editor-group-container").last()).waitFor();
  });
}

test("the scoping example does what its step says", async (code) => {
  const example = code.page.locator(".editor-group-container").last();
  // The walkthrough may take the focus back, and the status item is that of the active editor.
  await eventually(async () => {
    await code.line("val rate", example).click();
    await code.statusItem("dynamic scoping").waitFor({ timeout: 5000 });
  });
  await code.statusItem("dynamic scoping").click();
  await code.line("⇒ 21", example).waitFor();
});
