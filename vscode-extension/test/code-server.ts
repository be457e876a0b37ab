/** Real VS Code, with a new profile that has only our .vsix, served on a loopback port. */

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";

/** Nothing that reaches for the network, and nothing that covers the editor. */
const QUIET = {
  "chat.disableAIFeatures": true,
  "extensions.autoCheckUpdates": false,
  "extensions.autoUpdate": false,
  "extensions.ignoreRecommendations": true,
  "json.schemaDownload.enable": false,
  "security.workspace.trust.banner": "never",
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
};

export interface Profile {
  /** The workspace: each file's path and text. A text that starts with `#!` is executable. */
  files: Record<string, string>;
  settings?: object;
  untrusted?: boolean;
  withoutPython?: boolean;
}

export function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
}

/** The Node that runs code-server, and its entry script. Installs them the first time. */
export function installCodeServer(): [node: string, entry: string] {
  const output = execFileSync("bash", ["scripts/install-code-server.sh"], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  return output.trim().split("\n") as [string, string];
}

/** A Python without our package, and with a `pygls` that must not be imported. */
function createPython(folder: string): string {
  execFileSync(process.env.PYTHON ?? "python3", ["-m", "venv", "--without-pip", folder]);
  const [version = ""] = fs.readdirSync(join(folder, "lib"));
  writeFiles(join(folder, "lib", version), { "site-packages/pygls.py": "raise SystemExit(1)" });
  return join(folder, "bin");
}

function onlyAShell(folder: string): string {
  fs.mkdirSync(folder);
  fs.symlinkSync("/bin/sh", join(folder, "sh"));
  return folder;
}

export async function startCodeServer(home: string, profile: Profile) {
  const [node, entry] = installCodeServer();
  writeFiles(join(home, "course"), profile.files);
  writeFiles(home, {
    "data/User/settings.json": JSON.stringify({ ...QUIET, ...profile.settings }),
  });
  const env = {
    HOME: home,
    PATH: profile.withoutPython
      ? onlyAShell(join(home, "bin"))
      : [createPython(join(home, "python")), "/usr/bin", "/bin"].join(delimiter),
    PYTHONPATH: join(home, "course"),
    VSCODE_CLI: "1", // or it would take the PATH of a login shell
    LANG: "C.UTF-8",
    EXTENSIONS_GALLERY: "{}",
  };
  const command = [
    ...[entry, "--config", join(home, "config.yaml"), "--user-data-dir", join(home, "data")],
    ...["--extensions-dir", join(home, "확장 extensions")],
  ];
  execFileSync(node, [...command, "--install-extension", resolve("cose212.vsix")], { env });

  const serve = [
    ...["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"],
    ...["--disable-telemetry", "--disable-update-check"],
    ...(profile.untrusted ? [] : ["--disable-workspace-trust"]),
  ];
  // In a process group of its own, which the extension host and our server join.
  const child = spawn(node, [...command, ...serve], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  await once(child, "spawn");
  const group = Number(child.pid);
  const stop = () => {
    process.off("exit", stop);
    if (child.exitCode === null) process.kill(-group, "SIGKILL");
  };
  process.on("exit", stop);
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));

  const url = await new Promise<string>((found, failed) => {
    child.on("exit", (status) => failed(new Error(`code-server ended with ${String(status)}`)));
    createInterface(child.stdout).on("line", (line) => {
      const address = /http:\/\/127\.0\.0\.1:\d+/.exec(line);
      if (address) found(address[0]);
    });
  });
  return { url, group, stop };
}
