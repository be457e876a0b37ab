/** One visit to the built site. The steps share a page, since each load boots the server again. */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { fragmentOf } from "../src/link";
import { Site } from "./site";

/** Monaco draws a space as one that does not break. */
const drawn = (text: string) => new RegExp(text.replace(/[^\w ]/g, "\\$&").replaceAll(" ", "\\s"));

test("the playground", async (t) => {
  const site = await Site.launch();
  t.after(site.close);
  const { page, url } = site;
  const style = (selector: string, property: string) =>
    page
      .locator(selector)
      .first()
      .evaluate((it, name) => getComputedStyle(it).getPropertyValue(name), property);
  const follow = async (language: string, text: string) =>
    page.goto(url + (await fragmentOf({ language, text })));

  await t.test("takes typing, in colour, before the server has loaded", async () => {
    let release: () => unknown = () => undefined;
    const released = new Promise<void>((resolve) => (release = resolve));
    await page.route("**/wasm/worker.js", (route) => released.then(() => route.continue()));
    await page.goto(url);
    await site.type("val six = 2 * 3; six * 7");
    await site.see("#status", "Loading the server");
    await site.see(".view-line span span", /^val$/);
    assert.equal(await style(".view-line span span", "color"), "rgb(0, 0, 255)");
    release();
    await site.result("42");
    await page.unrouteAll();
    await site.see("#status", "Ready");
  });

  await t.test("has inline results and hovers", async () => {
    await site.see(".view-line", drawn("= 6"));
    await site.see(".view-line", drawn("⇒ 42"));
    await site.press("Control+ArrowLeft", "Control+ArrowLeft", "Control+ArrowLeft");
    await site.press("Control+k", "Control+i");
    await site.see(".monaco-hover", /six.*6/s);
    await site.press("Escape", "End");
  });

  await t.test("the derivation follows edits, and is dimmed while they are broken", async () => {
    await site.derived("⇒ 42");
    await page.keyboard.type(" +");
    await site.panel("#banner").filter({ hasText: "Out of date" }).waitFor();
    assert.match(await site.panel("[data-stale] main").innerText(), /⇒ 42/);
    await page.keyboard.type(" 1");
    await site.derived("⇒ 43");
  });

  await t.test("a judgment selects its source, and the tree can be saved", async () => {
    await site.panel(".judgment").filter({ hasText: "⊢ 2 * 3 ⇒" }).click();
    await site.see(".selected-text");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      site.panel("#save-latex").click(),
    ]);
    assert.match(await readFile(await download.path(), "utf8"), /\\begin\{prooftree\}/);
    await page.locator("#editor").getByRole("textbox").first().focus();
    await site.act("Show the derivation of the selection");
    await site.see("#whole");
    await site.derived("⇒ 6");
    assert.doesNotMatch(await site.panel("main").innerText(), /43/);
    await page.click("#whole");
    await page.click("#desugared-tab");
    await site.see("#desugared", /six\s(=>|\*).*\(2\s\*\s3\)/s);
    await page.click("#derivation-tab");
  });

  await t.test("a mistake gets a squiggle, a manual and a fix", async () => {
    await site.type("val height = 4; heigth ");
    await site.see("#findings", /heigth.*Did you mean/);
    await site.see(".squiggly-error");
    await site.result("free identifier");
    await site.press("ArrowLeft");
    await site.act("Explain");
    await site.see("#manual", "free-identifier");
    await site.press("Escape");
    await site.act("height");
    await site.result("4");
  });

  await t.test("Tab takes a suggestion, and Enter never does", async () => {
    await site.type("val width = 5; wi");
    await site.see(".suggest-widget.visible .focused", "width");
    await site.press("Tab");
    await page.keyboard.type(" + wi");
    await site.see(".suggest-widget.visible .focused", "width");
    await site.press("Enter");
    await site.holds(/^val width = 5; width \+ wi\n *$/);
  });

  await t.test("it indents as one types, and formats", async () => {
    await page.selectOption("#language", "rfae");
    await site.type("def f(n) =\n");
    await site.holds(/=\n {2}$/);
    await page.keyboard.type("n+1;\n");
    await site.holds(/;\n$/);
    await page.keyboard.type("f( 2 )");
    await site.result("3");
    await page.click("#format");
    await site.holds(/n \+ 1;\nf\(2\)\n$/);
  });

  await t.test("a mode, a language and an example can be chosen, and undone", async () => {
    await page.selectOption("#language", "fae");
    await site.result("parse error");
    await page.selectOption("#example", { label: "Scoping" });
    await site.result("51");
    assert.equal(await page.inputValue("#mode"), "dynamic scoping");
    await page.selectOption("#mode", "static scoping");
    await site.result("21");
    await page.locator(".view-line").getByText("withRate").last().hover();
    await site.see(".monaco-hover:visible");
    await page.selectOption("#language", "ae");
    await page.locator(".monaco-hover:visible").waitFor({ state: "hidden" });
    await site.result("-11");
    assert.equal(await page.isVisible("#mode"), false);
    await page.locator("#editor").getByRole("textbox").first().focus();
    await site.press("Control+z");
    await site.result("21");
    assert.equal(await page.inputValue("#language"), "fae");
  });

  await t.test("it has call by reference, typing derivations and steps", async () => {
    await follow("mfae", "var set = n => n = 2; var x = 1; set(x); x");
    await site.result("1");
    await page.selectOption("#mode", "call by reference");
    await site.result("2");
    await follow("tfae", "((x: Number) => x)(7)");
    await site.result("7: Number");
    await site.panel("#show-typing").click();
    await site.panel("#show-evaluation").waitFor();
    await site.derived(": num");
    await follow("kfae", "1 + { vcc k; 2 * k(3) }");
    await site.result("4");
    await site.derived("□");
  });

  await t.test("a link's text stays text", async () => {
    const markup = `</script></pre><img id="made" src="made.png"> ![a](made.png)`;
    await follow("fae", `// ${markup}\n1 + 8`);
    await site.derived("⇒ 9");
    await site.see(".view-lines", drawn("</script></pre><img"));
    await follow("fae", `"<img id=made src=made.png>"`);
    await site.see("#findings", "<img id=made");
    await site.press("F8");
    assert.equal(await page.locator("#made").or(page.locator("main img")).count(), 0);
    assert.deepEqual(
      site.requested.filter((it) => it.endsWith("made.png")),
      [],
    );
  });

  await t.test("a damaged or oversized link gets a message, and the program stays", async () => {
    await follow("ae", "100 + 11");
    await site.result("111");
    await page.goto(`${url}#language=fae&program=eJwzVNBW`);
    await site.see("#notice", "damaged");
    await page.goto(`${url}#language=fae&program=${"A".repeat(100_000)}`);
    await site.see("#notice", "too large");
    await site.holds(/^100 \+ 11$/);
  });

  await t.test("a copied link opens, and its endless loop ends at an edit", async () => {
    await follow("rfae", "def f(n) = f(n + 1); f(0)");
    await site.holds(/^def f/);
    await page.click("#share");
    await site.see("#notice", "copied");
    const link = await page.evaluate(() => navigator.clipboard.readText());
    await page.evaluate("sessionStorage.clear(); localStorage.clear()");
    await page.goto("about:blank");
    await page.goto(link);
    await site.see(".view-line", drawn("still running in f"));
    await site.type("// 한글\n50 + 5");
    await site.result("55");
    await site.derived("⇒ 55");
  });

  await t.test("it follows a dark theme, and fits a narrow window", async () => {
    await page.emulateMedia({ colorScheme: "dark" });
    await site.see(".monaco-editor.vs-dark");
    assert.equal(await style("body", "background-color"), "rgb(27, 29, 34)");
    await page.setViewportSize({ width: 360, height: 700 });
    await page.waitForFunction("document.documentElement.scrollWidth <= 360");
    const [editor, panel] = await Promise.all(
      ["#editor", "#panel"].map((it) => page.locator(it).boundingBox()),
    );
    assert.ok(editor && panel && panel.y > editor.y + editor.height && panel.width === 360);
  });

  await t.test("the keyboard leaves the editor, and reaches the tree", async () => {
    await site.press("Escape", "Tab");
    await site.see("#result:focus");
    await site.press("Tab", "Tab", "Tab");
    await site.panel("button:focus").waitFor();
  });

  await t.test("the edited text survives a reload, even if the server then fails", async () => {
    await page.route("**/wasm/worker.js", (route) => route.fulfill({ status: 404 }));
    await page.reload();
    await site.see(".view-line", drawn("50 + 5"));
    await site.see(".view-line", "한글");
    assert.equal(await page.inputValue("#language"), "rfae");
    await site.see("#notice", "could not load");
  });

  await t.test("it asked no other host, and threw nothing", () => {
    const isOwn = (it: string) =>
      it.startsWith(url) || it.startsWith(`blob:${new URL(url).origin}`);
    assert.deepEqual(
      site.requested.filter((it) => !isOwn(it)),
      [],
    );
    assert.ok(site.requested.includes(`${url}wasm/packages.zip`), "the workers' requests count");
    assert.deepEqual(site.errors, []);
  });
});
