/** The life of the server: started when first needed, restarted on request, never in a loop. */

import * as vscode from "vscode";
import { ExecuteCommandRequest, type Middleware, State } from "vscode-languageclient/node";
import type { TextAnswer } from "./answers";
import { Client } from "./client";
import { complain } from "./notifications";
import { type Place, toArgument } from "./place";
import { NoPython, probeFrom } from "./python";
import { type Runtime, runtimesFor } from "./runtimes";

const CRASHES_FORGIVEN = 2;

/** What each command of the server answers. */
interface Answers {
  run: TextAnswer;
  evaluateSelection: TextAnswer;
  derive: TextAnswer;
  desugar: TextAnswer;
  status: {
    language: string;
    scoping: "static" | "dynamic";
    offersDynamicScoping: boolean;
    passing?: "value" | "reference";
    offersCallByReference?: boolean;
  };
  setScoping: unknown;
  setPassing: unknown;
}

export class Server {
  readonly log = vscode.window.createOutputChannel("COSE212", { log: true });
  /** Why the server is not running, in words for the user. */
  failure: string | undefined;
  /** The name of what it runs on. Undefined until it has started. */
  runtime: string | undefined;
  hooks: Middleware = {};

  private readonly changes = new vscode.EventEmitter<void>();
  /** Fires when answers may have changed though no document has. */
  readonly onDidChange = this.changes.event;

  private client: Promise<Client | undefined> | undefined;
  private crashes = 0;

  constructor(private readonly folder: string) {}

  get wasStarted(): boolean {
    return this.client !== undefined;
  }

  start(): void {
    this.client ??= this.launch();
  }

  restart(): void {
    this.crashes = 0;
    this.replace();
  }

  async sendSettings(): Promise<void> {
    const client = await this.client;
    if (client?.isRunning()) await client.sendSettings();
  }

  /** Run a command on the server. Undefined if it is not running, or finds no program there. */
  async ask<Name extends keyof Answers>(
    name: Name,
    place: Place,
    more: object = {},
  ): Promise<Answers[Name] | undefined> {
    const client = await this.client;
    if (!client?.isRunning()) return undefined;
    const answer = (await client.sendRequest(ExecuteCommandRequest.type, {
      command: `cose212.server.${name}`,
      arguments: [{ ...toArgument(place), ...more }],
    })) as Answers[Name] | null;
    if (name === "setScoping" || name === "setPassing") this.changes.fire();
    return answer ?? undefined;
  }

  /** Like `ask`, but whatever goes wrong comes as an error in words. */
  async answer(
    name: "run" | "evaluateSelection" | "derive" | "desugar",
    place: Place,
    more: object = {},
  ): Promise<TextAnswer> {
    const answer = await this.ask(name, place, more).catch((error: unknown) => ({
      error: error instanceof Error ? error.message : String(error),
    }));
    return answer ?? { error: this.failure ?? "There is no program here." };
  }

  async stop(): Promise<void> {
    const stopping = this.client;
    this.client = undefined;
    const client = await stopping;
    try {
      if (client?.isRunning()) await client.dispose();
    } catch (error) {
      this.log.warn(`The server did not stop when asked, and was killed: ${String(error)}`);
    }
  }

  private replace(): void {
    this.client = this.stop().then(() => this.launch());
  }

  private async launch(): Promise<Client | undefined> {
    this.failure = this.runtime = undefined;
    this.changes.fire();
    try {
      const settings = vscode.workspace.getConfiguration("cose212");
      const choice = {
        runtime: settings.get("runtime", "auto"),
        pythonPath: settings.get("pythonPath", ""),
      };
      const client = await this.startOn(
        await runtimesFor(choice, this.folder, probeFrom(this.folder)),
      );
      client.onDidChangeState(({ newState }) => {
        if (newState === State.Stopped) void this.stopped(client);
      });
      this.changes.fire();
      return client;
    } catch (error) {
      if (error instanceof NoPython) {
        void this.fail(error.message, "Open Setting");
      } else {
        this.log.error(String(error));
        void this.fail("The COSE212 server could not start. Its log has the cause.", "Show Log");
      }
      return undefined;
    }
  }

  private async startOn(runtimes: Runtime[]): Promise<Client> {
    for (const runtime of runtimes) {
      this.log.info(`Starting the server on ${runtime.name}`);
      const client = new Client(runtime, this.folder, this.log, this.hooks);
      await client.start().catch((error: unknown) => this.log.error(String(error)));
      if (client.isRunning()) {
        this.runtime = runtime.name;
        return client;
      }
    }
    throw new Error("It ended before it had answered.");
  }

  private async stopped(client: Client): Promise<void> {
    const current = this.client;
    // One that was told to stop is no longer the current one.
    if ((await current) !== client || current !== this.client) return;
    this.crashes += 1;
    if (this.crashes <= CRASHES_FORGIVEN) {
      this.replace();
    } else {
      const message = `The COSE212 server ended ${this.crashes} times, and was not started again.`;
      await this.fail(message, "Show Log");
    }
  }

  private async fail(message: string, remedy: "Open Setting" | "Show Log"): Promise<void> {
    this.failure = message;
    this.log.error(message);
    this.changes.fire();
    const choice = await complain(message, remedy, "Try Again");
    if (choice === "Try Again") this.restart();
    if (choice === "Show Log") this.log.show();
    if (choice === "Open Setting") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "cose212 python");
    }
  }
}
