import { type Clock, systemClock } from '../../src/tracker/clock.ts';
import { InkTree } from '../ink-internals/tree.ts';
import { Frames } from './frames.ts';
import { type InkStreams, type Output, outputOf } from './output.ts';
import { Printer } from './printer.ts';
import { RootOutput } from './root-output.ts';

/** The parts of an app that run by a clock. */
export interface Timed {
  clock: Clock;
  frames: Frames;
  roots: RootOutput;
  /** Prints whole lines above the frame. */
  print(lines: string): void;
}

/** What all the components of one Ink app share, with or without a provider. */
export class App {
  readonly output: Output;
  readonly tree: InkTree;
  readonly printer: Printer;
  /** Called in time for the last frame of `exitWhenDone`. */
  readonly beforeExit: Set<() => void> = new Set();
  readonly #timed = new Map<Clock, Timed>();

  constructor(output: Output) {
    this.output = output;
    this.tree = new InkTree(output);
    this.printer = new Printer(this);
  }

  timedBy(clock: Clock = systemClock): Timed {
    const known = this.#timed.get(clock);
    if (known) return known;
    const print = (lines: string): void => this.printer.print(lines, clock);
    const roots = new RootOutput(clock, this.output, print);
    const timed = { clock, frames: new Frames(clock, this, roots), roots, print };
    this.#timed.set(clock, timed);
    return timed;
  }

  /** Counts a component in until the returned function is called. The last to leave ends the printing. */
  enter(): () => void {
    this.printer.users++;
    return () => {
      if (--this.printer.users > 0) return;
      this.printer.finish();
      if (this.output.kind === 'string') this.#timed.clear();
    };
  }

  /** Shows every change and line now, without waiting for a frame. */
  catchUp(): void {
    this.printer.flush();
    for (const { frames } of this.#timed.values()) frames.catchUp();
  }
}

// Each app has a `write` of its own, while two may use one stream in turn.
const apps = new WeakMap<InkStreams['write'], App>();

export function appOf(streams: InkStreams): App {
  const app = apps.get(streams.write) ?? new App(outputOf(streams));
  apps.set(streams.write, app);
  return app;
}
