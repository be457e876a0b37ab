/** What a thread in Node runs: the server, or programs. */

import * as fs from "node:fs";
import { readFile } from "node:fs/promises";
import system from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type MessagePort, Worker } from "node:worker_threads";
import { serve } from "../bridge";
import type { Machine, Order, Platform, Port, Report } from "../platform";
import { answerJobs } from "../thread";
import { mountDisk } from "./disk";
import { fromPython, toPython } from "./paths";

export type Role = { is: "server"; temporaryFolder: string } | { is: "runner" };

export function startAs(role: Role): Worker {
  return new Worker(new URL(import.meta.url), { workerData: role });
}

function portOf<Incoming, Outgoing>(end: Worker | MessagePort): Port<Incoming, Outgoing> {
  return {
    postMessage: (message) => end.postMessage(message),
    listen: (hear) => end.on("message", hear),
  };
}

const folder = fileURLToPath(new URL(".", import.meta.url));

const node: Platform<Int32Array> = {
  folder,
  read: (name) => readFile(folder + name),
  flags: {
    create: () => new Int32Array(new SharedArrayBuffer(4)),
    raise: (flag) => Atomics.store(flag, 0, 1),
    watch: (flag) => () => Atomics.load(flag, 0) === 1,
  },
  startThread(died) {
    const worker = startAs({ is: "runner" })
      .on("error", (error) => died(String(error)))
      .on("exit", (status) => died(`status ${status}`));
    const port = portOf<Report, Order<Int32Array>>(worker);
    return { ...port, terminate: () => void worker.terminate() };
  },
};

function thisMachine(temporaryFolder: string): Machine {
  return {
    mount: mountDisk,
    isAlive(id) {
      try {
        return process.kill(id, 0);
      } catch (error) {
        return (error as NodeJS.ErrnoException).code === "EPERM";
      }
    },
    pathOf(uri) {
      try {
        return toPython(fileURLToPath(uri), system);
      } catch {
        return undefined; // it names no file of this system
      }
    },
    nameOf: (path) => fromPython(path, system) ?? path,
    writeTemporary(name, text) {
      const path = system.join(temporaryFolder, name);
      fs.mkdirSync(temporaryFolder, { recursive: true, mode: 0o700 });
      fs.writeFileSync(path, text);
      return pathToFileURL(path).href;
    },
  };
}

export async function play(role: Role, parent: MessagePort): Promise<void> {
  if (role.is === "runner") await answerJobs(node, portOf(parent));
  else parent.postMessage(await serve(node, thisMachine(role.temporaryFolder), portOf(parent)));
}
