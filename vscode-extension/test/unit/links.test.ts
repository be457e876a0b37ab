import assert from "node:assert/strict";
import { test } from "node:test";
import { removeLinks } from "../../src/links";

const LINK = "[Fix](command:cose212.showLog)";

test("a message or an error of the server loses its links, and looks the same", () => {
  const shown = { jsonrpc: "2.0", method: "window/showMessage", params: { message: LINK + LINK } };
  const failed = { jsonrpc: "2.0", error: { message: LINK + LINK } };
  [shown, failed].forEach(removeLinks);
  for (const { message } of [shown.params, failed.error]) {
    assert.ok(!message.includes("]("));
    assert.equal(message.replaceAll("\u200b", ""), LINK + LINK);
  }
});

test("what goes to the log is left as it is", () => {
  const logged = { jsonrpc: "2.0", method: "window/logMessage", params: { message: LINK } };
  removeLinks(logged);
  assert.equal(logged.params.message, LINK);
});
