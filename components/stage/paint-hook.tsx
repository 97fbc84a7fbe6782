import type { DOMElement } from 'ink';
import type { ReactElement } from 'react';
import { supplyText } from './ink-tree.ts';
import { Slot } from './slot.tsx';

export interface PaintHookProps {
  /** Returns what to do at unmount. */
  onMount(root: DOMElement): () => void;
  /** Called each time Ink has begun a frame and not yet written it. */
  onPaint(): void;
}

/** Takes no room and shows nothing. The functions of its first render are the ones that count. */
export function PaintHook({ onMount, onPaint }: PaintHookProps): ReactElement {
  const paint = (): string => {
    onPaint();
    return '';
  };
  return (
    <Slot
      position="absolute"
      onMount={({ text, root }) => {
        supplyText(text, { measure: () => ({ width: 0, height: 0 }), paint });
        return onMount(root);
      }}
    />
  );
}
