// Monaco ships its TypeScript worker without declarations. This is the part that we use.
declare module 'monaco-editor/languages/features/typescript/ts.worker' {
  import type typescript from 'typescript';

  export const ts: { readonly typescript: typeof typescript };
  export function initialize(create: (context: unknown, settings: unknown) => TypeScriptWorker): void;
  export class TypeScriptWorker {
    constructor(context: unknown, settings: unknown);
    getScriptFileNames(): string[];
    getSemanticDiagnostics(fileName: string): Promise<typescript.Diagnostic[]>;
  }
}
