import { Children, type ReactElement, type ReactNode, useState } from 'react';
import { checkLineOptions, type LineOptions, timestampOf } from '../src/log/log-options.ts';
import type { LogRecord } from '../src/log/log-record.ts';
import { drawLogLine } from '../src/plumbing/log-line.ts';
import { textWidth } from '../src/text/width.ts';
import { toText } from '../src/tracker/inputs.ts';
import { useSetup } from './app/use-setup.ts';
import { messageOf } from './props/message.ts';
import type { Place } from './rows/drawing.ts';
import { Rows } from './rows/rows.tsx';

/** The fields of a log record, so `<LogLine {...record} />` shows one as its logger would. */
export interface LogLineProps extends Partial<Omit<LogRecord, 'timestamp'>> {
  /** The message: text, or what `<Text>` takes. */
  children?: ReactNode;
  /** As the logger's option, for `time` or else the time of mounting; or the text to show. */
  timestamp?: LineOptions['timestamp'] | (string & {});
}

/** One log line that is part of the frame, wrapped under a hanging indent. Its level is `info` unless given. */
export function LogLine({ children, level = 'info', timestamp, ...fields }: LogLineProps): ReactElement | null {
  const setup = useSetup();
  const { look, output, clock } = setup;
  const [mountedAt] = useState(() => clock.now());
  if (fields.hidden) return null;
  const { elements, read } = messageOf(Children.toArray(children).length > 0 ? children : toText(fields.message));
  const record = { ...fields, level, timestamp: timestampText(timestamp, fields.time ?? mountedAt) };
  // Throws for an unknown style here, where React can report it.
  drawLogLine({ ...record, message: '' }, Infinity, look);

  const draw = (width: number, _height: number, place: Place): string[] =>
    drawLogLine({ ...record, message: read(place) }, output.isScreenReader ? Infinity : width, look).split('\n');
  const ownWidth = (place: Place): number => Math.max(...draw(Infinity, Infinity, place).map(textWidth));
  return (
    <Rows setup={setup} draw={draw} width="fill" ownWidth={ownWidth} hasWords isProgress={false}>
      {elements}
    </Rows>
  );
}

function timestampText(given: LogLineProps['timestamp'], time: number): string | undefined {
  if (!given) return undefined;
  if (typeof given === 'string' && given !== 'iso') return given;
  const timestamp = given as NonNullable<LineOptions['timestamp']>;
  checkLineOptions({ timestamp });
  return timestampOf(time, timestamp);
}
