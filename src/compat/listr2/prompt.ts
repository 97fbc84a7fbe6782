import { processEnd } from '../../process/process-end.ts';
import type { OutputStream } from '../../terminal/capabilities.ts';
import { type Chunk, passOn, type Tap, tapStream } from '../../terminal/intercept.ts';
import { startLine } from '../../terminal/paint-rows.ts';
import { certainColumnsOf } from '../../terminal/quirks.ts';
import { regionOf } from '../../terminal/region.ts';

/** Lends the terminal to a prompt. From its first `write`, other output waits, since its next redraw would erase that. */
export function openPrompt(stream: OutputStream): { write(text: string): void; close(): void } {
  const resume = regionOf(stream).suspend();
  const terminals = [...new Set([stream, process.stdout, process.stderr])].filter((other) => other.isTTY);
  const held: (() => void)[] = [];
  let taps: Tap[] | undefined;
  const hold = (tap: Tap, chunk: Chunk, done?: () => void): void => {
    const copy = Buffer.from(chunk);
    held.push(() => passOn(tap, copy));
    if (done) process.nextTick(done);
  };
  const close = (): void => {
    release();
    for (const tap of taps ?? []) tap.restore();
    // An exit leaves the cursor in the question.
    if (held.length > 0 && stream.isTTY) stream.write(startLine(certainColumnsOf(stream)));
    for (const write of held.splice(0)) write();
    resume();
  };
  const release = processEnd().add({ finish: close });
  const write = (text: string): void => {
    taps ??= terminals.map((other) => tapStream(other, hold));
    if (stream.isTTY) passOn(taps[0] as Tap, text);
    else stream.write(text);
  };
  return { write, close };
}
