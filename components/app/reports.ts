import { Writable } from 'node:stream';
import { jsonReporter } from '../../src/display/json-reporter.ts';
import { plainReporter } from '../../src/display/plain-reporter.ts';
import type { Reporter } from '../../src/display/reporter.ts';
import { describeTracker } from '../../src/plumbing/words.ts';
import { environmentOf } from '../../src/terminal/capabilities.ts';
import { safeWriterOf } from '../../src/terminal/safe-write.ts';
import { hasTaskbar, Taskbar, taskbarProgressOf } from '../../src/terminal/taskbar.ts';
import type { Clock } from '../../src/tracker/clock.ts';
import { FRAME_MS, type FrameLoop, frameLoopOf } from '../../src/tracker/frame-loop.ts';
import type { TrackerNode } from '../../src/tracker/node.ts';
import { isEnded } from '../../src/tracker/snapshot.ts';
import { whileUnfinished } from '../../src/tracker/while-unfinished.ts';
import type { Output } from './output.ts';

/** The taskbar has to be told again now and then, also while a paused tracker gets no frames. */
const TASKBAR_MS = 1000;

/** What is told of an app's trackers outside its frame: plain lines, JSON events, and the taskbar. */
export class Reports {
  readonly #output: Output;
  readonly #printText: (lines: string) => void;
  readonly #reporter: Reporter | undefined;
  readonly #loop: FrameLoop;
  readonly #taskbar: Taskbar | undefined;
  /** Each tracker, with how many components show it. */
  readonly #followed = new Map<TrackerNode, { users: number; stop(): void }>();
  /** The unfinished ones that are not part of another. */
  readonly #unfinished = new Set<TrackerNode>();
  readonly #everShown = new WeakSet<TrackerNode>();

  constructor(clock: Clock, output: Output, print: (lines: string) => void) {
    this.#output = output;
    this.#printText = (lines) => print(output.guard(lines));
    this.#loop = frameLoopOf(clock);
    if (output.mode === 'live' && hasTaskbar(environmentOf(output.judged))) this.#taskbar = new Taskbar();
    if (output.mode === 'plain') this.#reporter = plainReporter(this.#printText, clock);
    if (output.mode === 'json') this.#reporter = jsonReporter(streamInto(print), clock, FRAME_MS);
  }

  /** Reports on a tracker, also after a restart, until the returned function is called. `clear` leaves out how it went. */
  follow(root: TrackerNode, clear = false): () => void {
    const entry = this.#followed.get(root) ?? { users: 0, stop: whileUnfinished(root, () => this.#begin(root, clear)) };
    this.#followed.set(root, entry);
    entry.users++;
    return () => {
      if (--entry.users > 0) return;
      this.#followed.delete(root);
      entry.stop();
    };
  }

  /** Whether the reports cover how a tracker ends. One that had ended before it was shown gets none. */
  tellsOf(node: TrackerNode): boolean {
    return !isEnded(node.state) || this.#everShown.has(node);
  }

  readonly updateTaskbar = (): void => {
    if (!this.#taskbar) return;
    const roots = [...this.#unfinished];
    const running = roots.filter(({ state }) => state === 'running');
    const root =
      running.find(({ fraction }) => fraction !== 1) ?? running[0] ?? roots.find(({ state }) => state === 'paused');
    const sequence = this.#taskbar.update(root && taskbarProgressOf(root), this.#loop.clock);
    // Ink would count the sequence as cells or drop it, so it goes straight to the stream.
    if (sequence) safeWriterOf(this.#output.stdout)(sequence);
  };

  #isCovered(node: TrackerNode): boolean {
    for (let above = node.parent; above; above = above.parent) if (this.#followed.has(above)) return true;
    return false;
  }

  #begin(root: TrackerNode, clear: boolean): (hasEnded: boolean) => void {
    if (!isEnded(root.state)) this.#everShown.add(root);
    if (isEnded(root.state) || this.#isCovered(root)) return () => {};
    const finish = this.#reporter?.follow(root, { clear });
    const stopRepeating = this.#taskbar && this.#loop.every(TASKBAR_MS, this.updateTaskbar);
    this.#unfinished.add(root);
    this.updateTaskbar();
    return (hasEnded) => {
      stopRepeating?.();
      this.#unfinished.delete(root);
      finish?.(hasEnded);
      // It has no rows in the last frame to say so.
      if (!hasEnded && !clear && this.#output.echoesFrames && this.#output.mode === 'plain') {
        this.#printText(`${describeTracker({ ...root.view(), rate: undefined, etaMs: undefined })} (unfinished)\n`);
      }
      this.updateTaskbar();
    };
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
