import type { Painter } from '../style/paint.ts';
import { boundedCache } from '../text/bounded-cache.ts';
import { stepsDone } from '../text/format.ts';
import { textWidth } from '../text/width.ts';
import type { Branch } from '../tracker/branch.ts';
import { fractionToShow, type Shown } from '../tracker/shown-figures.ts';
import type { Segments, TrackerState } from '../tracker/snapshot.ts';
import type { Look } from './look.ts';

export interface BarState extends Shown {
  /** Unknown makes the bar indeterminate. */
  fraction?: number | undefined;
  segments?: Segments | undefined;
  /** Default `running`. */
  state?: TrackerState | undefined;
  /** Moves an indeterminate bar. */
  elapsedMs?: number;
}

const SWEEP_MS = 2400;
/** Lets thirds add up to a whole. */
const ROUNDING = 1e-12;

/** A bar of exactly `width` cells. `group` tells its cancelled children from skipped ones. */
export function drawBar(bar: BarState, width: number, look: Look, group?: Branch): string {
  const { left, right } = look.glyphs.bar;
  const inner = width - textWidth(left) - textWidth(right);
  return inner < 1 ? drawCells(bar, width, look, group) : left + drawCells(bar, inner, look, group) + right;
}

function drawCells(bar: BarState, cells: number, look: Look, group?: Branch): string {
  const { segments, state = 'running' } = bar;
  if (cells < 1) return '';
  const shown = fractionToShow(bar);
  const isUnknown = shown === undefined || Number.isNaN(shown);
  if (isUnknown && (state === 'running' || state === 'paused')) return drawSweep(bar.elapsedMs ?? 0, cells, look);
  const fraction = shown || 0;

  const flat = state === 'paused' ? look.paintBar.paused : fraction >= 1 ? look.paintBar.complete : undefined;
  const aside = segments ? segments.failed + segments.skipped : 0;
  if (!segments || !(aside > 0)) {
    const steps = stepsDone(fraction, cells * (look.glyphs.bar.partial.length + 1));
    return flat ? drawSteps(steps, cells, look, flat) : plainBarsOf(look)(cells)(steps);
  }

  const [failed, skipped] = asideCells(segments, cells);
  const held = isUnknown ? 0 : fraction - (bar.fraction ?? fraction);
  // Whole cells only: part of one would leave a gap before the next segment.
  const whole = stepsDone((segments.done + held) / (1 - aside) + ROUNDING, cells - failed - skipped);
  // Skipped work counts as done. Cancelled work shares its segment, and does not.
  const skipsNone = group && group.childCount > 0 && group.childStates().skipped === 0;
  const countedShare = skipsNone ? 0 : Math.max(0, (bar.fraction ?? 0) - segments.done);
  const cancelled = Math.round(skipped * (1 - Math.min(1, countedShare / segments.skipped || 0)));
  const { paintBar } = look;
  const glyphs = look.glyphs.bar;
  return (
    (flat ? flat(glyphs.done.repeat(whole)) : drawBands(0, whole, '', cells, look)) +
    paintBar.failed(glyphs.failed.repeat(failed)) +
    paintBar.skipped(glyphs.skipped.repeat(skipped - cancelled)) +
    paintBar.remaining((glyphs.cancelled ?? glyphs.skipped).repeat(cancelled)) +
    paintBar.remaining(glyphs.remaining.repeat(cells - failed - skipped - whole))
  );
}

// A running bar has few states, and passes through each many times.
const plainBarsOf = boundedCache(8, (look: Look) =>
  boundedCache(4, (cells: number) => boundedCache(512, (steps: number) => drawSteps(steps, cells, look))),
);

/** `flat` is one style for the done part, in place of the gradient. */
function drawSteps(steps: number, cells: number, look: Look, flat?: Painter): string {
  const { done, partial, remaining } = look.glyphs.bar;
  const whole = Math.floor(steps / (partial.length + 1));
  const tip = partial[(steps % (partial.length + 1)) - 1] ?? '';
  const drawn = flat ? flat(done.repeat(whole) + tip) : drawBands(0, whole, tip, cells, look);
  return drawn + look.paintBar.remaining(remaining.repeat(cells - whole - (tip ? 1 : 0)));
}

/** The cells of the failed and skipped segments. One failure among thousands still gets its cell. */
function asideCells({ done, failed, skipped }: Segments, cells: number): [number, number] {
  const othersExist = failed + skipped < 1 - ROUNDING || done > 0;
  const most = othersExist && cells > 1 ? cells - 1 : cells;
  const cellsOf = (share: number, limit: number): number =>
    share > 0 ? Math.min(limit, Math.max(1, Math.round(share * cells))) : 0;
  const failedCells = cellsOf(failed, skipped > 0 && most > 1 ? most - 1 : most);
  return [failedCells, othersExist ? cellsOf(skipped, most - failedCells) : most - failedCells];
}

/** A short run that glides from end to end and back. */
function drawSweep(elapsedMs: number, cells: number, look: Look): string {
  const { remaining } = look.glyphs.bar;
  const length = cells > 1 ? Math.max(1, Math.round(cells / 4)) : 0;
  const turn = (2 * Math.PI * (elapsedMs % SWEEP_MS || 0)) / SWEEP_MS;
  // It sets out from the middle: at the left end it would pass for a quarter done.
  const start = Math.round(((1 + Math.sin(turn)) / 2) * (cells - length));
  return (
    look.paintBar.remaining(remaining.repeat(start)) +
    drawBands(start, length, '', cells, look) +
    look.paintBar.remaining(remaining.repeat(cells - start - length))
  );
}

/** `whole` done cells from `start` on and then `tip`, each in the colour of its place in the bar. */
function drawBands(start: number, whole: number, tip: string, cells: number, { bands, glyphs }: Look): string {
  const end = start + whole + (tip ? 1 : 0);
  let drawn = '';
  for (let from = start; from < end; ) {
    const band = Math.floor((from * bands.length) / cells);
    const to = Math.min(end, Math.ceil(((band + 1) * cells) / bands.length));
    const { open, close } = bands[band] as Painter;
    drawn += open + glyphs.bar.done.repeat(to - from - 1);
    // Each band's colour replaces the one before, so only the last needs closing.
    drawn += to === end ? (tip || glyphs.bar.done) + close : glyphs.bar.done;
    from = to;
  }
  return drawn;
}
