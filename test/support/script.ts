import { compileFunction } from 'node:vm';

/** Runs the body of a function from a test's own table, with these variables. */
export const runScript = (body, variables) =>
  compileFunction(body, Object.keys(variables))(...Object.values(variables));
