import { Box, type DOMElement, Text } from 'ink';
import { Component, type ComponentProps, type ReactElement, useInsertionEffect, useLayoutEffect, useRef } from 'react';
import { ancestorsOf, paintTree } from './ink-tree.ts';

/** A `<Box>` (or, inside a `<Text>`, another `<Text>`), the empty `<Text>` that is its first child, and the root of their tree. */
export interface SlotElements {
  box: DOMElement;
  text: DOMElement;
  root: DOMElement;
}

export interface SlotProps extends Omit<ComponentProps<typeof Box>, 'ref'> {
  /** Called once, before Ink lays the box out. Returns what to do before the box is taken down. */
  onMount(elements: SlotElements): () => void;
  /** Whether it may stand inside a `<Text>`. Its children follow it there, while in a box they are hidden. */
  fitsInText?: boolean;
}

interface Fiber {
  type: unknown;
  child: Fiber | null;
  return: Fiber | null;
  stateNode: (Partial<DOMElement> & { containerInfo?: DOMElement }) | null;
}

/**
 * Hands over Ink's elements in time for the first paint, which for `<Static>` is the only one. A ref is set too late
 * for that, so they are read from React's fibers. Should those change, the ref still serves from the second paint on.
 */
export function Slot({ onMount, fitsInText, children, ...boxProps }: SlotProps): ReactElement {
  const state = useRef<{ anchor?: Anchor; release?: () => void }>({}).current;
  const ref = useRef<DOMElement>(null);
  const mount = (box: DOMElement | null | undefined, root: DOMElement | undefined): void => {
    if (box && root) state.release ??= onMount({ box, text: box.childNodes[0] as DOMElement, root });
  };

  useInsertionEffect(() => {
    const fiber = state.anchor?._reactInternals;
    mount(elementBelow(fiber), rootAbove(fiber));
    return () => state.release?.();
  }, []);
  useLayoutEffect(() => {
    if (state.release || !ref.current) return;
    const root = [...ancestorsOf(ref.current)].at(-1) as DOMElement;
    mount(ref.current, root);
    root.onComputeLayout?.();
    paintTree(root);
  });

  const draw = (fiber: Fiber | undefined): ReactElement =>
    fitsInText && isInText(fiber) ? (
      <Text>
        <Text>{''}</Text>
        {boxProps.display !== 'none' && children}
      </Text>
    ) : (
      <Box ref={ref} flexDirection="column" {...boxProps}>
        <Text>{''}</Text>
        {children && (
          <Box display="none">
            <Text>{children}</Text>
          </Box>
        )}
      </Box>
    );
  return <Anchor state={state} draw={draw} />;
}

/** Only a class component knows its fiber. */
class Anchor extends Component<{ state: { anchor?: Anchor }; draw(fiber: Fiber | undefined): ReactElement }> {
  declare _reactInternals?: Fiber;

  override render(): ReactElement {
    this.props.state.anchor = this;
    return this.props.draw(this._reactInternals);
  }
}

function isInText(fiber: Fiber | null | undefined): boolean {
  let outer = fiber;
  while (outer && typeof outer.type !== 'string') outer = outer.return;
  return outer?.type === 'ink-text';
}

function elementBelow(fiber: Fiber | null | undefined): DOMElement | undefined {
  let inner = fiber;
  while (inner && typeof inner.type !== 'string') inner = inner.child;
  return inner?.stateNode as DOMElement | undefined;
}

function rootAbove(fiber: Fiber | undefined): DOMElement | undefined {
  let outer = fiber;
  while (outer?.return) outer = outer.return;
  return outer?.stateNode?.containerInfo;
}
