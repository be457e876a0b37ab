/** The editor, set up as the extension sets up VS Code's, and the one program that it holds. */

import { editor, Emitter, KeyCode, KeyMod, languages, Range, Uri } from "monaco-editor/editor";
import "monaco-lsp-client"; // which brings all the features of the editor
import { CATALOGUE, type Syntax } from "./catalogue";
import { followSystemTheme, registerGrammars } from "./colours";
import { headerOf, type Program } from "./program";

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  ariaLabel: "Program. Press Escape and then Tab to leave the editor.",
  automaticLayout: true,
  codeLens: false, // the tabs beside the editor do what the lenses offer
  detectIndentation: false,
  fixedOverflowWidgets: true,
  fontFamily: getComputedStyle(document.documentElement).getPropertyValue("--mono"),
  fontSize: matchMedia("(max-width: 600px)").matches ? 14 : 16,
  lineHeight: 1.6,
  lineNumbersMinChars: 3,
  links: false,
  maxTokenizationLineLength: 1000, // the grammars' time grows with the square of a word's length
  minimap: { enabled: false },
  overviewRulerBorder: false,
  overviewRulerLanes: 0,
  padding: { top: 14, bottom: 14 },
  renderLineHighlight: "none",
  scrollbar: { alwaysConsumeMouseWheel: false, useShadows: false },
  scrollBeyondLastLine: false,
  "semanticHighlighting.enabled": true,
  stickyScroll: { enabled: false },
  unusualLineTerminators: "off",
  wordWrap: "on",
  wrappingIndent: "indent",
};

function registerLanguage({ id, configuration, snippets }: Syntax): void {
  languages.register({ id });
  languages.setLanguageConfiguration(id, {
    ...configuration,
    surroundingPairs: configuration.surroundingPairs.map(([open, close]) => ({ open, close })),
    wordPattern: new RegExp(configuration.wordPattern, "g"),
    onEnterRules: configuration.onEnterRules.map(({ beforeText, afterText }) => ({
      beforeText: new RegExp(beforeText),
      afterText: new RegExp(afterText),
      action: { indentAction: languages.IndentAction.None },
    })),
  });
  // Monaco asks only the providers that match best, and the server's matches every language.
  languages.registerCompletionItemProvider("*", {
    provideCompletionItems(model, position) {
      const { word, startColumn } = model.getWordUntilPosition(position);
      const isWanted = model.getLanguageId() === id && word !== "";
      const suggestions = (isWanted ? snippets : []).map(({ prefix, body, description }) => ({
        label: prefix,
        detail: description,
        kind: languages.CompletionItemKind.Snippet,
        insertText: [body].flat().join("\n"),
        insertTextRules: languages.CompletionItemInsertTextRule.InsertAsSnippet,
        range: Range.fromPositions(position.with(undefined, startColumn), position),
      }));
      return { suggestions };
    },
  });
}

/** Tab indents, so a keyboard needs another way out: Escape, then Tab. */
function letFocusLeave(container: HTMLElement): void {
  let isAfterEscape = false;
  const watch = (event: KeyboardEvent) => {
    if (event.key === "Tab" && isAfterEscape) event.stopPropagation();
    if (event.key !== "Shift") isAfterEscape = event.key === "Escape";
  };
  container.addEventListener("keydown", watch, { capture: true });
}

export class ProgramEditor {
  readonly view: editor.IStandaloneCodeEditor;
  readonly model: editor.ITextModel;

  private readonly changes = new Emitter<void>();
  /** Fires once the text or the language has changed. */
  readonly onDidChange = this.changes.event;

  /** The language at each point of the undo history. */
  private readonly history = new Map<number, string>();

  constructor(container: HTMLElement, { language, text }: Program) {
    self.MonacoEnvironment = {
      getWorker: () => new Worker("editor-worker.js", { type: "module" }),
    };
    CATALOGUE.syntaxes.forEach(registerLanguage);
    registerGrammars(CATALOGUE.syntaxes);
    this.model = editor.createModel(text, language, Uri.parse("inmemory:/program"));
    this.model.setEOL(editor.EndOfLineSequence.LF);
    this.view = editor.create(container, {
      ...OPTIONS,
      ...CATALOGUE.editorOptions,
      model: this.model,
    });
    followSystemTheme();
    letFocusLeave(container);
    // Monaco's key for this on Linux opens the browser's developer tools.
    const keybinding = KeyMod.Shift | KeyMod.Alt | KeyCode.KeyF;
    editor.addKeybindingRule({ keybinding, command: "editor.action.formatDocument" });
    this.settle(language);
    this.model.onDidChangeContent(({ isUndoing, isRedoing }) => {
      const earlier = isUndoing || isRedoing ? this.history.get(this.point) : undefined;
      // Monaco is still telling others of this edit.
      queueMicrotask(() => this.settle(earlier ?? this.model.getLanguageId()));
    });
  }

  get program(): Program {
    return { language: this.model.getLanguageId(), text: this.model.getValue() };
  }

  /** As one edit, which can be undone. */
  replace({ language, text }: Program): void {
    this.view.trigger("replace", "editor.action.hideHover", undefined);
    if (text !== this.model.getValue()) {
      this.view.pushUndoStop();
      this.view.executeEdits("replace", [{ range: this.model.getFullModelRange(), text }]);
      this.view.pushUndoStop();
      this.view.setPosition({ lineNumber: 1, column: 1 });
      this.view.setScrollTop(0);
    }
    this.settle(language);
  }

  select(range: Range): void {
    this.view.setSelection(range);
    this.view.revealRangeInCenterIfOutsideViewport(range);
  }

  private get point(): number {
    return this.model.getAlternativeVersionId();
  }

  private settle(chosen: string): void {
    const language = headerOf(this.model.getValue())?.language.id ?? chosen;
    editor.setModelLanguage(this.model, language);
    this.history.set(this.point, language);
    this.changes.fire();
  }
}
