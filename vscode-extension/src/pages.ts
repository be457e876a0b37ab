/** What passes between the derivation panel and its page. */

/** A page that says one thing, and may load and run nothing. */
export function messagePage(message: string): string {
  const text = message.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`);
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'">
</head>
<body><p role="status">${text.replaceAll("\n", "<br>")}</p></body>
</html>`;
}

/** What a page of the server shows: in some languages a run is drawn as a reduction. */
export function subjectOf(page: string): "Derivation" | "Reduction" {
  return page.includes('<main class="reduction">') ? "Reduction" : "Derivation";
}

export type Corners = [startLine: number, startColumn: number, endLine: number, endColumn: number];

export type Request =
  | { type: "ready" }
  | { type: "select"; source: Corners }
  | { type: "unfold"; path: number[] }
  | { type: "switch"; typing: boolean }
  | { type: "save"; format: "html" | "latex" };

function numbers(text: unknown): number[] | undefined {
  if (typeof text !== "string" || !/^(\d+(,\d+)*)?$/.test(text)) return undefined;
  return text.match(/\d+/g)?.map(Number) ?? [];
}

/** What a message of the page asks for, if it is well formed. */
export function requestOf(message: unknown): Request | undefined {
  const fields = (message ?? {}) as Record<string, unknown>;
  const { type, format, typing } = fields;
  const [source, path] = [numbers(fields.source), numbers(fields.path)];
  if (type === "ready") return { type };
  if (type === "select" && source?.length === 4) return { type, source: source as Corners };
  if (type === "unfold" && path) return { type, path };
  if (type === "switch" && typeof typing === "boolean") return { type, typing };
  if (type === "save" && (format === "html" || format === "latex")) return { type, format };
  return undefined;
}

/** What the reader chose on the page, as the server's `derive` takes it. */
export interface Choices {
  /** The paths of the cuts that were clicked. */
  unfolded: number[][];
  /** Whether it shows the typing derivation, and not the run. */
  typing: boolean;
}

export const NO_CHOICES: Choices = { unfolded: [], typing: false };

export function choicesAfter(choices: Choices, request: Request): Choices {
  if (request.type === "switch") return { unfolded: [], typing: request.typing };
  if (request.type !== "unfold") return choices;
  return { ...choices, unfolded: [...choices.unfolded, request.path] };
}
