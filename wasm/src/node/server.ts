/**
 * `node server.mjs --stdio`. The main thread only passes messages on, so it is always free to end
 * the process, whatever Python is doing in the others.
 */

import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { framed, unframe } from "./framing";
import { play, type Role, startAs } from "./threads";

const MILLISECONDS_TO_END = 2000;

function relay(): void {
  const temporaryFolder = join(tmpdir(), `cose212-${randomUUID()}`);
  process.on("exit", () => rmSync(temporaryFolder, { recursive: true, force: true }));
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));

  const server = startAs({ is: "server", temporaryFolder });
  server.on("message", (message: string | number) => {
    if (typeof message === "string") process.stdout.write(framed(message));
    else process.stdout.write("", () => process.exit(message));
  });
  server.on("error", (error) => {
    console.error(`The server ended: ${String(error)}`);
    process.exit(1);
  });
  process.stdout.on("error", () => process.exit(1));
  process.stdin.on(
    "data",
    unframe((body) => server.postMessage(body)),
  );
  process.stdin.on("end", () => {
    server.postMessage(undefined);
    setTimeout(() => process.exit(1), MILLISECONDS_TO_END);
  });
}

if (parentPort) {
  await play(workerData as Role, parentPort);
} else if (process.argv.includes("--stdio")) {
  relay();
} else {
  console.error(
    "This is the COSE212 language server. An editor starts it: node server.mjs --stdio",
  );
  process.exitCode = 2;
}
