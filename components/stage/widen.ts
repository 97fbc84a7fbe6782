// A picture that fills asks for next to no width, so that it squeezes nothing. Its box, and those around it that would
// take their width from their content, are made to take what their neighbours leave.
import type { DOMElement } from 'ink';
import { ancestorsOf, isInRow } from './ink-tree.ts';

/** Yoga's numbers for `alignSelf`. Yoga is Ink's dependency, and not ours to import. */
const ALIGN = { auto: 0, 'flex-start': 1, center: 2, 'flex-end': 3, stretch: 4, baseline: 5 } as const;

/** A box and those around it, up to one that has a width. None if it is not displayed. */
export function boxesToWiden(box: DOMElement): DOMElement[] {
  const chain = [box, ...ancestorsOf(box)];
  if (chain.some(({ style }) => style.display === 'none')) return [];
  const sized = chain.findIndex(
    (element) => element.style.width !== undefined || (isInRow(element) && element.style.flexBasis !== undefined),
  );
  // Without one, this leaves out only the root.
  return chain.slice(0, sized);
}

/** Widens a box, or gives it back to its own style. */
export function setWidened(box: DOMElement, isWidened: boolean): void {
  const { style, yogaNode } = box;
  const isRow = isInRow(box);
  yogaNode?.setFlexGrow(style.flexGrow || Number(isWidened && isRow));
  yogaNode?.setAlignSelf(ALIGN[isWidened && !isRow ? 'stretch' : (style.alignSelf ?? 'auto')]);
  // `<Static>` is such a box, which neither grows nor stretches.
  if (style.width === undefined) yogaNode?.setWidth(isWidened && style.position === 'absolute' ? '100%' : 'auto');
}
