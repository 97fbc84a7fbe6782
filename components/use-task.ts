import { useApp } from 'ink';
import { useEffect, useInsertionEffect, useState } from 'react';
import { drawSummary } from '../src/plumbing/summary.ts';
import { environmentOf } from '../src/terminal/capabilities.ts';
import { invalidOption, reasonOf } from '../src/text/errors.ts';
import type { RunOptions } from '../src/tracker/options.ts';
import type { TrackerState } from '../src/tracker/snapshot.ts';
import { nodeOf, Tracker } from '../src/tracker/tracker.ts';
import { commitNow } from './app/peers.ts';
import { useCtrlC } from './app/use-ctrl-c.ts';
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

interface UseTaskOptions extends RunOptions {
  /** Exits the app when the work is over. Work that throws, fails or is cancelled sets `process.exitCode`. */
  exitWhenDone?: boolean;
}

type Status<Result> = { state: TrackerState; result?: Result; error?: unknown; isOver?: true };

/** Owns a tracker, and runs `work` with it once the component has mounted. Unmounting cancels it. */
export function useTask<Result>(
  name: string,
  work: (tracker: Tracker) => Result | PromiseLike<Result>,
  { exitWhenDone, ...options }: UseTaskOptions = {},
): Task<Result> {
  if (typeof work !== 'function') throw invalidOption('work', work, 'a function');
  const { app, clock, output, roots, look } = useSetup();
  const { exit } = useApp();
  const [tracker] = useState(() => new Tracker(name, { ...options, clock }));
  const [status, setStatus] = useState<Status<Result>>({ state: 'pending' });
  const [held] = useState({ name, work, options, exitWhenDone, runs: 0, isMounted: false });

  const run = (): void => {
    const own = ++held.runs;
    roots.told.delete(nodeOf(tracker));
    const settle = (outcome: Partial<Status<Result>>): void => {
      const { state } = tracker;
      if (own !== held.runs) return;
      if (held.exitWhenDone) for (const prepare of app.beforeExit) prepare();
      setStatus({ state, isOver: true, ...(state !== 'cancelled' && outcome) });
    };
    new Promise<Result>((resolve) => resolve(tracker.run(held.work, held.options))).then(
      (result) => settle({ result }),
      (error) => settle({ error }),
    );
  };
  const [restart] = useState(() => (): void => {
    if (!held.isMounted) return;
    tracker.cancel();
    tracker.restart();
    tracker.update({ name: held.name });
    run();
  });

  // StrictMode pretends to unmount every other kind of effect.
  useInsertionEffect(() => {
    Object.assign(held, { name, work, options, exitWhenDone, isMounted: true });
    return () => void Object.assign(held, { isMounted: false });
  });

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
  }, [tracker, held]);

  // Ink drops an exit's error unless the program awaits `waitUntilExit()`. A test's app leaves the process alone.
  const setsStatus = exitWhenDone && environmentOf(output.judged) === process.env;
  useCtrlC(() => {
    if (setsStatus) process.exitCode ||= 130;
    tracker.cancel();
    commitNow();
  });
  useEffect(() => {
    if (!exitWhenDone || !status.isOver) return;
    const hasFailed = 'error' in status || status.state === 'failed';
    if (setsStatus && (hasFailed || status.state === 'cancelled')) process.exitCode ||= 1;
    if (output.kind === 'stream')
      roots.tellFailures(nodeOf(tracker), (width) => drawSummary(nodeOf(tracker), { width, height: 1 }, look));
    const { error = nodeOf(tracker).message ?? `${tracker.name} failed` } = status;
    // Ink takes anything but an Error for a result.
    exit(!hasFailed ? undefined : error instanceof Error ? error : new Error(reasonOf(error), { cause: error }));
  }, [exitWhenDone, setsStatus, status, tracker, exit]);

  return { tracker, state: status.state, result: status.result, error: status.error, restart };
}
