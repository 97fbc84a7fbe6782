import type { OutputStream } from '../../src/terminal/capabilities.ts';
import { passOn, type Tap, tapStream, textOf } from '../../src/terminal/intercept.ts';
import { safeWriterOf } from '../../src/terminal/safe-write.ts';

const MOST_CHARACTERS = 1_000_000;

/**
 * What is printed on the alternate screen goes with it. Ink does not say which screen it is on, so this gives a function
 * that keeps the last lines, to be printed again if the stream is seen to return to the normal one.
 */
export function keepForNormalScreen(stdout: OutputStream, isUnmounted: () => boolean): (lines: string) => void {
  let held: { lines: string; dropped: number; tap: Tap } | undefined;
  const forget = (): void => {
    held?.tap.restore();
    held = undefined;
  };
  const onWrite: Parameters<typeof tapStream>[1] = (tap, chunk, done) => {
    passOn(tap, chunk, done);
    const [text, { lines = '', dropped = 0 } = {}] = [textOf(chunk), held];
    const note = dropped > 0 ? `(${dropped} earlier ${dropped === 1 ? 'line' : 'lines'} left out)\n` : '';
    if (text.includes('\x1b[?1049')) forget();
    if (text.includes('\x1b[?1049l')) safeWriterOf(stdout)(note + lines);
    // Ink shows the cursor as it exits, and has left the alternate screen by the end of that turn.
    else if (text.includes('\x1b[?25h')) setImmediate(() => isUnmounted() && forget());
  };
  return (lines) => {
    held ??= { lines: '', dropped: 0, tap: tapStream(stdout, onWrite) };
    held.lines += lines;
    if (held.lines.length <= MOST_CHARACTERS) return;
    const start = held.lines.indexOf('\n', held.lines.length - MOST_CHARACTERS / 2) + 1;
    held.dropped += held.lines.slice(0, start).split('\n').length - 1;
    held.lines = held.lines.slice(start);
  };
}
