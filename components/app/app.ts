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
  readonly #timed = new Map<Clock, Timed>();
  #users = 0;

  constructor(output: Output) {
    this.output = output;
    this.tree = new InkTree(output.kind, output.stdout);
    this.printer = new Printer(output, this.tree);
  }

  timedBy(clock: Clock = systemClock): Timed {
    let timed = this.#timed.get(clock);
    if (!timed) {
      const print = (lines: string): void => {
        this.printer.print(lines, clock);
        if (this.#users === 0) this.printer.finish();
      };
      const roots = new RootOutput(clock, this.output, print);
      timed = { clock, frames: new Frames(clock, this.output, this.tree, roots), roots, print };
      this.#timed.set(clock, timed);
    }
    return timed;
  }

  /** Counts a component in until the returned function is called. The last to leave ends the printing. */
  enter(): () => void {
    this.#users++;
    return () => {
      if (--this.#users > 0) return;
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
  let app = apps.get(streams.write);
  if (!app) {
    app = new App(outputOf(streams));
    apps.set(streams.write, app);
  }
  return app;
}
