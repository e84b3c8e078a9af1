/* Monaco's TypeScript worker, which also compiles the program for a run. */
import { initialize, ts as bundled, TypeScriptWorker } from 'monaco-editor/languages/features/typescript/ts.worker';
import type { Diagnostic, Node, SourceFile, TransformerFactory } from 'typescript';
import type { Compiled } from '../protocol.js';
import { countActivity } from './count-activity.js';

const ts = bundled.typescript;

/** Workers have no import maps, so the program must name the scripts themselves. */
const linkTo =
  (scripts: Readonly<Record<string, string>>): TransformerFactory<SourceFile> =>
  (context) => {
    const isImport = (node: Node): boolean =>
      ts.isImportDeclaration(node) ||
      ts.isExportDeclaration(node) ||
      (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword);
    const visit = (node: Node, parent?: Node): Node => {
      if (!(parent && isImport(parent) && ts.isStringLiteralLike(node)))
        return ts.visitEachChild(node, (child) => visit(child, node), context);
      if (Object.hasOwn(scripts, node.text)) return ts.factory.createStringLiteral(scripts[node.text]);
      throw new Error(`there is no module '${node.text}' here, only ${Object.keys(scripts).join(', ')}`);
    };
    return (file) => ts.visitEachChild(file, (child) => visit(child), context);
  };

/** ndfuse refuses an argument by asking for a sentence in its place, which TypeScript then quotes. */
const refusal =
  /(?:parameter of|not assignable to|method's 'this' of) type '(?:[^'"]* \| )?"((?:[^"\\]|\\.)+ (?:[^"\\]|\\.)+ (?:[^"\\]|\\.)+)"'/g;

/** The last overload is the most general, and the last line of a chain has its cause. */
function lastOverloadsFault(message: string): string | undefined {
  const parts = message.split('gave the following error.\n');
  if (parts.length === 1) return undefined;
  const lines = parts[parts.length - 1].split('\n').map((line) => line.trim());
  return [...new Set([lines[0], lines.at(-1)])].join(' ');
}

/** Puts the reason first, with the compiler's whole message under it. */
function withReasonFirst(diagnostic: Diagnostic): Diagnostic {
  const whole = ts.flattenDiagnosticMessageText(diagnostic.messageText, '\n');
  const reason = [...whole.matchAll(refusal)].at(-1)?.[1].replace(/\\(.)/g, '$1') ?? lastOverloadsFault(whole);
  return reason ? { ...diagnostic, messageText: `${reason}\n\n${whole}` } : diagnostic;
}

export class Compiler extends TypeScriptWorker {
  /** Declarations are read when the program imports them, not all at the start. */
  override getScriptFileNames(): string[] {
    return super.getScriptFileNames().filter((name) => !name.includes('/node_modules/'));
  }

  override async getSemanticDiagnostics(fileName: string): Promise<Diagnostic[]> {
    return (await super.getSemanticDiagnostics(fileName)).map(withReasonFirst);
  }

  /** Refuses bad syntax, but not bad types: running shows that the library checks them too. */
  async compile(source: string, scripts: Readonly<Record<string, string>>): Promise<Compiled> {
    const { outputText, sourceMapText, diagnostics } = ts.transpileModule(source, {
      compilerOptions: { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022, sourceMap: true },
      transformers: { after: [linkTo(scripts), countActivity] },
      reportDiagnostics: true,
    });
    for (const { file, start = 0, messageText } of diagnostics ?? []) {
      const line = (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
      throw new SyntaxError(`line ${line}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
    }
    const code = outputText.replace(/\/\/# sourceMappingURL=.*$/, '');
    return { code, mappings: JSON.parse(sourceMapText ?? '{}').mappings };
  }
}

self.onmessage = () => initialize((context, settings) => new Compiler(context, settings));
