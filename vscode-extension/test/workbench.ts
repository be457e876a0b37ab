/** VS Code's window in Chromium, used as a person uses it: by keys, by mouse and by looking. */

import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium, type Locator, type Page } from "playwright-core";
import { type Profile, startCodeServer } from "./code-server";

const PATIENCE_MS = 90_000;
/** How long one try may wait, where what is tried opens a widget that does not refresh itself. */
const TRY = { timeout: 5000 };

/** Try until it works. */
export async function eventually<T>(attempt: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(200);
    }
  }
}

/** The editor draws spaces as no-break spaces, and pads hints with thin ones. */
function loosely(text: string): RegExp {
  return new RegExp(text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&").replace(/ +/g, "[\\s\\u200b]*"));
}

export class Workbench {
  private constructor(
    readonly page: Page,
    readonly home: string,
    private readonly processGroup: number,
    readonly close: () => Promise<void>,
  ) {}

  static async launch(profile: Profile, viewport = { width: 1400, height: 800 }, scale = 1) {
    const home = mkdtempSync(join(tmpdir(), "cose212-vscode-"));
    const server = await startCodeServer(home, profile);
    const browser = await chromium.launch({
      executablePath:
        process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
      args: [
        ...["--disable-gpu", "--disable-quic", "--disable-background-networking"],
        ...["--disable-component-update", "--disable-sync"],
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
    const page = await browser.newPage({ viewport, deviceScaleFactor: scale });
    page.setDefaultTimeout(PATIENCE_MS);
    const workbench = new Workbench(page, home, server.group, async () => {
      await browser.close();
      server.stop();
      rmSync(home, { recursive: true, force: true, maxRetries: 10 });
    });
    try {
      await page.goto(`${server.url}/?folder=${encodeURIComponent(join(home, "course"))}`);
      await page.locator(".explorer-folders-view").getByRole("treeitem").first().waitFor();
    } catch (error) {
      await workbench.close();
      throw error;
    }
    return workbench;
  }

  /** The text editor of the first group. */
  get editor(): Locator {
    return this.page.locator(".editor-group-container").first().locator(".editor-instance");
  }

  get panel() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** The Output view. */
  get output(): Locator {
    return this.page.locator(".part.panel");
  }

  /** What a file of the workspace holds on the disk. */
  read(path: string): string {
    return readFileSync(join(this.home, "course", path), "utf8");
  }

  /** What VS Code has written to our log. */
  get log(): string {
    const folder = join(this.home, "data/logs");
    return readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith("COSE212.log"))
      .map((path) => readFileSync(join(folder, path), "utf8"))
      .join("");
  }

  /** A line of the editor, with its inline results. */
  line(text: string, editor = this.editor): Locator {
    return editor.locator(".view-line", { hasText: loosely(text) }).first();
  }

  statusItem(text: string): Locator {
    return this.page.locator(".statusbar-item", { hasText: text }).first();
  }

  get notifications(): Locator {
    return this.page.locator(".notifications-toasts .notification-list-item");
  }

  notification(text: string | RegExp): Locator {
    return this.notifications.filter({ hasText: text }).first();
  }

  /** Choose from the list that is open. */
  async pick(text: string): Promise<void> {
    const rows = this.page.locator(".quick-input-list .monaco-list-row", { hasText: text });
    await rows.first().click(TRY);
  }

  private async quickOpen(typed: string, choice: string): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(typed, TRY);
      await this.pick(choice);
    });
  }

  async command(title: string): Promise<void> {
    await this.quickOpen(`>${title}`, title);
  }

  /** Open a file of the workspace. */
  async open(path: string): Promise<void> {
    await this.quickOpen(join(this.home, "course", path), basename(path));
    await this.editor.locator(`.monaco-editor.focused[data-uri$="${path}"]`).waitFor();
  }

  /** Put the cursor at a line and column, both from 1, and select some characters from there. */
  async goTo(line: number, column: number, selected = 0): Promise<void> {
    await this.quickOpen(`:${line}:${column}`, `line ${line}`);
    await this.editor.locator(".monaco-editor.focused").waitFor();
    await this.statusItem(`Ln ${line}, Col ${column}`).waitFor();
    for (let i = 0; i < selected; i++) await this.page.keyboard.press("Shift+ArrowRight");
  }

  /** Wait for a hover at the cursor that has this text. */
  async hover(text: string | RegExp): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+K");
      await this.page.keyboard.press("Control+I");
      await this.page.locator(".monaco-hover:visible", { hasText: text }).first().waitFor(TRY);
    });
  }

  /** Choose a code action at the cursor. */
  async codeAction(title: string | RegExp): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("Control+.");
      const list = this.page.locator(".action-widget");
      const row = list.locator(".monaco-list-row.action", { hasText: title });
      try {
        await row.first().waitFor(TRY);
      } catch (error) {
        // With no list to close, Escape would drop the selection.
        if (await list.isVisible()) await this.page.keyboard.press("Escape");
        throw error;
      }
      // The list ignores the mouse until it has moved.
      await row.first().hover({ force: true });
      await row.first().click(TRY);
    });
  }

  /** The ids of the language servers that this VS Code has started. */
  serverProcesses(): number[] {
    const launchers = /dist\/(server\/launch\.py|wasm\/server\.mjs)$/;
    const isServer = (id: string) => {
      try {
        const [, , group] =
          readFileSync(`/proc/${id}/stat`, "utf8").split(") ")[1]?.split(" ") ?? [];
        const command = readFileSync(`/proc/${id}/cmdline`, "utf8").split("\0");
        return Number(group) === this.processGroup && command.some((it) => launchers.test(it));
      } catch {
        return false; // not a process, or one that has just ended
      }
    };
    return readdirSync("/proc").filter(isServer).map(Number);
  }
}
