import { type ReactElement, useInsertionEffect, useRef } from 'react';
import { eventLine, logEvent } from '../src/events/events.ts';
import type { LogRecord } from '../src/log/log-record.ts';
import { type AnyLogger, insideOf } from '../src/log/logger.ts';
import { drawLogLine } from '../src/plumbing/log-line.ts';
import { PaintHook } from './app/paint-hook.tsx';
import { type Setup, useSetup } from './app/use-setup.ts';
import type { Place } from './rows/drawing.ts';
import { Rows } from './rows/rows.tsx';

export interface LogProps {
  /** What `createLogger()` returns. Its parent and its children are taken over with it. */
  logger: AnyLogger;
}

/** While it is mounted, the logger's lines are printed above the app, for good. It takes no room in the frame. */
export function Log({ logger }: LogProps): ReactElement {
  const setup = useSetup();
  const { app } = setup;
  const { shared } = insideOf(logger);
  const kept = useRef<{ records: LogRecord[]; place?: Place }>({ records: [] }).current;
  const isString = app.output.kind === 'string';

  // Insertion effects come before all others, so no effect of any component can log too early.
  useInsertionEffect(() => {
    const keep = (record: LogRecord): void => {
      kept.records.push(record);
      kept.place?.markDirty();
      app.tree.update();
    };
    return shared.redirect(isString ? keep : (record) => setup.print(lineOf(record, setup)));
  }, [shared, setup, app, kept, isString]);

  // What is waiting must not come after the lines that the logger then prints by itself.
  useInsertionEffect(() => app.printer.finish, [app]);

  if (isString) {
    const draw = (width: number, _height: number, place: Place): string[] => {
      kept.place = place;
      return kept.records.flatMap((record) => drawLogLine(record, width, setup.look).split('\n'));
    };
    return <Rows setup={setup} draw={draw} width="fill" hasWords isProgress={false} />;
  }
  return <PaintHook app={app} onPaint={app.printer.flush} />;
}

function lineOf(record: LogRecord, { output, look, clock }: Setup): string {
  const { mode, kind, stdout, isScreenReader } = output;
  if (mode === 'json') return eventLine(logEvent(record, record.time ?? clock.now()));
  // A file, a CI log or a screen reader is better served by whole lines.
  const wraps = mode !== 'plain' && !isScreenReader && (stdout.isTTY || kind === 'frames');
  const line = `${drawLogLine(record, (wraps && stdout.columns) || Infinity, look)}\n`;
  return record.verbatim ? line : output.guard(line);
}
