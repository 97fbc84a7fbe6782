import { useEffect, useMemo } from 'react';
import { show } from '../../src/display/root-owner.ts';
import { start } from '../../src/tracker/operations.ts';
import { nodeOf, Tracker } from '../../src/tracker/tracker.ts';
import type { Setup } from './use-setup.ts';

/** In a pipe or CI, has a plain line printed now and then for work that has no tracker. Without a name it does nothing. */
export function usePlainLines({ output, roots, clock }: Setup, name: string | undefined, fraction?: number): void {
  const isNeeded = output.mode === 'plain' && name !== undefined && !(fraction !== undefined && fraction >= 1);
  const tracker = useMemo(() => (isNeeded ? new Tracker('', { clock }) : undefined), [isNeeded, clock]);

  useEffect(() => {
    if (!tracker) return;
    tracker.update({ name });
    // As a group it has a percentage, and no counts.
    const part = fraction === undefined ? undefined : tracker.add('', { total: 1, value: fraction });
    return () => part?.remove();
  }, [tracker, name, fraction]);

  useEffect(() => {
    if (!tracker) return;
    start(nodeOf(tracker));
    return show(nodeOf(tracker), roots, { clear: true });
  }, [tracker, roots]);
}
