// `gaugeline pipe`
import { basename } from 'node:path';
import { createDisplay } from '../display/display.ts';
import { hearWaitingSignals } from '../process/waiting-signals.ts';
import { Tracker } from '../tracker/tracker.ts';
import { type Arguments, parseSize } from './arguments.ts';
import { copierOf } from './copy.ts';
import { inputOf } from './input.ts';
import { BYTES, LINES, totalBytes, totalLines } from './measure.ts';
import { complain, reportWriteFault, systemReason } from './output.ts';
import { showBar, showPercentages } from './pipe-progress.ts';

export async function pipe({ flags, operands }: Arguments): Promise<number> {
  const inputs = (operands.length > 0 ? operands : ['-']).map(inputOf);
  const expected = flags.total === undefined ? undefined : parseSize('--total', flags.total);
  // As in pv, 0 is no limit.
  const rateLimit = parseSize('--rate-limit', flags['rate-limit'] ?? '0').size || Infinity;
  const display = createDisplay({ theme: flags.theme });
  const fileBytes = totalBytes(inputs);
  const tracker = new Tracker(flags.name ?? nameOf(operands), {
    total: expected ? Math.round(expected.size) : flags.lines ? undefined : fileBytes,
    unit: flags.lines ? 'lines' : expected?.isBinary ? 'bytes-iec' : 'bytes',
  });
  tracker.advance(0);
  const beforeEnd = flags.quiet ? undefined : flags.numeric ? showPercentages(tracker) : showBar(tracker, display);

  const countsAhead = flags.lines && !expected && !flags.quiet && fileBytes !== undefined;
  const counting = new AbortController();
  if (countsAhead) void totalLines(inputs, counting.signal).then((total) => tracker.update({ total }));

  const nameLines = (shown: number): void => {
    // A program that reads the events is better served by one unit.
    if (flags.lines && display.mode !== 'json') tracker.update({ unit: shown === 1 ? 'line' : 'lines' });
  };
  const onTaken = (amount: number): void => {
    tracker.advance(amount);
    nameLines(tracker.total ?? tracker.value);
  };
  const copy = copierOf(flags.lines ? LINES : BYTES, rateLimit, onTaken);
  let unread = 0;
  let writeError: Error | undefined;
  for (const input of inputs) {
    try {
      writeError = await copy(input);
      if (writeError) break;
    } catch (error) {
      unread++;
      complain(`${input.label}: ${systemReason(error)}`);
    }
  }

  // The input also ends when Ctrl+C kills its writer, and that is no success.
  await hearWaitingSignals();
  counting.abort();
  nameLines(tracker.value);
  const readFault = unread > 0 ? `${unread} of ${inputs.length} could not be read` : undefined;
  const fault = writeError ? reportWriteFault(writeError) : readFault;
  const leavesSummary = fault ? tracker.value > 0 : !writeError;
  beforeEnd?.(leavesSummary);
  if (!leavesSummary) tracker.remove();
  else if (fault) tracker.fail(fault);
  else {
    // The copy may have overtaken the count.
    if (countsAhead) tracker.update({ total: tracker.value || undefined });
    tracker.succeed();
  }
  return fault || readFault ? 1 : 0;
}

function nameOf(operands: string[]): string {
  const [first = '-'] = operands;
  if (operands.length > 1) return `${operands.length} files`;
  return first === '-' ? 'pipe' : basename(first);
}
