/** Shows the server's pages in a sandbox, and stands in for VS Code, which they expect around them. */

import { type Request, requestOf } from "../../vscode-extension/src/pages";
import { create } from "./dom";

/** It goes before the page's security policy, which then allows no script but the page's own. */
function prelude(state: unknown): string {
  return `<script>
window.acquireVsCodeApi = () => ({
  getState: () => (${JSON.stringify(state).replaceAll("<", "\\u003c")}),
  setState: (state) => parent.postMessage({ state }, "*"),
  postMessage: (request) => parent.postMessage({ request }, "*"),
});
// In such a frame, a link to a part of the page would load the playground.
addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link) return;
  event.preventDefault();
  document.getElementById(link.getAttribute("href").slice(1))?.scrollIntoView();
});
</script>`;
}

export class Frame {
  private newest: HTMLIFrameElement | undefined;
  /** What a page leaves for the next, such as its zoom. */
  private state: unknown = {};

  constructor(
    private readonly container: HTMLElement,
    receive: (request: Request) => void,
  ) {
    addEventListener("message", ({ source, data }: MessageEvent<Record<string, unknown>>) => {
      if (!source || source !== this.newest?.contentWindow) return;
      this.state = data.state ?? this.state;
      const request = requestOf(data.request);
      if (request) receive(request);
    });
  }

  /** Each page gets a new frame, under the old one until it is drawn. So nothing flickers, and the
   * browser's history does not grow. */
  show(page: string): void {
    const srcdoc = page.replace("<head>", (head) => head + prelude(this.state));
    const frame = create("iframe", { title: "Derivation", className: "loading", srcdoc });
    frame.sandbox.add("allow-scripts");
    frame.onload = () => {
      if (frame !== this.newest) return;
      const hadFocus = this.container.contains(document.activeElement);
      for (const old of [...this.container.children]) if (old !== frame) old.remove();
      frame.className = "";
      if (hadFocus) frame.focus();
    };
    this.container.querySelector(".loading")?.remove();
    this.container.append((this.newest = frame));
  }

  clear(): void {
    this.newest = undefined;
    this.container.replaceChildren();
  }

  post(message: object): void {
    this.newest?.contentWindow?.postMessage(message, "*");
  }
}
