// `gaugeline pipe`
import { fstatSync } from 'node:fs';
import { basename } from 'node:path';
import { finished } from 'node:stream/promises';
import { createDisplay } from '../display/display.ts';
import { nodeOf, Tracker } from '../tracker/tracker.ts';
import { type Arguments, parseSize } from './arguments.ts';
import { type Input, inputOf } from './input.ts';
import { complain, isReaderGone, systemReason } from './output.ts';

/** A reader such as `head` writes straight to the terminal, over the bar. Most are done before it appears. */
const BAR_DELAY_MS = 250;

export async function pipe({ flags, operands }: Arguments): Promise<number> {
  const inputs = (operands.length > 0 ? operands : ['-']).map(inputOf);
  const expected = flags.total === undefined ? undefined : parseSize('--total', flags.total);
  const display = createDisplay({ theme: flags.theme });
  const tracker = new Tracker(flags.name ?? nameOf(operands), {
    total: expected?.size ?? (flags.lines ? undefined : totalSize(inputs)),
    unit: flags.lines ? 'lines' : expected?.isBinary ? 'bytes-iec' : 'bytes',
  });
  tracker.advance(0);
  const isBarDelayed = display.mode === 'live' && !process.stdout.isTTY;
  const delay = isBarDelayed ? setTimeout(() => display.attach(tracker), BAR_DELAY_MS) : undefined;
  if (!isBarDelayed) display.attach(tracker);

  // A program that reads the events is better served by one unit.
  const namesLines = flags.lines && display.mode !== 'json';
  const nameLines = (shown: number): void => {
    nodeOf(tracker).unit = shown === 1 ? 'line' : 'lines';
  };
  const count = (chunk: Buffer): void => {
    tracker.advance(flags.lines ? linesIn(chunk) : chunk.length);
    if (namesLines) nameLines(tracker.total ?? tracker.value);
  };
  let unread = 0;
  let writeError: Error | undefined;
  for (const input of inputs) {
    try {
      writeError = await copy(input, count);
      if (writeError) break;
    } catch (error) {
      unread++;
      complain(`${input.label}: ${systemReason(error)}`);
    }
  }

  clearTimeout(delay);
  if (namesLines) nameLines(tracker.value);
  if (writeError && isReaderGone(writeError)) {
    tracker.remove();
    return unread > 0 ? 1 : 0;
  }
  if (writeError) complain(`cannot write: ${systemReason(writeError)}`);
  const hasFailed = Boolean(writeError) || unread > 0;
  if (hasFailed && tracker.value === 0) tracker.remove();
  else {
    display.attach(tracker);
    if (!hasFailed) tracker.succeed();
    else tracker.fail(writeError ? systemReason(writeError) : `${unread} of ${inputs.length} could not be read`);
  }
  return hasFailed ? 1 : 0;
}

/** Throws if the input cannot be read. Resolves with the error if the output cannot be written. */
async function copy(input: Input, count: (chunk: Buffer) => void): Promise<Error | undefined> {
  const { stdout } = process;
  const [from, to] = [input.stat(), fstatSync(stdout.fd)];
  // It would grow for as long as it is read.
  if (from.isFile() && from.size > 0 && from.dev === to.dev && from.ino === to.ino)
    throw new Error('is also the output');

  let writeError: Error | undefined;
  let unwritten = 0;
  let onAllWritten = (): void => void source.resume();
  const afterWrite = (error?: Error | null): void => {
    writeError ??= error ?? undefined;
    if (error) source.destroy();
    if (--unwritten === 0) onAllWritten();
  };
  const source = input.lendChunks((chunk) => {
    count(chunk);
    unwritten++;
    // On a terminal, the live region may hold on to half a line.
    stdout.write(stdout.isTTY ? Buffer.from(chunk) : chunk, afterWrite);
    return stdout.writableLength === 0;
  });

  try {
    await finished(source, { writable: false });
  } catch (error) {
    if (!writeError) throw error;
  }
  if (unwritten > 0) {
    await new Promise<void>((resolve) => {
      onAllWritten = resolve;
    });
  }
  return writeError;
}

function nameOf(operands: string[]): string {
  const [first = '-'] = operands;
  if (operands.length > 1) return `${operands.length} files`;
  return first === '-' ? 'pipe' : basename(first);
}

/** Known if all are regular files. What cannot be read adds nothing, and is reported in its turn. */
function totalSize(inputs: Input[]): number | undefined {
  let total = 0;
  for (const input of inputs) {
    try {
      const stats = input.stat();
      if (!stats.isFile()) return undefined;
      total += stats.size;
    } catch {}
  }
  // Files under /proc say that they are empty.
  return total || undefined;
}

function linesIn(chunk: Buffer): number {
  let lines = 0;
  for (let at = chunk.indexOf(0x0a); at !== -1; at = chunk.indexOf(0x0a, at + 1)) lines++;
  return lines;
}
