// The two places where a gauge's frames go.

import { ERASE_TO_LINE_END } from '../../style/control.ts';
import type { OutputStream } from '../../terminal/capabilities.ts';
import { type RegionSource, regionOf } from '../../terminal/region.ts';
import { safeWriterOf } from '../../terminal/safe-write.ts';
import { stripEscapes } from '../../text/escapes.ts';
import { truncate } from '../../text/fit.ts';
import { sanitizeLabel } from '../../text/sanitize.ts';
import type { Clock } from '../../tracker/clock.ts';
import type { Plumbing } from './plumbing.ts';

/** Shows one gauge, from its first frame until `close`. */
export interface GaugeOutput {
  /** Draws now. */
  draw(): void;
  /** Called at every interval. */
  tick(): void;
  /** With `leavesFrame`, the last frame stays where it is. */
  close(leavesFrame: boolean): void;
}

export interface OutputSettings {
  stream: OutputStream;
  plumbing: Pick<Plumbing, 'hide' | 'hideCursor' | 'showCursor'>;
  /** What the plumbing makes of the status. Never throws. */
  frame(): string;
  keepsColor(): boolean;
  hidesCursor: boolean;
  intervalMs: number;
  clock: Clock | undefined;
}

/** On a terminal a gauge is a row of the live region, which sees to the cursor, resizes and backpressure. */
export function regionOutput({
  stream,
  frame,
  keepsColor,
  hidesCursor,
  intervalMs,
  clock,
}: OutputSettings): GaugeOutput {
  const region = regionOf(stream);
  let isAdded = false;
  let shown: string[] = [];
  const source: RegionSource = {
    stream,
    clock,
    intervalMs,
    keepsCursor: !hidesCursor,
    rows(width, height) {
      const lines = frame().split('\n', height);
      shown = lines.map((line) => truncate(sanitizeLabel(line.replaceAll('\r', ''), keepsColor()), width));
      if (shown.at(-1) === '') shown.pop();
      return shown;
    },
  };
  const tick = (): void => {
    if (isAdded) return;
    isAdded = true;
    region.add(source);
  };
  return {
    draw: () => (isAdded ? region.draw() : tick()),
    tick,
    close: (leavesFrame) => region.delete(source, leavesFrame ? shown.map((row) => `${row}\n`).join('') : ''),
  };
}

/** A stream that is no terminal has no screen to keep, and gets the plumbing's strings as they are. */
export function streamOutput({ stream, plumbing, frame, keepsColor, hidesCursor }: OutputSettings): GaugeOutput {
  let written: string | undefined;
  let isWaiting = false;

  const write = (text: string): void => safeWriterOf(stream)(text, writeAndListen as OutputStream['write']);
  const writeAndListen = (...args: unknown[]): void => {
    if (Reflect.apply(stream.write, stream, args) !== false || isWaiting || !stream.on) return;
    isWaiting = true;
    stream.on('drain', onDrain);
  };
  const stopWaiting = (): void => {
    if (isWaiting) stream.removeListener?.('drain', onDrain);
    isWaiting = false;
  };
  const onDrain = (): void => {
    stopWaiting();
    draw(true);
  };
  const draw = (onlyChanges: boolean): void => {
    if (isWaiting) return;
    const next = frame();
    if (next === '' || (onlyChanges && next === written)) return;
    if (written === undefined && hidesCursor) write(plumbing.hideCursor());
    written = next;
    write(keepsColor() ? next : stripEscapes(next).replace(/\r$/, `${ERASE_TO_LINE_END}\r`));
  };
  return {
    draw: () => draw(false),
    tick: () => draw(true),
    close(leavesFrame) {
      if (written !== undefined)
        write((leavesFrame ? '\n' : plumbing.hide()) + (hidesCursor ? plumbing.showCursor() : ''));
      stopWaiting();
    },
  };
}
