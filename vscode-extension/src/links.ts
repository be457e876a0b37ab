/** VS Code turns `[text](command:…)` in a notification into a link that runs the command. */

/** Notifications have no escapes. A space of no width looks the same, and breaks the link. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

interface Incoming {
  jsonrpc: string;
  method?: string;
  params?: { message?: unknown };
  error?: { message?: unknown };
}

/** Take the links out of what the server sends, wherever that can end up in a notification. */
export function removeLinks({ method, params, error }: Incoming): void {
  const shown = method?.startsWith("window/showMessage") ? params : error;
  if (typeof shown?.message === "string") shown.message = withoutLinks(shown.message);
}
