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
  const showRows = rowsOn(display, tracker);
  const refresh = (): void => {
    const { name, value, total } = tracker;
    const own = { pid: process.pid, name, value, total, unit: nodeOf(tracker).unit };
    const states = [own, ...((!isInBackground() && attempt(() => others?.exchange(own))) || [])];
    states.sort((a, b) => a.pid - b.pid);
    showRows(states.at(-1) === own && performance.now() >= shownFrom ? states : []);
  };
  refresh();
  const timer = setInterval(refresh, EXCHANGE_MS);
  return (leavesSummary) => {
    clearInterval(timer);
    others?.leave();
    showRows([]);
    if (leavesSummary) display.attach(tracker);
  };
}

/** Gives a function that has the display draw the rows of these processes, and no others. */
function rowsOn(display: Display, own: Tracker): (states: PipeState[]) => void {
  const byPid = new Map([[process.pid, own]]);
  let shownPids = '';
  let detachers: (() => void)[] = [];
  return (states) => {
    const trackers = states.map(({ pid, name, value, total, unit }) => {
      const tracker = byPid.get(pid) ?? new Tracker(name, { value, unit });
      byPid.set(pid, tracker);
      tracker.update({ total });
      tracker.advance(value - tracker.value);
      return tracker;
    });
    const pids = states.map(({ pid }) => pid).join();
    if (pids === shownPids) return;
    shownPids = pids;
    for (const detach of detachers) detach();
    detachers = trackers.map((tracker) => display.attach(tracker));
  };
}
