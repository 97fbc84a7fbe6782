// `gaugeline run`

import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import spawn from 'cross-spawn';
import { createDisplay } from '../display/display.ts';
import { formatBytes } from '../text/format.ts';
import { withoutPassword } from '../text/without-login.ts';
import { endOf, exitReason } from '../tracker/follow.ts';
import { begin, takeReport } from '../tracker/operations.ts';
import { nodeOf, type Tracker } from '../tracker/tracker.ts';
import { type Arguments, usageError } from './arguments.ts';
import { SignalForwarder } from './forward-signals.ts';
import { KeptOutput, type Source } from './kept-output.ts';
import { complain, systemReason, writeTo } from './output.ts';

/** The statuses that a shell gives. */
const NOT_FOUND = 127;
const NOT_RUNNABLE = 126;
const KILLED = 128;

export async function run({ flags, operands }: Arguments): Promise<number> {
  const [command, ...args] = operands;
  if (!command) throw usageError('run needs a command, as in: gaugeline run -- make -j4');
  const { tail = '5' } = flags;
  if (!/^\d{1,4}$/.test(tail)) throw usageError(`--tail must be a number of lines, but it is ${JSON.stringify(tail)}.`);
  const display = createDisplay({ theme: flags.theme });

  const { stdout } = process;
  // On a terminal it goes through us, to be printed above the rows.
  const sharesStdout = flags['show-output'] && !stdout.isTTY;
  const kept = new KeptOutput();
  const signals = new SignalForwarder(() => display.stop());
  let tracker: Tracker | undefined;
  let child: ChildProcess;
  try {
    // cross-spawn is Node's spawn, except that on Windows it finds .cmd files and quotes their arguments for cmd.exe.
    child = signals.start(() =>
      spawn(command, args, { stdio: ['inherit', sharesStdout ? 'inherit' : 'pipe', 'pipe'] }),
    );
    await once(child, 'spawn');
    tracker = display.progress(flags.name ?? operands.map(withoutPassword).map(quoted).join(' '));
    begin(nodeOf(tracker));
    for (const source of [0, 1] as const) {
      const stream = source === 0 ? child.stdout : child.stderr;
      if (source === 0 && flags['show-output']) stream?.on('data', (chunk) => stdout.write(chunk));
      else {
        stream?.on('data', (chunk) => kept.add(source, chunk));
        if (display.mode !== 'off' && Number(tail) > 0) stream?.on('data', tailOf(tracker, Number(tail)));
      }
    }
    // On Windows, a missing command shows only once cmd.exe has ended. A signal that cannot be passed on, as to a child
    // of another user, changes nothing.
    await endOf(child, isMissing);
    for (const stream of child.stdio) stream?.destroy();
  } catch (error) {
    tracker?.remove();
    complain(`${command}: ${isMissing(error) ? 'command not found' : systemReason(error)}`);
    await signals.stop();
    return isMissing(error) ? NOT_FOUND : NOT_RUNNABLE;
  }

  const { exitCode, signalCode } = child;
  if (exitCode === 0) tracker.succeed();
  else if (await signals.isInterrupted()) tracker.cancel();
  else {
    tracker.pause();
    // All of it is about to be printed.
    if (display.mode !== 'json') takeReport(nodeOf(tracker), { output: [] });
    await display.suspend(() => print(kept));
    tracker.fail(exitReason(exitCode, signalCode));
  }
  // What is still on its way to a pipe would be lost to a signal.
  await writeTo(process.stderr, '');
  await signals.stop();
  return signalCode ? KILLED + constants.signals[signalCode] : (exitCode ?? 1);
}

function isMissing(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ENOENT';
}

/** An argument as it would be typed in a POSIX shell. */
function quoted(argument: string): string {
  return /^[\p{L}\p{N}_@%+=:,./-]+$/u.test(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`;
}

/** Only the end of a large chunk could ever be seen, and reading every line of it would slow the command down. */
function tailOf(tracker: Tracker, lines: number): (chunk: Buffer) => void {
  const output = tracker.output({ lines });
  // More than are shown, because blank lines take no row.
  const wanted = 4 * (lines + 1);
  return (chunk) => {
    let start = chunk.length;
    for (let found = 0; found < wanted && start > 0; found++) start = chunk.lastIndexOf(0x0a, start - 1);
    output.write(chunk.subarray(Math.max(0, start)));
  };
}

/** Each byte goes to the stream that the command wrote it to. */
async function print(kept: KeptOutput): Promise<void> {
  const streams: Record<Source, NodeJS.WriteStream> = [process.stdout, process.stderr];
  let lineEnd = '';
  for (const part of kept.parts()) {
    if (typeof part === 'number') {
      await writeTo(process.stderr, `${lineEnd}gaugeline: ${formatBytes(part)} of output left out\n`);
      continue;
    }
    const stream = streams[part.source];
    await writeTo(stream, part.bytes);
    if (stream === process.stderr || stream.isTTY) lineEnd = part.bytes.at(-1) === 0x0a ? '' : '\n';
  }
  if (lineEnd) await writeTo(process.stderr, lineEnd);
}
