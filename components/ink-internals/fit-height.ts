import type { RowsNode } from './rows-node.ts';

/**
 * Gives the nodes the highest common limit at which the app is at most `budget` rows tall, or else no taller than it
 * would be with a row for each. Only layout knows what stands beside what, so it is asked: `layOut` returns the height.
 */
export function fitHeight(nodes: readonly RowsNode[], budget: number, layOut: () => number): void {
  const heightWith = (limit: number, isTrial: boolean): number => {
    for (const node of nodes) node.limitRows(limit, isTrial);
    return layOut();
  };

  if (heightWith(budget, false) <= budget) return;
  const allowed = Math.max(budget, heightWith(1, true));
  let [low, high] = [1, budget];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (heightWith(middle, true) <= allowed) low = middle;
    else high = middle - 1;
  }
  heightWith(low, false);
}
