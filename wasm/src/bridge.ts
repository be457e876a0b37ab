/** Runs the server, and gives its host (`workers/webassembly.py`) what only JavaScript has. */

import { boot } from "./boot";
import type { Machine, Platform, Port } from "./platform";
import { Thread } from "./thread";

/** The body of a message, or nothing when the client has gone. */
export type Body = Uint8Array | undefined;

interface Launcher {
  serve(bridge: object, first: object): Promise<number>;
}

/** Messages that come during the boot wait here. */
function inbox(client: Port<Body, string>): () => Promise<Body> {
  const bodies: Body[] = [];
  let wake: (() => void) | undefined;
  client.listen((body) => {
    bodies.push(body);
    wake?.();
  });
  return async () => {
    if (bodies.length === 0) await new Promise<void>((resolve) => (wake = resolve));
    return bodies.shift();
  };
}

/** Gives the protocol's exit status. */
export async function serve<Flag>(
  platform: Platform<Flag>,
  machine: Machine,
  client: Port<Body, string>,
): Promise<number> {
  const receive = inbox(client);
  const spawn = () => new Thread(platform);
  const first = spawn();
  const pyodide = await boot(platform);
  machine.mount(pyodide);
  const bridge = { ...machine, receive, spawn, send: (body: string) => client.postMessage(body) };
  return (pyodide.pyimport("cose212_server.launch_in_pyodide") as Launcher).serve(bridge, first);
}
