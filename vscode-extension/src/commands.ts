/** The commands of the palette and the menus. */

import * as vscode from "vscode";
import { DerivationPanel } from "./derivation";
import { DesugaredView } from "./desugared";
import { isOurs } from "./languages";
import { type Argument, fromArgument, type Place, placeOf } from "./place";
import type { Server } from "./server";

const NO_PROGRAM = "Put the cursor in an AE, FAE, LFAE, RFAE or MiniFSharp program first.";
const FIXED_SCOPING =
  "Only FAE and RFAE offer dynamic scoping. In a Scala test, evalDS selects it.";

function say(message: string): void {
  void vscode.window.showInformationMessage(message);
}

async function toggleInlineResults(): Promise<void> {
  const settings = vscode.workspace.getConfiguration("cose212");
  // The user's own value would have no effect under the workspace's.
  const isGlobal = settings.inspect("inlineResults")?.workspaceValue === undefined;
  await settings.update("inlineResults", !settings.get("inlineResults"), isGlobal);
}

async function switchScoping(server: Server, place: Place): Promise<void> {
  const status = await server.ask("status", place);
  if (!status?.offersDynamicScoping) return say(FIXED_SCOPING);
  const scoping = status.scoping === "static" ? "dynamic" : "static";
  await server.ask("setScoping", place, { scoping });
}

export function registerCommands(server: Server): vscode.Disposable {
  const derivation = new DerivationPanel(server);
  const desugared = new DesugaredView(server);

  // The server's code lens and code actions name these two. We can show more than it could.
  server.hooks.executeCommand = async (command, args, next): Promise<unknown> => {
    const place = () => fromArgument(args[0] as Argument);
    if (command === "cose212.server.showDerivation") return derivation.show(await place());
    if (command === "cose212.server.showDesugared") return desugared.show(await place());
    return next(command, args);
  };

  const atCursor = (action: (place: Place) => unknown) => async () => {
    const editor = vscode.window.activeTextEditor;
    if (!editor || !isOurs(editor.document)) return say(NO_PROGRAM);
    const place = placeOf(editor);
    if (await server.ask("status", place)) await action(place);
    else say(server.failure ?? NO_PROGRAM);
  };

  // The server shows what `run` and `evaluateSelection` give.
  const commands: Record<string, () => unknown> = {
    run: atCursor(({ document, range }) =>
      server.ask("run", { document, range: range?.with({ end: range.start }) }),
    ),
    evaluateSelection: atCursor((place) =>
      place.range?.isEmpty
        ? say("Select an expression first.")
        : server.ask("evaluateSelection", place),
    ),
    showDerivation: atCursor((place) => derivation.show(place)),
    showDesugared: atCursor((place) => desugared.show(place)),
    switchScoping: atCursor((place) => switchScoping(server, place)),
    toggleInlineResults,
    restartServer: () => server.restart(),
    showLog: () => server.log.show(),
  };
  return vscode.Disposable.from(
    derivation,
    desugared,
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(`cose212.${name}`, run),
    ),
  );
}
