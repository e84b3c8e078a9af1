/*
 * Some choices of the planner do depend on extents, such as whether a halo fits a tile. It asks through `Conditions`,
 * which notes each question with its answer. A plan then serves all extents that give the same answers.
 */
import { shapeOf, type Extents, type Numbers } from './numbers.js';

/** A function at the top of its module, so that a cached plan holds on to no graph. */
type Question<Args extends readonly unknown[]> = (numbers: Numbers, ...args: Args) => boolean;

export type Condition = (numbers: Numbers) => boolean;

const conditionFrom =
  <Args extends readonly unknown[]>(question: Question<Args>, args: Args, answer: boolean): Condition =>
  (numbers) =>
    question(numbers, ...args) === answer;

function areEqual(numbers: Numbers, a: Extents, b: Extents): boolean {
  for (let k = 0; k < a.length; k++) if (numbers[a[k]] !== numbers[b[k]]) return false;
  return true;
}

const holdsNothing = (numbers: Numbers, extents: Extents): boolean => shapeOf(numbers, extents).includes(0);

export class Conditions {
  readonly noted: Condition[] = [];
  readonly #numbers: Numbers;
  readonly #asked = new Map<unknown, Set<string>>();

  constructor(numbers: Numbers) {
    this.#numbers = numbers;
  }

  ask<Args extends readonly unknown[]>(question: Question<Args>, ...args: Args): boolean {
    const answer = question(this.#numbers, ...args);
    const [asked, key] = [this.#asked.get(question) ?? new Set<string>(), JSON.stringify(args)];
    if (!asked.has(key)) this.noted.push(conditionFrom(question, args, answer));
    this.#asked.set(question, asked.add(key));
    return answer;
  }

  same(a: Extents, b: Extents): boolean {
    return a.length === b.length && (a.every((slot, k) => slot === b[k]) || this.ask(areEqual, a, b));
  }

  isEmpty(extents: Extents): boolean {
    return this.ask(holdsNothing, extents);
  }
}
