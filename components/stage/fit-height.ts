import type { Surface } from './surface.ts';

/**
 * Gives the surfaces the highest common cap at which the app is at most `budget` rows tall, or else no taller than it
 * would be with a row for each. Only layout knows what stands beside what, so it is asked: `layOut` returns the height.
 */
export function fitHeight(surfaces: readonly Surface[], budget: number, layOut: () => number): void {
  const settle = (cap: number): number => {
    for (const surface of surfaces) {
      surface.trialRows = undefined;
      surface.cap = cap;
      surface.markDirty();
    }
    return layOut();
  };
  const tryCap = (cap: number): number => {
    for (const surface of surfaces) {
      surface.trialRows = Math.min(cap, surface.rows);
      surface.markDirty();
    }
    return layOut();
  };

  if (settle(budget) <= budget) return;
  const allowed = Math.max(budget, tryCap(1));
  let [low, high] = [1, budget];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (tryCap(middle) <= allowed) low = middle;
    else high = middle - 1;
  }
  settle(low);
}
