import { useRef } from 'react';
import { drawLogLine } from '../../src/plumbing/log-line.ts';
import { drawSafely } from '../../src/plumbing/row-options.ts';
import type { Setup } from '../app/use-setup.ts';

/** `drawSafely` for a component, which prints the warning once. */
export function useSafeDraw({ output, look, print }: Setup): <Drawn>(own: () => Drawn, standard: () => Drawn) => Drawn {
  const hasWarned = useRef(false);
  return (own, standard) =>
    drawSafely(own, standard, (warning) => {
      // Not now: Ink is in the middle of a layout or a paint.
      if (!hasWarned.current && output.kind !== 'string')
        queueMicrotask(() => print(`${drawLogLine(warning, Infinity, look)}\n`));
      hasWarned.current = true;
    });
}
