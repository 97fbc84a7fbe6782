// Every change that gaugeline makes to Ink's tree of `DOMElement`s, which React would otherwise make.
//
// React state does not serve for progress. An update lands a tick late, so Ink's last frame misses an ending that
// comes just before `exit()`, and a blocked event loop shows nothing; a component learns its width only after it has
// been painted; and Ink 6.8 and 7 keep every text that they have measured for as long as the process lives.
import type { DOMElement } from 'ink';
import * as ink from 'ink';

/** Ink 6.8 paints every frame even into a pipe. */
export const IS_INK_6: boolean = !('useWindowSize' in ink);

/** Yoga's number for it. */
const MEASURE_EXACTLY = 1;

type TextNode = Extract<DOMElement['childNodes'][number], { nodeName: '#text' }>;

/** What stands in for the content of an empty `<Text>`. */
export interface TextSupplier {
  /** Asked during layout. The offered width is `NaN` where there is no limit, and unless it is exact only a limit. */
  measure(offeredWidth: number, isExact: boolean): { width: number; height: number };
  /** Asked at each paint, after layout. */
  paint(): string;
}

export function supplyText(text: DOMElement, supplier: TextSupplier): void {
  text.yogaNode?.setMeasureFunc((width, mode) => supplier.measure(width, mode === MEASURE_EXACTLY));
  text.yogaNode?.markDirty();
  text.childNodes = [textNode(() => supplier.paint())];
}

/**
 * Returns a function that gives the text for painting rows inside `box`: a mark for each, which the box swaps for the
 * row. Ink then does not sanitise and measure what is already safe and fitted, which is a third of a frame's cost.
 */
export function swapRowsIn(box: DOMElement): (rows: string[]) => string {
  let swapped: string[] | undefined;
  box.internal_transform = (line, index) => swapped?.[index] ?? line;
  return (rows) => {
    // Clipping and backgrounds work on the text before the swap.
    const needsText = [...ancestorsOf(box)].some(
      ({ style }) => style.overflowX === 'hidden' || style.overflowY === 'hidden' || style.backgroundColor,
    );
    swapped = needsText ? undefined : rows;
    return (needsText ? rows : rows.map((row) => row && '.')).join('\n');
  };
}

/** Has Ink paint the tree as it is laid out: at once, or as soon as its `maxFps` allows. */
export function paintTree(root: DOMElement): void {
  // Items stay in <Static> until the commit after the one that printed them, and a paint would print them again.
  if (root.staticNode?.childNodes.length) paintWithStatic(root, undefined);
  else root.onRender?.();
}

/** Prints whole lines as `<Static>` would. It works only in screen-reader mode, which needs no layout. */
export function printAsStatic(root: DOMElement, lines: string): void {
  const childNodes = [textNode(() => lines.replace(/\n$/, ''))];
  paintWithStatic(root, { nodeName: 'ink-text', attributes: {}, style: {}, parentNode: undefined, childNodes });
}

export function* ancestorsOf(element: DOMElement): Generator<DOMElement> {
  for (let above = element.parentNode; above; above = above.parentNode) yield above;
}

export function isInRow({ parentNode }: DOMElement): boolean {
  return parentNode?.style.flexDirection?.startsWith('row') ?? false;
}

/** The text of `<Text>` elements, with their styles. */
export function textInside(element: DOMElement): string {
  const text = element.childNodes.map((child) => (child.nodeName === '#text' ? child.nodeValue : textInside(child)));
  return element.internal_transform?.(text.join(''), 0) ?? text.join('');
}

function paintWithStatic(root: DOMElement, staticNode: DOMElement | undefined): void {
  const own = root.staticNode;
  root.staticNode = staticNode;
  try {
    root.onImmediateRender?.();
  } finally {
    root.staticNode = own;
  }
}

function textNode(read: () => string): TextNode {
  return {
    nodeName: '#text',
    parentNode: undefined,
    style: {},
    get nodeValue() {
      return read();
    },
  };
}
