/** The language client, made to keep quiet and to keep out of other extensions' way. */

import * as vscode from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  DocumentFormattingRequest,
  DocumentOnTypeFormattingRequest,
  DocumentRangeFormattingRequest,
  DocumentSymbolRequest,
  ErrorAction,
  LanguageClient,
  type Middleware,
  SemanticTokensRegistrationType,
} from "vscode-languageclient/node";
import { namesOnly } from "./colours";
import { HOST_IDS, LANGUAGE_IDS, SCHEMES } from "./languages";
import { removeLinks } from "./links";
import type { Runtime } from "./runtimes";

/** Features for a file as a whole. In Markdown and Scala they are left to the user's tools. */
const NOT_FOR_HOSTS: string[] = [
  DocumentFormattingRequest.method,
  DocumentOnTypeFormattingRequest.method,
  DocumentRangeFormattingRequest.method,
  DocumentSymbolRequest.method,
  SemanticTokensRegistrationType.method,
];

function selector(ids: string[]) {
  return ids.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme })));
}

function settings() {
  const section = vscode.workspace.getConfiguration("cose212");
  const keys = ["inlineResults", "evaluation", "callLimit"];
  return Object.fromEntries(keys.map((key) => [key, section.get(key)]));
}

export class Client extends LanguageClient {
  constructor(runtime: Runtime, cwd: string, log: vscode.LogOutputChannel, hooks: Middleware) {
    const { command, args, env } = runtime;
    const server = { command, args, options: { cwd, env } };
    super("cose212", "COSE212", server, {
      documentSelector: selector([...LANGUAGE_IDS, ...HOST_IDS]),
      initializationOptions: settings,
      outputChannel: log,
      middleware: {
        ...hooks,
        provideDocumentSemanticTokens: async (document, cancel, next) => {
          const tokens = await next(document, cancel);
          const legend = this.initializeResult?.capabilities.semanticTokensProvider?.legend;
          return (
            tokens && legend && new vscode.SemanticTokens(namesOnly(tokens.data, legend.tokenTypes))
          );
        },
      },
      connectionOptions: {
        messageStrategy: {
          handleMessage(message, next) {
            removeLinks(message);
            return next(message);
          },
        },
      },
      // `Server` decides whether to try again, and tells the user once.
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => ({ action: CloseAction.DoNotRestart, handled: true }),
      },
    });
  }

  async sendSettings(): Promise<void> {
    const params = { settings: { cose212: settings() } };
    await this.sendNotification(DidChangeConfigurationNotification.type, params);
  }

  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }

  override registerFeature(feature: Parameters<LanguageClient["registerFeature"]>[0]): void {
    if ("registrationType" in feature && NOT_FOR_HOSTS.includes(feature.registrationType.method)) {
      const initialize = feature.initialize.bind(feature);
      feature.initialize = (capabilities) => initialize(capabilities, selector(LANGUAGE_IDS));
    }
    super.registerFeature(feature);
  }
}
