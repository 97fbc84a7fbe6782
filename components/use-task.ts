import { useEffect, useInsertionEffect, useRef, useState } from 'react';
import { invalidOption } from '../src/text/errors.ts';
import type { RunOptions } from '../src/tracker/options.ts';
import type { TrackerState } from '../src/tracker/snapshot.ts';
import { nodeOf, Tracker } from '../src/tracker/tracker.ts';
import { useSetup } from './app/use-setup.ts';

/** What `useTask` returns. */
export interface Task<Result> {
  /** The same for as long as the component is mounted. */
  tracker: Tracker;
  state: TrackerState;
  /** What the work returned. */
  result: Result | undefined;
  /** What the work threw. */
  error: unknown;
  /** Cancels the work if it is unfinished, and runs it again from zero. */
  restart(): void;
}

type Status<Result> = { state: TrackerState; result?: Result; error?: unknown };

/** Owns a tracker, and runs `work` with it once the component has mounted. Unmounting cancels it. */
export function useTask<Result>(
  name: string,
  work: (tracker: Tracker) => Result | PromiseLike<Result>,
  options: RunOptions = {},
): Task<Result> {
  if (typeof work !== 'function') throw invalidOption('work', work, 'a function');
  const { clock } = useSetup();
  const [tracker] = useState(() => new Tracker(name, { ...options, clock }));
  const [status, setStatus] = useState<Status<Result>>({ state: 'pending' });
  const held = useRef({ name, work, options, runs: 0, isMounted: false }).current;

  const [{ run, restart }] = useState(() => {
    const run = (): void => {
      const own = ++held.runs;
      const settle = (outcome: Omit<Status<Result>, 'state'>): void => {
        const { state } = tracker;
        if (own === held.runs) setStatus(state === 'cancelled' ? { state } : { state, ...outcome });
      };
      new Promise<Result>((resolve) => resolve(tracker.run(held.work, held.options))).then(
        (result) => settle({ result }),
        (error) => settle({ error }),
      );
    };
    const restart = (): void => {
      if (!held.isMounted) return;
      tracker.cancel();
      tracker.restart();
      tracker.update({ name: held.name });
      run();
    };
    return { run, restart };
  });

  useInsertionEffect(() => {
    Object.assign(held, { name, work, options });
  });
  // StrictMode pretends to unmount every other kind of effect.
  useInsertionEffect(() => {
    held.isMounted = true;
    return () => {
      held.isMounted = false;
    };
  }, [held]);

  useEffect(() => {
    if (tracker.name !== name) tracker.update({ name });
  }, [tracker, name]);

  useEffect(() => {
    const root = nodeOf(tracker);
    const showState = (): void =>
      setStatus((last) => (last.state === root.state ? last : { ...last, state: root.state }));
    const stopObserving = root.observe((node, change) => {
      if (node !== root) return;
      if (change === 'restart') setStatus({ state: root.state });
      // An ending waits a turn, so that it comes together with the result if the work is about to return.
      else if (change === 'end') setImmediate(showState);
      else if (change === 'state') showState();
    });
    if (held.runs === 0) run();
    return () => {
      stopObserving();
      if (!held.isMounted) tracker.cancel();
    };
  }, [tracker, held, run]);

  return { tracker, state: status.state, result: status.result, error: status.error, restart };
}
