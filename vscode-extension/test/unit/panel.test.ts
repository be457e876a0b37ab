import assert from "node:assert/strict";
import { test } from "node:test";
import { messagePage, requestOf, subjectOf } from "../../src/pages";
import { afterChange } from "../../src/span";

test("a message stays text, on a page that may load nothing", () => {
  const page = messagePage("<script>a && b</script>");
  assert.ok(page.includes("&#60;script&#62;a &#38;&#38; b") && !page.includes("<script"));
  assert.ok(page.includes(`content="default-src 'none'"`));
});

test("a page tells whether it shows a reduction", () => {
  assert.equal(subjectOf('<main class="reduction"></main>'), "Reduction");
  assert.equal(subjectOf(messagePage('<main class="reduction">')), "Derivation");
});

test("only a well-formed message of the page asks for anything", () => {
  const select = (source: unknown) => ({ type: "select", source });
  assert.deepEqual(requestOf(select("1,2,3,40")), select([1, 2, 3, 40]));
  for (const source of ["1,2,3", "-1,0,0,0", "a,b,c,d", 7, undefined]) {
    assert.equal(requestOf(select(source)), undefined);
  }
  assert.deepEqual(requestOf({ type: "unfold", path: "" }), { type: "unfold", path: [] });
  assert.equal(requestOf({ type: "save", format: "exe" }), undefined);
  assert.equal(requestOf({ type: "other", source: "1,2,3,4" }), undefined);
  assert.equal(requestOf({ type: "switch", typing: "yes" }), undefined);
  assert.equal(requestOf(null), undefined);
});

/** Apply an edit to a text whose span is in «», and show the span again. */
function edit(marked: string, rangeOffset: number, rangeLength: number, text: string): string {
  const span = { start: marked.indexOf("«"), end: marked.indexOf("»") - 1 };
  const before = marked.replace(/[«»]/g, "");
  const after = before.slice(0, rangeOffset) + text + before.slice(rangeOffset + rangeLength);
  const { start, end } = afterChange(span, { rangeOffset, rangeLength, text });
  return `${after.slice(0, start)}«${after.slice(start, end)}»${after.slice(end)}`;
}

test("a selection follows its text through edits", () => {
  assert.equal(edit("f(«1 + 2»)", 0, 1, "fun"), "fun(«1 + 2»)");
  assert.equal(edit("f(«1 + 2»)", 8, 0, " * 3"), "f(«1 + 2») * 3");
  assert.equal(edit("f(«1 + 2»)", 4, 1, "* 5 *"), "f(«1 * 5 * 2»)");
  assert.equal(edit("f(«1 + 2»)", 7, 0, "3"), "f(«1 + 23»)");
  assert.equal(edit("f(«1 + 2»)", 2, 1, "10"), "f(«10 + 2»)");
  assert.equal(edit("f(«1 + 2»)", 2, 0, "\n"), "f(\n«1 + 2»)");
  assert.equal(edit("f(«1 + 2»)", 7, 1, ""), "f(«1 + 2»");
  assert.equal(edit("f(«1 + 2»)", 0, 8, ""), "«»");
});

test("a cursor, which stands for the whole program, never grows into a selection", () => {
  assert.equal(edit("1«» + 2", 1, 0, "0"), "10«» + 2");
  assert.equal(edit("1«» + 2", 0, 5, "3 * 4"), "«»3 * 4");
  assert.equal(edit("«»1", 0, 1, "2"), "«»2");
});
