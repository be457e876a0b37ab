/**
 * The server as a Web Worker, which exchanges the protocol's messages as objects. Under the name
 * `runner`, the same script is one of the threads that run programs.
 */

import { serve } from "../bridge";
import type { Flags, Machine, Order, Platform, Port, Report } from "../platform";
import { answerJobs } from "../thread";

const RUNNER = "runner";
const MILLISECONDS_BETWEEN_LOOKS = 50;

/**
 * A page without special headers has no shared memory. But any of its threads can request a blob's
 * URL and wait for the reply, and the request fails once that URL is revoked.
 */
const flags: Flags<string> = {
  create: () => URL.createObjectURL(new Blob()),
  raise: (url) => URL.revokeObjectURL(url),
  watch(url) {
    let looked = performance.now();
    return () => {
      if (performance.now() - looked < MILLISECONDS_BETWEEN_LOOKS) return false;
      try {
        const request = new XMLHttpRequest();
        request.open("GET", url, false);
        request.send();
      } catch {
        return true;
      }
      looked = performance.now();
      return false;
    };
  },
};

function portOf<Incoming, Outgoing>(end: Worker): Port<Incoming, Outgoing> {
  return {
    postMessage: (message) => end.postMessage(message),
    listen: (hear) => (end.onmessage = ({ data }: MessageEvent<Incoming>) => hear(data)),
  };
}

const folder = new URL(".", import.meta.url).href;

const browser: Platform<string> = {
  folder,
  flags,
  async read(name) {
    const response = await fetch(folder + name);
    if (!response.ok) throw new Error(`${name} could not be loaded (${response.status}).`);
    return new Uint8Array(await response.arrayBuffer());
  },
  startThread(died) {
    const worker = new Worker(import.meta.url, { type: "module", name: RUNNER });
    worker.onerror = (error) => {
      error.preventDefault(); // or the page would take it for the end of the server
      died(error.message);
    };
    return { ...portOf<Report, Order<string>>(worker), terminate: () => worker.terminate() };
  },
};

const noMachine: Machine = {
  mount: () => undefined,
  isAlive: () => false,
  pathOf: () => undefined,
  nameOf: (path) => path,
  writeTemporary: (_, text) =>
    URL.createObjectURL(new Blob([text], { type: "text/plain;charset=utf-8" })),
};

async function main(parent: Worker): Promise<void> {
  if (self.name === RUNNER) return answerJobs(browser, portOf(parent));
  const page = portOf<unknown, unknown>(parent);
  await serve(browser, noMachine, {
    postMessage: (body) => page.postMessage(JSON.parse(body)),
    listen: (hear) => page.listen((it) => hear(new TextEncoder().encode(JSON.stringify(it)))),
  });
  self.close();
}

// Unlike a rejected promise, a reported error reaches the `onerror` of whoever started us.
main(self as unknown as Worker).catch(reportError);
