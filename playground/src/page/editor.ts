/* Monaco, set up with the package's own declarations. */
import { declarations, scripts } from 'built:contents';
import { editor as monaco, MarkerSeverity, Uri } from 'monaco-editor/editor';
import 'monaco-editor/features/register.all';
import 'monaco-editor/languages/definitions/typescript/register';
import {
  getTypeScriptWorker,
  ModuleKind,
  ScriptTarget,
  typescriptDefaults,
} from 'monaco-editor/languages/features/typescript/register';
import type { Compiled } from '../protocol.js';
import type { Compiler } from '../worker/compiler.js';
import { element } from './dom.js';

const beside = (name: string): string => new URL(name, document.baseURI).href;

self.MonacoEnvironment = {
  getWorker: (_, label) => new Worker(beside(label === 'typescript' ? 'compiler.js' : 'editor.js'), { type: 'module' }),
};

// Values of TypeScript's own enums, which Monaco's copies lack.
const [bundlerResolution, alwaysModule]: number[] = [100, 3];
typescriptDefaults.setCompilerOptions({
  strict: true,
  target: ScriptTarget.ESNext,
  module: ModuleKind.ESNext,
  moduleResolution: bundlerResolution,
  moduleDetection: alwaysModule,
  lib: ['lib.es2023.d.ts', 'lib.webworker.d.ts'],
  types: [],
});
typescriptDefaults.setExtraLibs(
  Object.entries(declarations).map(([path, content]) => ({ filePath: `file:///node_modules/${path}`, content })),
);

export class Editor {
  readonly #model = monaco.createModel('', 'typescript', Uri.parse('file:///program.ts'));
  readonly #view: monaco.IStandaloneCodeEditor;
  #isReplacing = false;

  constructor(host: HTMLElement, problems: HTMLElement) {
    this.#view = monaco.create(host, {
      model: this.#model,
      automaticLayout: true,
      fixedOverflowWidgets: true,
      minimap: { enabled: false },
      scrollBeyondLastLine: false,
      scrollbar: { alwaysConsumeMouseWheel: false },
      dropIntoEditor: { enabled: false },
      stickyScroll: { enabled: false },
      folding: false,
      lineNumbersMinChars: 3,
      padding: { top: 12, bottom: 12 },
      wordWrap: 'on',
      wrappingIndent: 'indent',
    });
    this.#model.updateOptions({ tabSize: 2 });
    const narrow = matchMedia('(width < 860px)');
    const adapt = (): void => this.#view.updateOptions({ fontSize: narrow.matches ? 12 : 13 });
    narrow.onchange = adapt;
    adapt();
    this.#keepCursorInView();
    // The problems of the last program would stand until the compiler has read the next.
    this.#model.onDidChangeContent(({ isFlush }) => {
      if (isFlush || this.#isReplacing) monaco.setModelMarkers(this.#model, 'typescript', []);
    });
    monaco.onDidChangeMarkers(() => problems.replaceChildren(...this.#listProblems()));
  }

  /** The list of problems takes its room from the editor, and would cover the line that is being typed. */
  #keepCursorInView(): void {
    let before = this.#view.getLayoutInfo().height;
    this.#view.onDidLayoutChange(({ height }) => {
      const cursor = this.#view.getPosition();
      const top = cursor && this.#view.getScrolledVisiblePosition(cursor)?.top;
      if (cursor && height < before && typeof top === 'number' && top >= 0 && top < before)
        this.#view.revealPosition(cursor, monaco.ScrollType.Immediate);
      before = height;
    });
  }

  /** A phone cannot hover over an underline. */
  #listProblems(): HTMLElement[] {
    return monaco
      .getModelMarkers({ resource: this.#model.uri, take: 50 })
      .filter(({ severity }) => severity === MarkerSeverity.Error)
      .map(({ message, startLineNumber: lineNumber, startColumn: column }) => {
        const button = element('button', '', `line ${lineNumber}: ${message.split('\n\n')[0]}`);
        button.onclick = () => {
          this.#view.setPosition({ lineNumber, column });
          this.#view.revealLineInCenter(lineNumber);
          this.#view.focus();
        };
        return element('li', '', button);
      });
  }

  get text(): string {
    return this.#model.getValue();
  }

  /** Starts on another program, with a history of its own. */
  open(text: string): void {
    this.#model.setValue(text);
    this.#view.setScrollTop(0);
  }

  /** As one step that can be undone. */
  replace(text: string): void {
    if (text === this.text) return;
    this.#isReplacing = true;
    this.#view.pushUndoStop();
    this.#view.executeEdits(null, [{ range: this.#model.getFullModelRange(), text }]);
    this.#view.pushUndoStop();
    this.#isReplacing = false;
  }

  /** For what the user changes, and not for `open` or `replace`. */
  onEdit(listener: () => void): void {
    this.#model.onDidChangeContent(({ isFlush }) => {
      if (!isFlush && !this.#isReplacing) listener();
    });
  }

  setTheme(theme: 'light' | 'dark'): void {
    monaco.setTheme(theme === 'dark' ? 'vs-dark' : 'vs');
  }

  async compile(source: string): Promise<Compiled> {
    const worker: unknown = await (await getTypeScriptWorker())(this.#model.uri);
    const addresses = Object.entries(scripts).map(([name, script]) => [name, beside(script)]);
    // `getWorker` above starts our subclass.
    return (worker as Compiler).compile(source, Object.fromEntries(addresses));
  }
}
