import { useRef } from 'react';
import { drawLogLine } from '../../src/plumbing/log-line.ts';
import { fallbackWarning } from '../../src/plumbing/row-options.ts';
import type { Setup } from '../app/use-setup.ts';

/**
 * Guards drawing that calls the user's columns or template. It may run inside the job's own `advance`, which must not
 * throw; so the default look is drawn instead, and the reason printed once.
 */
export function useSafeDraw({ output, look, print }: Setup): <Drawn>(own: () => Drawn, standard: () => Drawn) => Drawn {
  const hasWarned = useRef(false);
  return (own, standard) => {
    try {
      return own();
    } catch (error) {
      if (!hasWarned.current && output.kind !== 'string') {
        const warning = fallbackWarning(error);
        // Not now: Ink is in the middle of a layout or a paint.
        queueMicrotask(() => print(`${drawLogLine(warning, Infinity, look)}\n`));
      }
      hasWarned.current = true;
      return standard();
    }
  };
}
