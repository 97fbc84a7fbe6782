import { type Clock, systemClock } from '../../src/tracker/clock.ts';
import { Frames } from './frames.ts';
import { Layout } from './layout.ts';
import { type InkStreams, type Outlet, outletOf } from './outlet.ts';
import { Printer } from './printer.ts';
import { Reports } from './reports.ts';

/** The parts of a stage that run by a clock. */
export interface Timed {
  clock: Clock;
  frames: Frames;
  reports: Reports;
  /** Prints whole lines above the frame. */
  print(lines: string): void;
}

/** What all the components of one Ink app share, with or without a provider. */
export class Stage {
  readonly outlet: Outlet;
  readonly layout: Layout;
  readonly printer: Printer;
  readonly #timed = new Map<Clock, Timed>();
  #users = 0;

  constructor(outlet: Outlet) {
    this.outlet = outlet;
    this.layout = new Layout(outlet);
    this.printer = new Printer(outlet, this.layout);
  }

  timedBy(clock: Clock = systemClock): Timed {
    let timed = this.#timed.get(clock);
    if (!timed) {
      const print = (lines: string): void => {
        this.printer.print(lines, clock);
        if (this.#users === 0) this.printer.finish();
      };
      const reports = new Reports(clock, this.outlet, print);
      timed = { clock, frames: new Frames(clock, this.outlet, this.layout, reports.updateTaskbar), reports, print };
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
      if (this.outlet.kind === 'string') this.#timed.clear();
    };
  }

  /** Shows every change and line now, without waiting for a frame. */
  catchUp(): void {
    this.printer.flush();
    for (const { frames } of this.#timed.values()) frames.catchUp();
  }
}

// Each app has a `write` of its own, while two may use one stream in turn.
const stages = new WeakMap<InkStreams['write'], Stage>();

export function stageOf(streams: InkStreams): Stage {
  let stage = stages.get(streams.write);
  if (!stage) {
    stage = new Stage(outletOf(streams));
    stages.set(streams.write, stage);
  }
  return stage;
}
