// This folder alone relies on what Ink and React do not document. React state would not do as well: an update lands a
// tick late, so the last frame misses an ending just before `exit()` and a blocked event loop shows nothing; a component
// learns its width only after it has been painted; and Ink 6.8 and 7 keep every text that they have measured.
//
// Checked once. If one is missing, the components draw with public hooks instead (rows/state-rows.tsx):
// - `_reactInternals` of a class component, and its fibers' `return`, `child`, `type` and `stateNode.containerInfo`
// - every element's `nodeName`, `parentNode`, `childNodes`, `style` and `yogaNode`, and a text's `nodeValue`
// - the root's `onComputeLayout` and `onImmediateRender`, which are wrapped while a component is mounted
// Used where they are there:
// - `internal_transform`, to read a text's styles and to put rows in place
// - the root's `onRender` and `internal_layoutListeners`
// - the root's `staticNode`, which is set aside between its print and the next commit
// - `internal_exitOnCtrlC` in what `useStdin()` gives
// - the number of parameters of `useStdout().write`, and the `lastFrame` of ink-testing-library's stream
import type { DOMElement } from 'ink';
import * as ink from 'ink';

/** Before version 7, Ink paints every frame even into a pipe. */
export const IS_INK_6: boolean = !('useWindowSize' in ink);

/** `string` is `renderToString`; `frames` is ink-testing-library. */
export type AppKind = 'stream' | 'string' | 'frames';

export function appKindOf(stdout: object, write: (text: string) => void): AppKind {
  // Without an app, Ink's hook gives the real stdout and a `write` that takes nothing.
  return write.length === 0 ? 'string' : 'lastFrame' in stdout ? 'frames' : 'stream';
}

export const exitsOnCtrlC = (stdinContext: object): boolean => Reflect.get(stdinContext, 'internal_exitOnCtrlC');

/** The roots that call this copy of gaugeline. */
export const wrappedRoots: WeakSet<DOMElement> = new WeakSet();

export function isUsableRoot(root: DOMElement | undefined): boolean {
  const methods = [root?.onComputeLayout, root?.onImmediateRender, root?.yogaNode?.setMeasureFunc];
  const fields = ['nodeName', 'parentNode', 'childNodes', 'style'];
  return methods.every((method) => typeof method === 'function') && fields.every((field) => field in Object(root));
}

/** Has Ink ask for the content of a `<Text> </Text>` whenever it needs it. */
export function supplyText(text: DOMElement, read: () => string): void {
  Object.defineProperty(text.childNodes[0], 'nodeValue', { get: read, set() {} });
}

/** From the nearest to the root. */
export function ancestorsOf({ parentNode }: DOMElement): DOMElement[] {
  return parentNode ? [parentNode, ...ancestorsOf(parentNode)] : [];
}

export function isInRow({ parentNode }: DOMElement): boolean {
  return parentNode?.style.flexDirection?.startsWith('row') ?? false;
}

export function isInFlow({ style }: DOMElement): boolean {
  return style.position !== 'absolute' && style.display !== 'none';
}

/** Yoga's numbers for the two edges. */
const EDGES = { width: [0, 2], height: [1, 3] } as const;

/** Without its padding and border. */
export function roomInside(element: DOMElement | undefined, size: 'width' | 'height'): number {
  const yogaNode = element?.yogaNode;
  if (!yogaNode) return 0;
  const edges = EDGES[size].map((edge) => yogaNode.getComputedPadding(edge) + yogaNode.getComputedBorder(edge));
  return yogaNode.getComputedLayout()[size] - sum(edges);
}

/** With its margins. */
export function roomTakenBy({ yogaNode }: DOMElement, size: 'width' | 'height'): number {
  if (!yogaNode) return 0;
  return yogaNode.getComputedLayout()[size] + sum(EDGES[size].map((edge) => yogaNode.getComputedMargin(edge)));
}

export function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** The text of `<Text>` elements, with their styles. */
export function textInside(element: DOMElement): string {
  const text = element.childNodes.map((child) => (child.nodeName === '#text' ? child.nodeValue : textInside(child)));
  return element.internal_transform?.(text.join(''), 0) ?? text.join('');
}
