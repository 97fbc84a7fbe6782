import { type ReactElement, useInsertionEffect, useRef } from 'react';
import { eventLine, logEvent } from '../src/events/events.ts';
import type { LogRecord } from '../src/log/log-record.ts';
import { type AnyLogger, insideOf } from '../src/log/logger.ts';
import { drawLogLine } from '../src/plumbing/log-line.ts';
import { PaintHook } from './stage/paint-hook.tsx';
import { Rows } from './stage/rows.tsx';
import type { Surface } from './stage/surface.ts';
import { type Scene, useScene } from './stage/use-scene.ts';

export interface LogProps {
  /** What `createLogger()` returns. Its parent and its children are taken over with it. */
  logger: AnyLogger;
}

/** While it is mounted, the logger's lines are printed above the app, for good. It takes no room in the frame. */
export function Log({ logger }: LogProps): ReactElement {
  const scene = useScene();
  const { stage } = scene;
  const { book } = insideOf(logger);
  const kept = useRef<{ records: LogRecord[]; surface?: Surface }>({ records: [] }).current;
  const isString = stage.outlet.kind === 'string';

  // Insertion effects come before all others, so no effect of any component can log too early.
  useInsertionEffect(() => {
    const keep = (record: LogRecord): void => {
      kept.records.push(record);
      kept.surface?.markDirty();
      stage.layout.update();
    };
    return book.redirect(isString ? keep : (record) => scene.print(lineOf(record, scene)));
  }, [book, scene, stage, kept, isString]);

  if (isString) {
    const draw = (width: number, _height: number, surface: Surface): string[] => {
      kept.surface = surface;
      return kept.records.flatMap((record) => drawLogLine(record, width, scene.look).split('\n'));
    };
    return <Rows scene={scene} draw={draw} width="fill" hasWords isProgress={false} />;
  }
  return (
    <PaintHook
      onPaint={stage.printer.flush}
      onMount={(root) => {
        stage.layout.adopt(root);
        const leave = stage.enter();
        return () => {
          // What is waiting must not come after the lines that the logger now prints by itself.
          stage.printer.finish();
          leave();
        };
      }}
    />
  );
}

function lineOf(record: LogRecord, { outlet, look, clock }: Scene): string {
  const { mode, kind, stdout, isScreenReader } = outlet;
  if (mode === 'json') return eventLine(logEvent(record, record.time ?? clock.now()));
  // A file, a CI log or a screen reader is better served by whole lines.
  const wraps = mode !== 'plain' && !isScreenReader && (stdout.isTTY || kind === 'frames');
  return `${drawLogLine(record, (wraps && stdout.columns) || Infinity, look)}\n`;
}
