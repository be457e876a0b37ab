/** A thread that runs programs: as the server sees it, and from the inside. */

import type { PyBuffer } from "pyodide/ffi";
import { boot } from "./boot";
import type { Order, Platform, Port, Report } from "./platform";

/** A copy of some `bytes` of Python's. */
function copyOf(bytes: PyBuffer): Uint8Array {
  return bytes.toJs() as Uint8Array;
}

/** `workers/webassembly.py` decides how long it lives. */
export class Thread<Flag> {
  isAlive = true;
  heapBytes = 0;

  private readonly port;
  private hasBooted = false;
  private task: (Order<Flag> & { resolve(answer?: Uint8Array): void }) | undefined;
  private answer: Promise<Uint8Array | undefined> = Promise.resolve(undefined);

  constructor(private readonly platform: Platform<Flag>) {
    this.port = platform.startThread((cause) => {
      if (this.isAlive) console.error(`A worker ended: ${cause}`);
      this.end();
    });
    this.port.listen(({ answer, heapBytes }) => {
      this.heapBytes = heapBytes;
      if (this.hasBooted) return this.settle(answer);
      this.hasBooted = true;
      this.post();
    });
  }

  /** One that is still booting is not busy: it would be a waste to end it. */
  get isBusy(): boolean {
    return this.hasBooted && this.task !== undefined;
  }

  /** Gives nothing if the thread ends first. */
  ask(job: PyBuffer): Promise<Uint8Array | undefined> {
    this.answer = new Promise((resolve) => {
      this.task = { job: copyOf(job), flag: this.platform.flags.create(), resolve };
    });
    if (!this.isAlive) this.settle(undefined);
    if (this.hasBooted) this.post();
    return this.answer;
  }

  cancel(): void {
    if (this.task) this.platform.flags.raise(this.task.flag);
  }

  /** For a thread that is given back. A job that has not begun is dropped. */
  async finished(): Promise<void> {
    if (!this.hasBooted) this.settle(undefined);
    await this.answer;
  }

  end(): void {
    this.isAlive = false;
    this.port.terminate();
    this.settle(undefined);
  }

  private post(): void {
    if (this.task) this.port.postMessage({ job: this.task.job, flag: this.task.flag });
  }

  private settle(answer: Uint8Array | undefined): void {
    this.cancel(); // which frees the flag
    this.task?.resolve(answer);
    this.task = undefined;
  }
}

const WORKER = `
import gc
gc.disable()  # all that the imports make stays
from cose212_interpreter.limits.process_size import resident_bytes
from cose212_server.worker_loop import answerer
from pyodide.ffi import to_js

def start(is_cancelled):
    answer_to = answerer(is_cancelled)
    gc.enable()
    return to_js([lambda job: answer_to(job.to_bytes()), resident_bytes])
start`;

type Start = (isCancelled: () => boolean) => [(job: Uint8Array) => PyBuffer, () => number];

export async function answerJobs<Flag>(
  platform: Platform<Flag>,
  port: Port<Order<Flag>, Report>,
): Promise<void> {
  const pyodide = await boot(platform);
  let isCancelled = () => false;
  const [answerTo, heapBytes] = (pyodide.runPython(WORKER) as Start)(() => isCancelled());
  port.listen(({ job, flag }) => {
    isCancelled = platform.flags.watch(flag);
    const answer = answerTo(job);
    port.postMessage({ answer: copyOf(answer), heapBytes: heapBytes() });
    answer.destroy();
  });
  port.postMessage({ heapBytes: heapBytes() });
}
