/** What differs between Node and a browser. All else in this folder is for both. */

import type { PyodideInterface } from "pyodide";

/** One end of a channel between two threads. */
export interface Port<Incoming, Outgoing> {
  postMessage(message: Outgoing): void;
  listen(hear: (message: Incoming) => void): void;
}

export interface Order<Flag> {
  job: Uint8Array;
  flag: Flag;
}

/** A thread's first report, without an answer, says that it has booted. */
export interface Report {
  answer?: Uint8Array;
  heapBytes: number;
}

/** A busy thread reads no messages, so each job comes with a flag that it can look at. */
export interface Flags<Flag> {
  create(): Flag;
  raise(flag: Flag): void;
  /** For the thread that does the job. */
  watch(flag: Flag): () => boolean;
}

export interface Platform<Flag> {
  /** The folder with Pyodide and our packages: a path in Node, and a URL in a browser. */
  folder: string;
  read(name: string): Promise<Uint8Array>;
  flags: Flags<Flag>;
  startThread(died: (cause: string) => void): Port<Report, Order<Flag>> & { terminate(): void };
}

/** The user's machine, of which a web page sees nothing. */
export interface Machine {
  mount(pyodide: PyodideInterface): void;
  isAlive(process: number): boolean;
  pathOf(uri: string): string | undefined;
  nameOf(path: string): string;
  writeTemporary(name: string, text: string): string;
}
