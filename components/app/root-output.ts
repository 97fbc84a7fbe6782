import { jsonReporter } from '../../src/display/json-reporter.ts';
import { plainReporter } from '../../src/display/plain-reporter.ts';
import type { Reporter, ShowOptions } from '../../src/display/reporter.ts';
import { RootList } from '../../src/display/root-list.ts';
import { isShownBy, type Output as RootsOutput } from '../../src/display/root-owner.ts';
import { describeTracker } from '../../src/plumbing/words.ts';
import { environmentOf, sizeOf } from '../../src/terminal/capabilities.ts';
import { descriptorWriterOf } from '../../src/terminal/descriptor-writer.ts';
import { safeWriterOf } from '../../src/terminal/safe-write.ts';
import { hasTaskbar, Taskbar } from '../../src/terminal/taskbar.ts';
import type { Clock } from '../../src/tracker/clock.ts';
import { FRAME_MS, frameLoopOf } from '../../src/tracker/frame-loop.ts';
import { type Follower, hasFailure, type ReadonlyNode } from '../../src/tracker/readonly-node.ts';
import { isEnded } from '../../src/tracker/snapshot.ts';
import type { Output } from './output.ts';

/** The taskbar has to be told again now and then, also while a paused tracker gets no frames. */
const TASKBAR_MS = 1000;

/** An app as a place where roots are shown. It adds what lies outside the frame: plain lines, events and the taskbar. */
export class RootOutput implements RootsOutput {
  readonly screen: 'takes' | undefined;
  /** The roots whose failures a list or the lines have told. */
  readonly told: WeakSet<ReadonlyNode> = new WeakSet();
  readonly #output: Output;
  readonly #clock: Clock;
  readonly #printPlain: (lines: string) => void;
  readonly #reporter: Reporter | undefined;
  readonly #taskbar: Taskbar | undefined;
  readonly #roots = new RootList();
  readonly #everFollowed = new WeakSet<ReadonlyNode>();

  constructor(clock: Clock, output: Output, print: (lines: string) => void) {
    this.screen = output.kind === 'stream' ? 'takes' : undefined;
    this.#output = output;
    this.#clock = clock;
    // Where both streams lead to one place, as on a terminal or after `2>&1`, the lines have to go above the frame.
    const [out, err] = [output.stdout, output.stderr].map((one) => one.isTTY || descriptorWriterOf(one) || one);
    this.#printPlain = out === err || output.mode === 'live' ? print : safeWriterOf(output.stderr);
    if (output.mode === 'live' && hasTaskbar(environmentOf(output.judged))) this.#taskbar = new Taskbar();
    if (output.mode === 'plain') this.#reporter = plainReporter(this.#printPlain, output.judged, clock);
    if (output.mode === 'json') this.#reporter = jsonReporter(print, output.stdout, clock, FRAME_MS);
  }

  follow(root: ReadonlyNode, options: ShowOptions): Follower | undefined {
    if (isEnded(root.state)) return undefined;
    this.#everFollowed.add(root);
    for (let above = root.parent; above; above = above.parent) if (isShownBy(above, this)) return undefined;
    const lines = this.#reporter?.follow(root, options);
    const removeRoot = this.#roots.add(root);
    const stopRepeating = this.#taskbar && frameLoopOf(this.#clock).every(TASKBAR_MS, this.updateTaskbar);
    this.updateTaskbar();
    return {
      onChange: lines?.onChange,
      finish: (hasEnded) => {
        stopRepeating?.();
        removeRoot();
        lines?.finish(hasEnded);
        if (lines && hasEnded) this.told.add(root);
        // It has no rows in the last frame to say so.
        if (!hasEnded && !options.clear && this.#output.echoesFrames && this.#output.mode === 'plain') {
          const words = describeTracker({ ...root.view(), rate: undefined, etaMs: undefined });
          this.#printPlain(this.#output.guard(`${words} (unfinished)\n`));
        }
        this.updateTaskbar();
      },
    };
  }

  /** Whether the lines cover how a tracker ends. One that had ended before it was shown gets none. */
  tellsOf(node: ReadonlyNode): boolean {
    return !isEnded(node.state) || this.#everFollowed.has(node);
  }

  /**
   * Prints the record of an ended root, if it has failures that nobody has told. The caller brings `draw`, so that a
   * bundle with only a spinner lacks the layout of trees.
   */
  tellFailures(root: ReadonlyNode, draw: (width: number) => string[]): void {
    if (this.told.has(root) || !hasFailure(root)) return;
    if (this.#reporter) this.#reporter.follow(root, {})?.finish(true);
    else this.#printPlain(this.#output.guard(`${draw(sizeOf(this.#output.stdout).columns).join('\n')}\n`));
  }

  readonly updateTaskbar = (): void => {
    const sequence = this.#taskbar?.update(this.#roots.taskbar(), this.#clock);
    // Ink would count the sequence as cells or drop it, so it goes straight to the stream.
    if (sequence) safeWriterOf(this.#output.stdout)(sequence);
  };
}
