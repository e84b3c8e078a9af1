import { afterAll, beforeAll } from 'vitest';
import { budgets } from '../../src/engine/budgets.js';
import { clearPlans } from '../../src/engine/prepare.js';
import { configure } from '../../src/index.js';
import { settingsFor } from './random-arrays.js';

/** Runs the tests of the enclosing `describe` on this device. */
export function useDevice(device) {
  let before;
  beforeAll(() => void (before = configure(settingsFor[device])));
  afterAll(() => void configure(before));
}

/** The same for the planner's budgets. */
export function useBudgets(changed) {
  const usual = { ...budgets };
  const set = (values) => void (Object.assign(budgets, values), clearPlans());
  beforeAll(() => set(changed));
  afterAll(() => set(usual));
}
