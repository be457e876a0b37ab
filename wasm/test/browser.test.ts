/** The built server in Chromium, from a plain host and under a sub-path. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { test } from "node:test";
import { chromium } from "playwright-core";

const TYPES: Record<string, string> = {
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".wasm": "application/wasm",
};

/** `show` replaces the text, and keeps the inline results of it in the page's title. */
const PAGE = `<!doctype html><meta charset="utf-8"><script>
const server = new Worker("worker.js", { type: "module" });
const send = (method, params, id) => server.postMessage({ jsonrpc: "2.0", method, params, id });
const textDocument = { uri: "inmemory:/a", languageId: "rfae", version: 0, text: "" };
const range = { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } };
let id = 0;
const ask = () => send("textDocument/inlayHint", { textDocument, range }, ++id);
server.onmessage = ({ data }) => {
  if (data.method === "workspace/inlayHint/refresh") ask();
  else if (Array.isArray(data.result)) document.title = data.result.map((it) => it.label).join();
};
const capabilities = { workspace: { inlayHint: { refreshSupport: true } } };
send("initialize", { capabilities, initializationOptions: { callLimit: 1e15 } }, 0);
send("textDocument/didOpen", { textDocument });
function show(text) {
  textDocument.version++;
  send("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
  ask();
}
</script>`;

test("it evaluates, and an edit ends an endless loop without shared memory", async (t) => {
  const host = createServer(({ url = "" }, response) => {
    if (url.endsWith("/")) return void response.setHeader("content-type", "text/html").end(PAGE);
    readFile(join(__dirname, "../dist", basename(url))).then(
      (file) => response.setHeader("content-type", TYPES[extname(url)] ?? "text/plain").end(file),
      () => response.writeHead(404).end(),
    );
  }).listen(0, "127.0.0.1");
  await once(host, "listening");
  t.after(() => host.close());
  const origin = `http://127.0.0.1:${(host.address() as AddressInfo).port}`;

  const browser = await chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(180_000);
  const requested: string[] = [];
  page.context().on("request", (request) => requested.push(request.url()));
  await page.goto(`${origin}/some/path/`);
  assert.equal(await page.evaluate("typeof SharedArrayBuffer"), "undefined");

  async function expect(text: string, results: string): Promise<void> {
    await page.evaluate(`show(${JSON.stringify(text)})`);
    await page.waitForFunction(`document.title === ${JSON.stringify(results)}`);
  }
  const deep = "def f(n) = if (n == 0) 0 else 1 + f(n - 1); f(1000000)";
  const long = "def f(n) = if (n == 0) 7 else f(n - 1); f(300000)";
  await expect("val a = 2 * 3; a * 7", "= 6,⇒ 42");
  await expect(long, "⇒ 7");
  const boots = () => requested.filter((url) => url.endsWith("packages.zip")).length;
  assert.equal(boots(), 3);
  await expect("def f(n) = f(n); f(0)", "⇒ still running in f");
  await page.waitForTimeout(500);
  await expect(long, "⇒ 7");
  assert.equal(boots(), 3, "the thread that looped has served again");
  await expect(deep, "⇒ 1000000");
  assert.deepEqual(
    requested.filter((url) => !url.replace(/^blob:/, "").startsWith(origin)),
    [],
  );
});
