/** Puts the page together. */

import { firstExample, offerChoices } from "./choices";
import { makeMovable } from "./divider";
import { element, notify } from "./dom";
import { loadDraft, saveDraft } from "./draft";
import { ProgramEditor } from "./editor";
import { BadLink, fragmentOf, programIn } from "./link";
import { Panel } from "./panel";
import type { Program } from "./program";
import { followResult, showNoResult } from "./result";
import { Server, type State } from "./server";

const FIRST_LANGUAGE = "fae";

const NOT_RUNNING = "The server is not running.";
const STATES: Record<State, string> = {
  loading: "Loading the server… You can type already.",
  slow: "The server is still loading. The network may be slow, or a file of this site missing.",
  ready: "Ready. Programs run in this browser.",
  failed: "The server could not load, or has stopped. Your program is kept.",
};

function complain(error: unknown): undefined {
  if (!(error instanceof BadLink)) throw error;
  notify(error.message, "trouble");
  return undefined;
}

async function linkedProgram(): Promise<Program | undefined> {
  return location.hash ? programIn(location.hash).catch(complain) : undefined;
}

async function copyLink(program: Program): Promise<void> {
  const fragment = await fragmentOf(program).catch(complain);
  if (!fragment) return;
  history.replaceState(null, "", fragment);
  try {
    await navigator.clipboard.writeText(location.href);
    notify("The link is copied. It holds the program, its language and its mode.");
  } catch {
    notify("The link is in the address bar. This browser did not let the page copy it.");
  }
}

function showState(state: State): void {
  document.body.dataset.server = state;
  element("status").textContent = STATES[state];
  element("reload").hidden = state === "loading" || state === "ready";
  if (state === "failed") notify(STATES.failed, "trouble");
  if (state === "slow") return;
  showNoResult(state === "failed" ? NOT_RUNNING : "Running…");
  element("panel-message").textContent = state === "failed" ? NOT_RUNNING : "Working…";
}

async function explain(server: Server, code: string | undefined): Promise<void> {
  const answer = await server.answer("explain", { code });
  notify(undefined); // the server also sends the text as a message
  element("manual-text").textContent = "text" in answer ? answer.text : answer.error;
  (element("manual") as HTMLDialogElement).showModal();
}

function start(first: Program): void {
  const editor = new ProgramEditor(element("editor"), first);
  const server = new Server(editor.model, {
    stateChanged(state) {
      showState(state);
      if (state === "ready") for (const follower of followers) void follower.refresh();
    },
    told: (message, isTrouble) => notify(message, isTrouble ? "trouble" : "news"),
  });
  const panel = new Panel(editor, server);
  const followers = [followResult(editor, server), panel.follower];
  server.commands.set("explain", ({ code }) => void explain(server, code));

  const open = (program: Program) => {
    editor.replace(program);
    panel.startOver();
    if (server.isReady) showNoResult("Running…");
  };
  offerChoices(editor, open);
  makeMovable(element("divider"));

  editor.onDidChange(() => {
    for (const follower of followers) follower.refreshSoon();
    if (saveDraft(editor.program)) notify(undefined);
    else
      notify("This browser will not keep the program over a reload. Copy a link to it.", "trouble");
    // The link is of an earlier text now, and a reload must not bring that back.
    if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  });
  addEventListener("hashchange", () => void linkedProgram().then((it) => it && open(it)));

  element("format").onclick = () => editor.view.trigger("", "editor.action.formatDocument", null);
  element("share").onclick = () => void copyLink(editor.program);
  element("dismiss").onclick = () => notify(undefined);
  element("reload").onclick = () => location.reload();
  if (navigator.userAgent.includes("Mac")) element("control-key").textContent = "⌘";
  if (matchMedia("(pointer: fine)").matches) editor.view.focus();
}

void linkedProgram().then((linked) => start(linked ?? loadDraft() ?? firstExample(FIRST_LANGUAGE)));
