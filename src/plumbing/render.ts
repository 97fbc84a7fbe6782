// The public string functions. Each is pure: the same state and options give the same text.
import type { SpinnerSpec } from '../../themes/theme.ts';
import type { LogRecord } from '../log/log-record.ts';
import { invalidOption } from '../text/errors.ts';
import { truncate } from '../text/fit.ts';
import { snapshotBranch } from '../tracker/branch.ts';
import { toFinite } from '../tracker/inputs.ts';
import type { Segments, TrackerSnapshot } from '../tracker/snapshot.ts';
import { drawBar } from './bar.ts';
import { drawGauge, type GaugeStatus, statusOf, type Template } from './gauge.ts';
import { drawLogLine } from './log-line.ts';
import { lookOf, type RenderOptions, widthOf } from './look.ts';
import { frameAt, resolveSpinner } from './spinner.ts';
import { drawTree, type RowOptions } from './tree.ts';

export interface BarOptions extends RenderOptions {
  /** Moves an indeterminate bar. */
  elapsedMs?: number;
  /** Splits the bar into done, failed and skipped parts. A group's snapshot has them. */
  segments?: Segments;
}

export interface SpinnerOptions extends RenderOptions {
  /** In place of the theme's. */
  spinner?: SpinnerSpec;
}

export interface GaugeOptions extends RenderOptions {
  template?: Template;
}

export interface TrackersOptions extends RenderOptions, RowOptions {
  /** The most rows to use. Default: as many as it takes. */
  height?: number;
}

/** A bar that fills the width. Without a fraction it is indeterminate. */
export function renderBar(fraction: number | undefined, options: BarOptions = {}): string {
  const { elapsedMs, segments } = options;
  const known = typeof fraction === 'number' ? fraction : toFinite(fraction);
  return drawBar({ fraction: known, segments, elapsedMs }, widthOf(options), lookOf(options));
}

/** The spinner's frame at a time. */
export function renderSpinner(elapsedMs: number, options: SpinnerOptions = {}): string {
  const look = lookOf(options);
  let spinner = options.spinner === undefined ? look.spinner : resolveSpinner(options.spinner, look.colorLevel > 0);
  if (!look.unicode && spinner.frames.some((frame) => /[^\0-\x7f]/.test(frame))) spinner = look.spinner;
  return look.paintState.running(truncate(frameAt(spinner, Number(elapsedMs)), widthOf(options)));
}

/** One gauge line, from a status or from a tracker's snapshot. */
export function renderGauge(status: GaugeStatus | TrackerSnapshot = {}, options: GaugeOptions = {}): string {
  const isSnapshot = Array.isArray(status.children) && typeof status.state === 'string';
  const shown = isSnapshot ? { ...statusOf(snapshotBranch(status as TrackerSnapshot)), ...status } : status;
  return drawGauge(shown as GaugeStatus, options.template, widthOf(options), lookOf(options));
}

/** A tree of trackers, a row each. */
export function renderTrackers(snapshot: TrackerSnapshot, options: TrackersOptions = {}): string {
  if (typeof snapshot?.elapsedMs !== 'number' && !Array.isArray(snapshot?.children)) {
    throw invalidOption('snapshot', snapshot, 'what tracker.snapshot() returns');
  }
  const { columns, template, height = Infinity } = options;
  const room = { width: widthOf(options), height: Number.isNaN(height) ? Infinity : Math.floor(height) };
  return drawTree(snapshotBranch(snapshot), { ...room, columns, template }, lookOf(options)).join('\n');
}

/** A log line, wrapped under a hanging indent. A width of `Infinity` keeps it whole, as for a file. */
export function renderLogLine(record: LogRecord, options: RenderOptions = {}): string {
  return drawLogLine(record, options.width === Infinity ? Infinity : widthOf(options), lookOf(options));
}
