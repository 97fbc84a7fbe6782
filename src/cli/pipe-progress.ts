// The ways in which `gaugeline pipe` shows its tracker.
import type { Display } from '../display/display.ts';
import { attempt } from '../process/attempt.ts';
import { isInBackground } from '../process/job.ts';
import { nodeOf, Tracker } from '../tracker/tracker.ts';
import { OtherPipes, type PipeState } from './other-pipes.ts';

/** To be called just before the tracker is ended or removed. */
type BeforeEnd = (leavesSummary: boolean) => void;

const PERCENTAGE_MS = 1000;
const EXCHANGE_MS = 80;
/** A reader such as `head` writes straight to the terminal, beside the bar. Most are done before it appears. */
const BAR_DELAY_MS = 240;

/** One whole number a line, as `dialog --gauge` reads them. Only success is 100. */
export function showPercentages(tracker: Tracker): BeforeEnd {
  const timer = setInterval(() => {
    const { fraction } = tracker;
    if (fraction !== undefined) process.stderr.write(`${Math.min(99, Math.floor(100 * fraction))}\n`);
  }, PERCENTAGE_MS);
  return () => {
    clearInterval(timer);
    tracker.subscribe(() => tracker.state === 'succeeded' && process.stderr.write('100\n'));
  };
}

/** Of several pipes on one terminal, the last draws the rows of all: it ends last, and may print there too. */
export function showBar(tracker: Tracker, display: Display): BeforeEnd {
  if (display.mode !== 'live') {
    display.attach(tracker);
    return () => {};
  }
  const shownFrom = performance.now() + (process.stdout.isTTY ? 0 : BAR_DELAY_MS);
  const others = process.stderr.isTTY ? attempt(() => new OtherPipes()) : undefined;
  const rows = new Rows(display, tracker);
  const refresh = (): void => {
    const { name, value, total } = tracker;
    const own = { pid: process.pid, name, value, total, unit: nodeOf(tracker).unit };
    const states = [own, ...((!isInBackground() && attempt(() => others?.exchange(own))) || [])];
    states.sort((a, b) => a.pid - b.pid);
    rows.show(states.at(-1) === own && performance.now() >= shownFrom ? states : []);
  };
  refresh();
  const timer = setInterval(refresh, EXCHANGE_MS);
  return (leavesSummary) => {
    clearInterval(timer);
    others?.leave();
    rows.show([]);
    if (leavesSummary) display.attach(tracker);
  };
}

/** The rows that this process draws, by process id. */
class Rows {
  readonly #display: Display;
  readonly #trackers: Map<number, Tracker>;
  #shownPids = '';
  #detachers: (() => void)[] = [];

  constructor(display: Display, own: Tracker) {
    this.#display = display;
    this.#trackers = new Map([[process.pid, own]]);
  }

  show(states: PipeState[]): void {
    const trackers = states.map((state) => this.#trackerFor(state));
    const pids = states.map(({ pid }) => pid).join();
    if (pids === this.#shownPids) return;
    this.#shownPids = pids;
    for (const detach of this.#detachers) detach();
    this.#detachers = trackers.map((tracker) => this.#display.attach(tracker));
  }

  #trackerFor({ pid, name, value, total, unit }: PipeState): Tracker {
    const tracker = this.#trackers.get(pid) ?? new Tracker(name, { value, unit });
    this.#trackers.set(pid, tracker);
    tracker.update({ total });
    tracker.advance(value - tracker.value);
    return tracker;
  }
}
