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

type Corners = [startLine: number, startColumn: number, endLine: number, endColumn: number];

/** The source of the judgment that was clicked, if that is what a message of the page says. */
export function clickedSource(message: unknown): Corners | undefined {
  const { type, source } = (message ?? {}) as { type?: unknown; source?: unknown };
  if (type !== "select" || typeof source !== "string") return undefined;
  return /^\d+(,\d+){3}$/.test(source) ? (source.split(",").map(Number) as Corners) : undefined;
}
