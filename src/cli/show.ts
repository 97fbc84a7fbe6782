// `gaugeline show`
import { PassThrough } from 'node:stream';
import { createLogger } from '../display/create-logger.ts';
import { createDisplay } from '../display/display.ts';
import { insideOf } from '../log/logger.ts';
import { hearWaitingSignals } from '../process/waiting-signals.ts';
import type { Host } from '../relay/mirror.ts';
import { receiveInto, warningLogger } from '../relay/receive.ts';
import { isBackedUp } from '../terminal/capabilities.ts';
import { type Clock, systemClock } from '../tracker/clock.ts';
import { nodeOf, Tracker } from '../tracker/tracker.ts';
import { type Arguments, usageError } from './arguments.ts';
import { inputOf } from './input.ts';
import { complain, reportWriteFault, systemReason } from './output.ts';

export async function show({ flags, operands }: Arguments): Promise<number> {
  if (operands.length > 1) throw usageError(`show takes one file, but got ${operands.length}.`);
  const { stdout } = process;
  const { theme } = flags;
  const clock = steppedClock();
  const display = createDisplay({ stream: stdout, theme, clock });
  const input = inputOf(operands[0] ?? '-');
  let status = 0;
  const giveUp = (error: unknown): void => {
    complain(`${input.label}: ${systemReason(error)}`);
    status = 1;
  };

  // The input also ends when Ctrl+C kills its writer, which must stop the script and not only fail the tasks.
  const source = new PassThrough({ flush: (done) => void hearWaitingSignals().then(() => done()) });
  try {
    const opened = input.open().on('error', (error) => source.destroy(error));
    source.on('error', giveUp).on('close', () => opened.destroy());
    opened.pipe(source);
  } catch (error) {
    giveUp(error);
    return status;
  }

  const failedRoots = new Set<Tracker>();
  const host: Host = {
    depth: 0,
    add(name, options) {
      const root = new Tracker(name, { ...options, clock });
      nodeOf(root).observe(() => {
        if (root.state === 'failed') failedRoots.add(root);
        else failedRoots.delete(root);
      });
      display.attach(root);
      return root;
    },
  };
  const logWarning = warningLogger(insideOf(createLogger({ theme, history: 0 })).accept, 'gaugeline');
  const onWarning = (warning: { message: string }): void => {
    status = 1;
    logWarning(warning);
  };
  const receiver = receiveInto(source, host, {
    logger: createLogger({ stream: stdout, level: 'silly', theme, history: 0 }),
    onWarning,
    onLine(line, number) {
      if (flags.passthrough) display.log(line);
      else if (line.trim() !== '') onWarning({ message: `line ${number}: ${whyNoEvent(line)}` });
    },
  });

  let isEmpty = true;
  source.on('data', () => {
    isEmpty = false;
    if (!isBackedUp(stdout)) return;
    source.pause();
    stdout.once('drain', () => source.resume());
  });
  stdout.once('error', (error) => {
    if (reportWriteFault(error)) status = 1;
    receiver.stop();
    source.destroy();
  });
  await receiver.closed;
  if (isEmpty && status === 0) complain(`${input.label}: is empty`);
  return failedRoots.size > 0 ? 1 : status;
}

const LONGEST_QUOTED_LINE = 200;

function whyNoEvent(line: string): string {
  const text = line.trim();
  const shown = text.length > LONGEST_QUOTED_LINE ? `${text.slice(0, LONGEST_QUOTED_LINE)}...` : text;
  return `not an event (one line of JSON with "gaugeline":1): ${shown}`;
}

/** Stands still while a chunk is read, so that the time it takes to read a recording is not added to its tasks. */
function steppedClock(): Clock {
  let held: number | undefined;
  return {
    schedule: systemClock.schedule,
    now() {
      if (held === undefined) {
        held = systemClock.now();
        queueMicrotask(() => {
          held = undefined;
        });
      }
      return held;
    },
  };
}
