// Only layout knows what stands beside what, so limits are tried on it.
import type { DOMElement } from 'ink';
import { ancestorsOf, isInFlow, isInRow, roomInside, roomTakenBy, sum } from './elements.ts';
import type { RowsNode } from './rows-node.ts';

/** Enough to shrink everything else in a box to nothing. */
const COUNTLESS_ROWS = 100_000;

/**
 * Gives the nodes the highest common limit at which the app is at most `budget` rows tall, or else no taller than it
 * would be with a row for each. `layOut` returns the height.
 */
export function fitWindow(nodes: readonly RowsNode[], budget: number, layOut: () => number): void {
  limitWithin(nodes, budget, (limit) => layOutWith(nodes, limit, layOut));
  layOut();
}

/**
 * Yoga shrinks every child of a box that is too low, and a heading that loses its row is painted over. So the nodes in
 * such a box give up rows until nothing is shrunk. Returns whether any had to.
 */
export function fitBoxes(nodes: readonly RowsNode[], layOut: () => number): boolean {
  let hasLimited = false;
  const boxes = [...new Set(nodes.flatMap((node) => limitingBoxOf(node) ?? []))];
  // The outer ones come first, because they may be shrinking the inner ones.
  for (const box of boxes.sort((one, other) => ancestorsOf(one).length - ancestorsOf(other).length)) {
    const inside = nodes.filter((node) => limitingBoxOf(node) === box);
    const damage = (): number => overflowsIn(box) + inside.filter(({ isShrunk }) => isShrunk).length;
    if (damage() === 0) continue;
    limitWithin(inside, 0, (limit) => {
      // Yoga reuses the height of a text for any other that rounds to the same, so 0.9 rows would never become 1 again.
      for (const node of inside) node.assume({ trialRows: COUNTLESS_ROWS });
      layOut();
      layOutWith(inside, limit, layOut);
      return damage();
    });
    layOut();
    hasLimited = true;
  }
  return hasLimited;
}

function layOutWith(nodes: readonly RowsNode[], limit: number, layOut: () => number): number {
  for (const node of nodes) node.assume({ trialRows: Math.min(limit, node.rowCount) });
  return layOut();
}

/** Sets the highest limit that costs at most `budget`, or else no more than a limit of one row. */
function limitWithin(nodes: readonly RowsNode[], budget: number, costWith: (limit: number) => number): void {
  const allowed = Math.max(budget, costWith(1));
  const tallest = Math.max(...nodes.map(({ rowCount }) => rowCount));
  let [low, high] = [1, tallest];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (costWith(middle) <= allowed) low = middle;
    else high = middle - 1;
  }
  // The last trial may have been one that shrank something.
  costWith(low);
  for (const node of nodes) node.assume({ trialRows: undefined, ...(low < tallest && { maxRows: low }) });
}

/** The nearest box with a height. A box on the way that does not shrink, as in a scrolling view, lifts the limit. */
function limitingBoxOf({ box }: RowsNode): DOMElement | undefined {
  const lifts = (above: DOMElement): boolean => !isInFlow(above) || (above.style.flexShrink === 0 && !isInRow(above));
  const above = ancestorsOf(box).find((one) => hasHeight(one) || lifts(one));
  return above && hasHeight(above) ? above : undefined;
}

/** Whether it is in a scrolling view: no box limits it, but one of a bounded height clips it. */
export function isScrolled(node: RowsNode): boolean {
  const clip = ancestorsOf(node.box).find(({ style }) => style.overflowY === 'hidden');
  return clip !== undefined && [clip, ...ancestorsOf(clip)].some(hasHeight) && !limitingBoxOf(node);
}

const hasHeight = ({ style }: DOMElement): boolean => (style.height ?? Reflect.get(style, 'maxHeight')) !== undefined;

/** Counts the boxes whose children are taller than they are. */
function overflowsIn(box: DOMElement): number {
  if (box.nodeName !== 'ink-box') return 0;
  const children = (box.childNodes as DOMElement[]).filter(isInFlow);
  const heights = children.map((child) => roomTakenBy(child, 'height'));
  const needed = children.some(isInRow) ? Math.max(...heights) : sum(heights);
  const gaps = children.some(isInRow) ? 0 : (children.length - 1) * (box.style.rowGap ?? box.style.gap ?? 0);
  return Number(needed + gaps > roomInside(box, 'height')) + sum(children.map(overflowsIn));
}
