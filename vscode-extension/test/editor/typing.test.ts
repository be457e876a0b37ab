/** Programs typed key by key from an empty file, with no spaces of one's own at a line's start. */

import assert from "node:assert/strict";
import { inVSCode } from "../scenario";
import { eventually, type Workbench } from "../workbench";

const MINIFSHARP = `(* Sort by insertion *)
let rec insert x xs =
  match xs with
  | [] -> [x]
  | y :: rest ->
    if x <= y then x :: xs
    else y :: insert x rest in
let rec sort xs =
  match xs with
  | [] -> []
  | x :: rest ->
    let sorted = sort rest in
    insert x sorted in
let first xs =
  match xs with
  | [] -> None
  | x :: _ -> Some x in
let isSorted = true in
let numbers = sort [3; 1; 2] in
(first numbers, numbers, isSorted)
`;

const RFAE = `/* Sums of digits */
def digits(n) =
  if (n < 10) n
  else n % 10 + digits(n / 10);
def root(n) =
  if (n < 10) n
  else {
    val sum = digits(n);
    root(sum)
  };
def gcd(a) = b =>
  if (b == 0) a
  else {
    val rest = a % b;
    gcd(b)(rest)
  };
val common = gcd(1071)(462);
val isOdd = common % 2 == 1;
val total = root(98765) + common;
if (isOdd) total else 0
`;

const test = inVSCode({ files: { "a.mfs": "", "b.rfae": "", "c.mfs": "", "d.mfs": "" } });

/** The lines as they are drawn, inline results included. */
async function linesShown(code: Workbench): Promise<string[]> {
  const lines = await code.editor
    .locator(".view-line")
    .evaluateAll((all) =>
      all.map((line) => ({ top: line.getBoundingClientRect().top, text: line.textContent })),
    );
  return lines.sort((a, b) => a.top - b.top).map(({ text }) => text.replaceAll("\u00a0", " "));
}

async function openEmpty(code: Workbench, name: string): Promise<void> {
  await code.open(name);
  await code.page.keyboard.insertText("1 + 1");
  await code.line("⇒ 2").waitFor(); // so the server is there
  await code.page.keyboard.press("Control+A");
  await code.page.keyboard.press("Delete");
}

/** VS Code drops an indentation that comes after the next key, so each line is waited for. */
async function typeThrough(code: Workbench, program: string): Promise<void> {
  for (const [index, line] of program.trimEnd().split("\n").entries()) {
    await code.page.keyboard.type(line.trim(), { delay: 20 });
    await code.page.keyboard.press("Enter", { delay: 100 });
    await eventually(async () => {
      assert.equal((await linesShown(code))[index]?.slice(0, line.length), line);
    });
  }
}

async function saved(code: Workbench, name: string, text: string): Promise<void> {
  await code.page.keyboard.press("Control+S");
  await eventually(() => assert.equal(code.read(name), text));
}

for (const [name, program, result] of [
  ["a.mfs", MINIFSHARP, "isSorted) ⇒ ((Some 1), [1; 2; 3], true)"],
  ["b.rfae", RFAE, "else 0 ⇒ 29"],
] as const) {
  test(`${name} comes out as meant, indented and with its result`, async (code) => {
    await openEmpty(code, name);
    await typeThrough(code, program);
    await code.line(result).waitFor();
    await saved(code, name, program);
  });
}

test("Enter starts a line while a suggestion is offered, and Tab takes it", async (code) => {
  const { keyboard } = code.page;
  await openEmpty(code, "c.mfs");
  await keyboard.type("let total = 1 in ");
  for (const [word, key] of [
    ["let", "Enter"],
    ["tot = 2 in tot", "Enter"],
    ["+ tota", "Tab"],
  ] as const) {
    await keyboard.type(word);
    await keyboard.press("Control+Space");
    await code.page.locator(".suggest-widget.visible .monaco-list-row.focused").waitFor();
    await keyboard.press(key);
  }
  await code.line("+ total ⇒ 3").waitFor();
  const lines = await linesShown(code);
  assert.deepEqual([lines.length, lines[0]?.endsWith(" let")], [3, true]);
});

test("no closer is doubled, on one line or over several", async (code) => {
  await openEmpty(code, "d.mfs");
  const text = "(* hello *)\n/* hello */\n(*\nhello (you)\n*)\n(fun x ->\nx) [\n1;\n2\n]";
  await code.page.keyboard.type(text, { delay: 20 });
  await code.line("] ⇒ [1; 2]").waitFor();
  await code.page.keyboard.press("Control+S");
  await eventually(() => assert.equal(code.read("d.mfs").replace(/^ +/gm, ""), text));
});
