import type { DOMElement } from 'ink';
import { isPercentage, ownWidthOf, shareOf } from '../rows/drawing.ts';
import { isInFlow, isInRow, roomInside, roomTakenBy, sum } from './elements.ts';
import type { RowsNode } from './rows-node.ts';

/** In fewer cells, a child's row has no letter of its name. */
const FEWEST_FOR_WORDS = 6;
/** Words that got no room take this much even if a neighbour has to give way. */
const CLAIMED_FOR_WORDS = 16;

/**
 * Lays out drawings that fill. They ask for no width, and so get what their siblings make of the box. Those that get
 * none then ask for their own width, as far as the boxes around them can grow without squeezing anything.
 */
export function fitWidth(nodes: readonly RowsNode[], layOut: () => void): void {
  for (const node of nodes) node.assume({ askedWidth: 0 });
  layOut();
  for (const node of nodes) node.assume({ askedWidth: widthToAskFor(node) });
  layOut();
  // Yoga would take a percentage of the window where the parent is sized by its content, and so widen the parent.
  for (const { box, drawing } of nodes) {
    if (isPercentage(drawing.width))
      box.yogaNode?.setWidth(shareOf(roomInside(box.parentNode, 'width'), drawing.width));
  }
  layOut();
  for (const node of nodes) node.assume({ expectedWidth: node.width });
  layOut();
}

function widthToAskFor(node: RowsNode): number {
  const { drawing, isStatic } = node;
  // In a column, a percentage is not stretched to what its siblings make of the box.
  const width =
    isPercentage(drawing.width) && !isInRow(node.box) ? roomInside(node.box.parentNode, 'width') : node.width;
  // `<Static>` is sized by its content without anyone having chosen so, and stands for the whole window.
  const fewest = !drawing.hasWords ? 1 : isStatic ? ownWidthOf(drawing, node) : FEWEST_FOR_WORDS;
  if (width >= fewest) return 0;
  const room = Math.max(node.width + spareAround(node.box), drawing.hasWords ? CLAIMED_FOR_WORDS : 0);
  return isStatic ? room : Math.min(room, ownWidthOf(drawing, node));
}

/** Yoga rounds the left edge of a text down, at times onto the last cell of the box before it. */
export function cellsBeforeText(element: DOMElement): number {
  const { parentNode: parent, yogaNode } = element;
  if (!parent || !yogaNode) return Infinity;
  const { left, width } = yogaNode.getComputedLayout();
  const next = isInRow(element) ? parent.childNodes[parent.childNodes.indexOf(element) + 1] : undefined;
  const isCovered = next?.nodeName === 'ink-text' && next.yogaNode?.getComputedLeft() === left + width - 1;
  return Math.min(isCovered ? width - 1 : Infinity, cellsBeforeText(parent) - left);
}

/** The unused cells beside an element and beside each box around it, up to one that has a width. */
function spareAround(element: DOMElement): number {
  const parent = element.parentNode;
  if (!parent?.yogaNode) return 0;
  const { style } = parent;
  const hasWidth = style.width !== undefined || (isInRow(parent) && style.flexBasis !== undefined);
  return roomInside(parent, 'width') - widthOfLine(element, parent) + (hasWidth ? 0 : spareAround(parent));
}

/** The cells that an element and the siblings beside it take. One that grows has only taken what was left. */
function widthOfLine(element: DOMElement, { style, childNodes }: DOMElement): number {
  const sharesLine = isInRow(element) && isInFlow(element) && style.flexWrap === 'nowrap';
  const line = sharesLine ? (childNodes as DOMElement[]).filter(isInFlow) : [element];
  const grows = (child: DOMElement): boolean => child !== element && Boolean(child.yogaNode?.getFlexGrow());
  const widths = line.map((child) => (grows(child) ? 0 : roomTakenBy(child, 'width')));
  return sum(widths) + (line.length - 1) * (style.columnGap ?? style.gap ?? 0);
}
