import { Writable } from 'node:stream';
import { jsonReporter } from '../../src/display/json-reporter.ts';
import { plainReporter } from '../../src/display/plain-reporter.ts';
import type { Reporter } from '../../src/display/reporter.ts';
import { describeTracker } from '../../src/plumbing/words.ts';
import { environmentOf } from '../../src/terminal/capabilities.ts';
import { safeWriterOf } from '../../src/terminal/safe-write.ts';
import { CLEAR_TASKBAR, hasTaskbar, taskbarProgressOf, taskbarSequence } from '../../src/terminal/taskbar.ts';
import type { Clock } from '../../src/tracker/clock.ts';
import { FRAME_MS } from '../../src/tracker/frame-loop.ts';
import type { TrackerNode } from '../../src/tracker/node.ts';
import { isEnded } from '../../src/tracker/snapshot.ts';
import type { Outlet } from './outlet.ts';

/** What is told of an app's trackers outside its frame: plain lines, JSON events, and the taskbar. */
export class Reports {
  readonly #outlet: Outlet;
  readonly #print: (lines: string) => void;
  readonly #reporter: Reporter | undefined;
  readonly #hasTaskbar: boolean;
  /** Each unfinished tracker, with how many components show it. */
  readonly #shown = new Map<TrackerNode, { users: number; stop(): void }>();
  readonly #everShown = new WeakSet<TrackerNode>();
  #taskbar = '';

  constructor(clock: Clock | undefined, outlet: Outlet, print: (lines: string) => void) {
    this.#outlet = outlet;
    this.#print = print;
    this.#hasTaskbar = outlet.mode === 'live' && hasTaskbar(environmentOf(outlet.judged));
    if (outlet.mode === 'plain') this.#reporter = plainReporter(print, clock);
    if (outlet.mode === 'json') this.#reporter = jsonReporter(streamInto(print), clock, FRAME_MS);
  }

  /** Reports on a tracker until it ends or the returned function is called. `clear` leaves out how it went. */
  follow(root: TrackerNode, clear = false): () => void {
    if (isEnded(root.state)) return () => {};
    this.#everShown.add(root);
    if (this.#isCovered(root)) return () => {};
    const entry = this.#shown.get(root) ?? { users: 0, stop: this.#begin(root, clear) };
    this.#shown.set(root, entry);
    entry.users++;
    this.updateTaskbar();
    return () => {
      if (--entry.users === 0) entry.stop();
    };
  }

  /** Whether the reports cover how a tracker ends. One that had ended before it was shown gets none. */
  tellsOf(node: TrackerNode): boolean {
    return !isEnded(node.state) || this.#everShown.has(node);
  }

  readonly updateTaskbar = (): void => {
    if (!this.#hasTaskbar) return;
    const roots = [...this.#shown.keys()];
    const root = roots.find(({ state }) => state === 'running') ?? roots.find(({ state }) => state === 'paused');
    const sequence = root ? taskbarSequence(taskbarProgressOf(root)) : '';
    // Ink would count the sequence as cells or drop it, so it goes straight to the stream.
    if (sequence !== this.#taskbar) safeWriterOf(this.#outlet.stdout)(sequence || CLEAR_TASKBAR);
    this.#taskbar = sequence;
  };

  #isCovered(node: TrackerNode): boolean {
    for (let above = node.parent; above; above = above.parent) if (this.#shown.has(above)) return true;
    return false;
  }

  #begin(root: TrackerNode, clear: boolean): () => void {
    const finish = this.#reporter?.follow(root, { clear });
    const stop = (): void => {
      if (!this.#shown.delete(root)) return;
      stopObserving();
      const hasEnded = isEnded(root.state);
      finish?.(hasEnded);
      // It has no rows in the last frame to say so.
      if (!hasEnded && !clear && this.#outlet.echoesFrames && this.#outlet.mode === 'plain') {
        this.#print(`${describeTracker({ ...root.view(), rate: undefined, etaMs: undefined })} (unfinished)\n`);
      }
      this.updateTaskbar();
    };
    const stopObserving = root.observe((node) => node === root && isEnded(root.state) && stop());
    return stop;
  }
}

function streamInto(print: (lines: string) => void): Writable {
  return new Writable({
    decodeStrings: false,
    write(lines: string, _encoding, done) {
      print(lines);
      done();
    },
  });
}
