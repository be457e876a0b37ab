/** The commands of the palette and the menus. */

import * as vscode from "vscode";
import { DerivationPanel } from "./derivation";
import { DesugaredView } from "./desugared";
import { openExample } from "./examples";
import { isOurs, LANGUAGE_NAMES, LANGUAGES } from "./languages";
import { inform } from "./notifications";
import { type Argument, fromArgument, type Place, placeOf } from "./place";
import { ResultView } from "./results";
import type { Server } from "./server";

const NO_PROGRAM = `Put the cursor in a program first: ${LANGUAGE_NAMES.join(", ")}.`;
const FIXED_SCOPING = `Only ${namesOf("offersDynamicScoping")} offer dynamic scoping. In a Scala test, evalDS selects it.`;
const FIXED_PASSING = `Call by reference is for ${namesOf("offersCallByReference")}. In a Scala test, evalCBR selects it.`;

function namesOf(offer: "offersDynamicScoping" | "offersCallByReference"): string {
  const names = LANGUAGES.filter((it) => it[offer]).map(({ name }) => name);
  return new Intl.ListFormat("en-GB").format(names);
}

async function toggleInlineResults(): Promise<void> {
  const settings = vscode.workspace.getConfiguration("cose212");
  // The user's own value would have no effect under the workspace's.
  const isGlobal = settings.inspect("inlineResults")?.workspaceValue === undefined;
  await settings.update("inlineResults", !settings.get("inlineResults"), isGlobal);
}

async function switchScoping(server: Server, place: Place): Promise<void> {
  const status = await server.ask("status", place);
  if (!status?.offersDynamicScoping) return inform(FIXED_SCOPING);
  const scoping = status.scoping === "static" ? "dynamic" : "static";
  await server.ask("setScoping", place, { scoping });
}

async function switchPassing(server: Server, place: Place): Promise<void> {
  const status = await server.ask("status", place);
  if (!status?.offersCallByReference) return inform(FIXED_PASSING);
  const passing = status.passing === "value" ? "reference" : "value";
  await server.ask("setPassing", place, { passing });
}

export function registerCommands(server: Server, examples: string): vscode.Disposable {
  const result = new ResultView(server);
  const derivation = new DerivationPanel(server);
  const desugared = new DesugaredView(server);

  // The server's code lens and code actions name these. We can show more than it could.
  server.hooks.executeCommand = async (command, args, next): Promise<unknown> => {
    const place = () => fromArgument(args[0] as Argument);
    if (command === "cose212.server.showDerivation") return derivation.show(await place());
    if (command === "cose212.server.showDesugared") return desugared.show(await place());
    if (command === "cose212.server.evaluateSelection") {
      return result.show("evaluateSelection", await place());
    }
    return next(command, args);
  };

  const atCursor = (action: (place: Place) => unknown) => async () => {
    const editor = vscode.window.activeTextEditor;
    if (!editor || !isOurs(editor.document)) return inform(NO_PROGRAM);
    const place = placeOf(editor);
    if (await server.ask("status", place)) await action(place);
    else inform(server.failure ?? NO_PROGRAM);
  };

  const commands: Record<string, (argument: unknown) => unknown> = {
    run: atCursor(({ document, range }) =>
      result.show("run", { document, range: range?.with({ end: range.start }) }),
    ),
    evaluateSelection: atCursor((place) =>
      place.range?.isEmpty
        ? inform("Select an expression first.")
        : result.show("evaluateSelection", place),
    ),
    showDerivation: atCursor((place) => derivation.show(place)),
    showDesugared: atCursor((place) => desugared.show(place)),
    switchScoping: atCursor((place) => switchScoping(server, place)),
    switchPassing: atCursor((place) => switchPassing(server, place)),
    toggleInlineResults,
    openExample: (name) => openExample(examples, name),
    restartServer: () => server.restart(),
    showLog: () => server.log.show(),
  };
  return vscode.Disposable.from(
    result,
    derivation,
    desugared,
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(`cose212.${name}`, run),
    ),
  );
}
