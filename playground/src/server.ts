/** The server in its Web Worker. Monaco's client talks to it through this, and so does the page. */

import type { editor, IRange } from "monaco-editor/editor";
import { createTransportToWorker, MonacoLspClient } from "monaco-lsp-client";
import type { TextAnswer } from "../../vscode-extension/src/answers";
import { namesOnly } from "../../vscode-extension/src/colours";

const PREFIX = "cose212.server.";
/** The protocol's codes for a request that an edit has overtaken. */
const OVERTAKEN = [-32800, -32801];
/** A missing file can leave the boot waiting for ever, with no error. */
const PATIENCE_MS = 60_000;

export type State = "loading" | "slow" | "ready" | "failed";

interface Position {
  line: number;
  character: number;
}

/** What a command of the server is about. */
export interface Argument {
  range?: { start: Position; end: Position };
  code?: string;
}

interface Message {
  id?: number | string;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { code: number; message: string };
}

interface Initialized {
  capabilities: { semanticTokensProvider: { legend: { tokenTypes: string[] } } };
}

export interface Listener {
  stateChanged(state: State): void;
  told(message: string, isTrouble: boolean): void;
}

export function argumentFor(range: IRange): Argument {
  const start = { line: range.startLineNumber - 1, character: range.startColumn - 1 };
  return {
    range: { start, end: { line: range.endLineNumber - 1, character: range.endColumn - 1 } },
  };
}

export class Server {
  /** The commands of code actions that the page carries out itself, without the prefix. */
  readonly commands = new Map<string, (argument: Argument) => void>();

  private readonly worker = new Worker("wasm/worker.js", { type: "module" });
  private readonly client = new EventTarget();
  /** The methods of the client's open requests, and who waits for each of the page's. */
  private readonly methods = new Map<Message["id"], string>();
  private readonly waiting = new Map<Message["id"], (answer: TextAnswer) => void>();
  private asked = 0;
  private tokenTypes: string[] = [];
  private state: State = "loading";
  private readonly timer = setTimeout(() => this.enter("slow"), PATIENCE_MS);

  constructor(
    private readonly model: editor.ITextModel,
    private readonly listener: Listener,
  ) {
    this.worker.onmessage = ({ data }) => this.fromServer(data as Message);
    this.worker.onerror = () => this.enter("failed");
    // Not a MessageChannel: an edit must reach the server before the page's next question does.
    const postMessage = (message: Message) => this.fromClient(message);
    const port = Object.assign(this.client, { postMessage }) as Worker;
    new MonacoLspClient(createTransportToWorker(port));
    model.onDidChangeLanguage(() => queueMicrotask(() => this.reopen()));
  }

  get isReady(): boolean {
    return this.state === "ready";
  }

  /** Run a command on the program. Whatever goes wrong comes as an error in words. */
  answer(name: string, argument: object = {}): Promise<TextAnswer> {
    const id = `page-${++this.asked}`;
    const params = { command: PREFIX + name, arguments: [{ ...argument, uri: this.uri }] };
    this.send({ id, method: "workspace/executeCommand", params });
    return new Promise((resolve) => this.waiting.set(id, resolve));
  }

  private get uri(): string {
    return this.model.uri.toString(true);
  }

  private enter(state: State): void {
    clearTimeout(this.timer);
    this.state = state;
    this.listener.stateChanged(state);
  }

  /** The protocol has no other way to change a document's language. */
  private reopen(): void {
    if (!this.isReady) return;
    const { uri, model } = this;
    const [languageId, version] = [model.getLanguageId(), model.getVersionId()];
    const textDocument = { uri, languageId, version, text: model.getValue() };
    this.send({ method: "textDocument/didClose", params: { textDocument: { uri } } });
    this.send({ method: "textDocument/didOpen", params: { textDocument } });
  }

  private send(message: Message): void {
    this.worker.postMessage({ jsonrpc: "2.0", ...message });
  }

  private deliver(message: Message): void {
    this.client.dispatchEvent(
      new MessageEvent("message", { data: { jsonrpc: "2.0", ...message } }),
    );
  }

  private fromClient(message: Message): void {
    const { id, method } = message;
    if (method === "workspace/executeCommand") {
      const params = message.params as { command: string; arguments: [Argument] };
      const own = this.commands.get(params.command.slice(PREFIX.length));
      own?.(params.arguments[0]);
      if (own) return this.deliver({ id, result: null });
    }
    if (method && id !== undefined) this.methods.set(id, method);
    this.send(message);
    if (method === "textDocument/didOpen") this.enter("ready");
  }

  private fromServer(message: Message): void {
    if (message.method === "window/showMessage") {
      const { message: text, type } = message.params as { message: string; type: number };
      this.listener.told(text, type <= 2);
    } else if (message.method) {
      this.deliver(message);
    } else if (this.waiting.has(message.id)) {
      const failure = { error: message.error?.message ?? "There is no program here." };
      this.waiting.get(message.id)?.((message.result as TextAnswer | null) ?? failure);
      this.waiting.delete(message.id);
    } else {
      this.deliver(this.adapted(message));
      this.methods.delete(message.id);
    }
  }

  private adapted(response: Message): Message {
    const { id, result, error } = response;
    const method = this.methods.get(id);
    if (error && OVERTAKEN.includes(error.code)) return { id, result: null };
    if (result && method === "initialize") {
      this.tokenTypes = (
        result as Initialized
      ).capabilities.semanticTokensProvider.legend.tokenTypes;
    }
    if (result && method === "textDocument/semanticTokens/full") {
      return {
        id,
        result: { data: namesOnly((result as { data: number[] }).data, this.tokenTypes) },
      };
    }
    return response;
  }
}
