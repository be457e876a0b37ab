/** Beside the editor: the derivation or the desugared form, of the program or of a selection. */

import { editor, Range } from "monaco-editor/editor";
import { OUT_OF_DATE, type TextAnswer } from "../../vscode-extension/src/answers";
import { choicesAfter, NO_CHOICES, type Request } from "../../vscode-extension/src/pages";
import { afterChange, type Span } from "../../vscode-extension/src/span";
import { create, element, notify, prose } from "./dom";
import type { ProgramEditor } from "./editor";
import { Follower } from "./follower";
import { Frame } from "./frame";
import { type Argument, argumentFor, type Server } from "./server";

const TABS = ["derivation", "desugared"] as const;
type Tab = (typeof TABS)[number];

export class Panel {
  readonly follower = new Follower(
    element("panel"),
    () => this.ask(),
    (answer) => this.draw(answer),
  );
  private readonly frame = new Frame(element("frames"), (request) => this.receive(request));
  private tab: Tab = "derivation";
  /** The selection that it is about, if any. */
  private span: Span | undefined;
  /** The version of the text that the content is of. Undefined while there is none. */
  private version: number | undefined;
  /** Why the content is of an earlier text, if it is. */
  private banner: string | undefined;
  private choices = NO_CHOICES;

  constructor(
    private readonly program: ProgramEditor,
    private readonly server: Server,
  ) {
    for (const tab of TABS) element(`${tab}-tab`).onclick = () => this.open(tab, this.span);
    element("whole").onclick = () => this.open(this.tab, undefined);
    server.commands.set("showDerivation", (it) => this.open("derivation", this.spanOf(it)));
    server.commands.set("showDesugared", (it) => this.open("desugared", this.spanOf(it)));
    program.model.onDidChangeContent(({ changes }) => {
      this.span &&= changes.reduce(afterChange, this.span);
    });
    program.model.onDidChangeLanguage(() => this.startOver());
  }

  /** For another program, of which the old content says nothing. */
  startOver(): void {
    this.open(this.tab, undefined);
  }

  private open(tab: Tab, span: Span | undefined): void {
    [this.tab, this.span] = [tab, span];
    this.version = this.banner = undefined;
    this.choices = NO_CHOICES;
    for (const each of TABS) element(`${each}-tab`).ariaPressed = String(each === tab);
    element("whole").hidden = !span;
    this.frame.clear();
    element("desugared").hidden = true;
    if (this.server.isReady) this.say("Working…");
    this.follower.refreshSoon();
  }

  private spanOf({ range }: Argument): Span | undefined {
    if (!range) return undefined;
    const [start = 0, end = 0] = [range.start, range.end].map(({ line, character }) =>
      this.program.model.getOffsetAt({ lineNumber: line + 1, column: character + 1 }),
    );
    return start < end ? { start, end } : undefined;
  }

  private get place(): Argument {
    if (!this.span) return {};
    const at = (offset: number) => this.program.model.getPositionAt(offset);
    return argumentFor(Range.fromPositions(at(this.span.start), at(this.span.end)));
  }

  private ask(): Promise<TextAnswer> | undefined {
    if (!this.server.isReady) return undefined;
    return this.tab === "derivation"
      ? this.derive("html")
      : this.server.answer("desugar", this.place);
  }

  private derive(format: "html" | "latex"): Promise<TextAnswer> {
    return this.server.answer("derive", { ...this.place, ...this.choices, format });
  }

  private draw(answer: TextAnswer): void {
    if ("text" in answer) {
      this.version = this.program.model.getVersionId();
      this.banner = undefined;
      this.say(undefined);
      if (this.tab === "derivation") this.frame.show(answer.text);
      else void this.drawDesugared(answer.text);
    } else if (this.version === undefined) {
      this.say(answer.error);
    } else {
      this.banner = `${OUT_OF_DATE} ${answer.error}`;
    }
    this.showBanner();
  }

  private async drawDesugared(text: string): Promise<void> {
    element("desugared").hidden = false;
    const code = create("pre", {}, text);
    element("desugared-text").replaceChildren(code);
    const mimeType = this.program.model.getLanguageId();
    await editor.colorizeElement(code, { mimeType, theme: "cose212" });
  }

  private say(message: string | undefined): void {
    element("panel-message").hidden = message === undefined;
    element("panel-message").replaceChildren(...prose(message ?? ""));
  }

  private showBanner(): void {
    this.frame.post({ type: "banner", text: this.banner });
    element("desugared-banner").textContent = this.banner ?? "";
  }

  private receive(request: Request): void {
    switch (request.type) {
      case "ready":
        return this.showBanner();
      case "select": {
        if (this.version !== this.program.model.getVersionId()) return;
        const [line, column, endLine, endColumn] = request.source;
        return this.program.select(new Range(line + 1, column + 1, endLine + 1, endColumn + 1));
      }
      case "unfold":
      case "switch":
        this.choices = choicesAfter(this.choices, request);
        return void this.follower.refresh();
      case "save":
        return void this.save(request.format);
    }
  }

  private async save(format: "html" | "latex"): Promise<void> {
    const answer = await this.derive(format);
    if ("error" in answer)
      return notify(`The derivation was not saved. ${answer.error}`, "trouble");
    const href = URL.createObjectURL(new Blob([answer.text]));
    const download = `${this.choices.typing ? "typing" : "derivation"}.${format === "html" ? "html" : "tex"}`;
    create("a", { href, download }).click();
    URL.revokeObjectURL(href);
  }
}
