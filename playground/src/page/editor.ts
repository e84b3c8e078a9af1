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
  private readonly model = monaco.createModel('', 'typescript', Uri.parse('file:///program.ts'));
  private readonly view: monaco.IStandaloneCodeEditor;

  constructor(host: HTMLElement, problems: HTMLElement) {
    const [dark, narrow] = ['(prefers-color-scheme: dark)', '(width < 860px)'].map((query) => matchMedia(query));
    this.view = monaco.create(host, {
      model: this.model,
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
    this.model.updateOptions({ tabSize: 2 });
    const adapt = (): void =>
      this.view.updateOptions({ theme: dark.matches ? 'vs-dark' : 'vs', fontSize: narrow.matches ? 12 : 13 });
    dark.onchange = narrow.onchange = adapt;
    adapt();
    monaco.onDidChangeMarkers(() => problems.replaceChildren(...this.listProblems()));
  }

  /** A phone cannot hover over an underline. */
  private listProblems(): HTMLElement[] {
    return monaco
      .getModelMarkers({ resource: this.model.uri, take: 50 })
      .filter(({ severity }) => severity === MarkerSeverity.Error)
      .map(({ message, startLineNumber: lineNumber, startColumn: column }) => {
        const button = element('button', '', `line ${lineNumber}: ${message.split('\n\n')[0]}`);
        button.onclick = () => {
          this.view.setPosition({ lineNumber, column });
          this.view.revealLineInCenter(lineNumber);
          this.view.focus();
        };
        return element('li', '', button);
      });
  }

  get text(): string {
    return this.model.getValue();
  }

  /** Starts on another program, with a history of its own. */
  open(text: string): void {
    this.model.setValue(text);
    this.view.setScrollTop(0);
  }

  /** As one step that can be undone. */
  replace(text: string): void {
    this.view.pushUndoStop();
    this.view.executeEdits(null, [{ range: this.model.getFullModelRange(), text }]);
    this.view.pushUndoStop();
  }

  onChange(listener: () => void): void {
    this.model.onDidChangeContent(listener);
  }

  async compile(source: string): Promise<Compiled> {
    const worker: unknown = await (await getTypeScriptWorker())(this.model.uri);
    const addresses = Object.entries(scripts).map(([name, script]) => [name, beside(script)]);
    // `getWorker` above starts our subclass.
    return (worker as Compiler).compile(source, Object.fromEntries(addresses));
  }
}
