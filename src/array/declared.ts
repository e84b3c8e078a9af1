/* The types that tie the methods of a class to their declarations in types/. */

type MethodName<Declared> = {
  [Name in keyof Declared]: Declared[Name] extends (...args: never) => unknown ? Name : never;
}[keyof Declared];

/** One function for each declared method but those `Elsewhere`, which must be declared too. It checks its arguments. */
export type Methods<Declared, Self, Elsewhere extends keyof Declared = never> = {
  readonly [Name in Exclude<MethodName<Declared>, Elsewhere>]: (self: Self, ...args: unknown[]) => unknown;
};

/** One function for each declared property. */
export type Getters<Declared, Self, Elsewhere extends keyof Declared = never> = {
  readonly [Name in Exclude<Extract<keyof Declared, string>, MethodName<Declared> | Elsewhere>]: (
    self: Self,
  ) => unknown;
};
