// What build.js writes into the page.
declare module 'built:contents' {
  export interface Example {
    readonly name: string;
    readonly title: string;
    readonly source: string;
  }
  export const examples: readonly Example[];
  /** The script of each module that a program can import. */
  export const scripts: Readonly<Record<string, string>>;
  /** The text of each declaration file, by its path under node_modules. */
  export const declarations: Readonly<Record<string, string>>;
}

declare module '*.css';
