/** How long a column keeps the room that a text needed. */
const KEPT_MS = 5000;

/** The widest that a column's texts have been of late, given how wide they are now. */
export type RecentWidth = (column: string, width: number) => number;

const byTree = new WeakMap<object, Map<string, { width: number; seenAtMs: number }>>();

/** Details and fields change with every frame. Sized by the present ones alone, the other columns would flicker. */
export function recentWidthsOf(tree: object, nowMs: number): RecentWidth {
  return (column, width) => {
    const columns = byTree.get(tree) ?? new Map();
    byTree.set(tree, columns);
    const widest = columns.get(column);
    if (widest && widest.width > width && Math.abs(nowMs - widest.seenAtMs) < KEPT_MS) return widest.width;
    columns.set(column, { width, seenAtMs: nowMs });
    return width;
  };
}
