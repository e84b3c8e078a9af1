/* Picks the order in which to contract operands two at a time. */

/** An operand by its position, or two groups to contract. */
export type Tree = number | readonly [Tree, Tree];

interface Group {
  readonly tree: Tree;
  /** Its operands, one bit each. */
  readonly members: number;
  /** The indices that it still has. */
  readonly labels: readonly string[];
  /** Multiplications so far. */
  readonly cost: number;
}

/** Up to this many operands every order is tried; beyond it, the cheapest pair goes first. */
const mostForSearch = 8;

export function contractionOrder(
  terms: readonly (readonly string[])[],
  output: readonly string[],
  extentOf: (label: string) => number,
): Tree {
  const join = (a: Group, b: Group): Group => {
    const members = a.members | b.members;
    const all = [...new Set([...a.labels, ...b.labels])];
    const labels = all.filter(
      (label) => output.includes(label) || terms.some((term, i) => !(members & (1 << i)) && term.includes(label)),
    );
    return {
      tree: [a.tree, b.tree],
      members,
      labels,
      cost: a.cost + b.cost + all.reduce((size, label) => size * extentOf(label), 1),
    };
  };
  const cheapest = (groups: readonly Group[]): Group =>
    groups.reduce((best, group) => (group.cost < best.cost ? group : best));
  let groups = terms.map((labels, i): Group => ({ tree: i, members: 1 << i, labels, cost: 0 }));
  while (groups.length > mostForSearch) {
    const best = cheapest(groups.flatMap((a, i) => groups.slice(i + 1).map((b) => join(a, b))));
    groups = [...groups.filter(({ members }) => !(members & best.members)), best];
  }
  const best: Group[] = [];
  groups.forEach((group, i) => (best[1 << i] = group));
  for (let subset = 1; subset < 1 << groups.length; subset++) {
    const splits: Group[] = [];
    for (let half = (subset - 1) & subset; half > (subset ^ half); half = (half - 1) & subset)
      splits.push(join(best[subset ^ half], best[half]));
    if (splits.length > 0) best[subset] = cheapest(splits);
  }
  return best[best.length - 1].tree;
}
