/** The built site in Chromium, from a plain host and under a sub-path. */

import { execFileSync } from "node:child_process";
import { chromium, type BrowserContextOptions, type Locator, type Page } from "playwright-core";
import { serve } from "../scripts/serve";

export class Site {
  /** What the browser asked for, and what the page's code threw. */
  readonly requested: string[] = [];
  readonly errors: string[] = [];

  private constructor(
    readonly page: Page,
    readonly url: string,
    readonly close: () => Promise<void>,
  ) {
    page.setDefaultTimeout(Number(process.env.PATIENCE_MS ?? 90_000));
    page.context().on("request", (request) => this.requested.push(request.url()));
    page.on("pageerror", (error) => this.errors.push(error.stack ?? error.message));
  }

  static async launch(options: BrowserContextOptions = {}): Promise<Site> {
    const browser = await chromium.launch({
      executablePath:
        process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
      args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const { host, url } = await serve(0, "/courses/cose212/");
    const context = await browser.newContext({
      viewport: { width: 1366, height: 768 },
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    return new Site(await context.newPage(), url, async () => {
      await browser.close();
      host.close();
    });
  }

  /** The derivation's page. */
  panel(selector: string): Locator {
    return this.page.frameLocator("iframe:not(.loading)").locator(selector);
  }

  async see(selector: string, hasText: string | RegExp = ""): Promise<void> {
    await this.page.locator(selector, { hasText }).first().waitFor();
  }

  async result(text: string | RegExp): Promise<void> {
    const whole = typeof text === "string" ? new RegExp(`^${text}$`) : text;
    await this.see("[aria-busy=false] #result", whole);
  }

  async derived(text: string): Promise<void> {
    await this.see("#panel[aria-busy=false]");
    await this.panel("body:not([data-stale]) main").filter({ hasText: text }).waitFor();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** In place of the program, key by key. */
  async type(text: string): Promise<void> {
    await this.page.locator("#editor").getByRole("textbox").first().focus();
    await this.press("Control+a", "Delete");
    await this.page.keyboard.type(text);
  }

  /** Choose from the menu of quick fixes. */
  async act(title: string): Promise<void> {
    await this.press("Control+.");
    await this.see(".action-widget .monaco-list-row", title);
    const chosen = this.page.locator(".action-widget .focused", { hasText: title });
    while ((await chosen.count()) === 0) await this.press("ArrowDown");
    await this.press("Enter");
  }

  /** Wait until the program, as the page has kept it, is like this. */
  async holds(text: RegExp): Promise<void> {
    const kept = `JSON.parse(sessionStorage.getItem("cose212-playground") ?? "{}").text`;
    for (let tries = 0; tries < 300; tries++) {
      if (text.test(await this.page.evaluate(kept))) return;
      await this.page.waitForTimeout(100);
    }
    throw new Error(`The program is ${JSON.stringify(await this.page.evaluate(kept))}`);
  }
}
