// Mistakes in the columns and templates that users supply.
import type { LogRecord } from '../log/log-record.ts';
import { invalidOption, reasonOf } from '../text/errors.ts';
import { columnItems } from './columns.ts';
import { drawGauge, NO_FIELDS } from './gauge.ts';
import type { Look } from './look.ts';
import type { RowOptions } from './tree.ts';

/** Throws for options that no tree could be drawn with. */
export function checkRowOptions({ columns, template, maxRows }: RowOptions & { maxRows?: number }, look: Look): void {
  if (columns !== undefined) columnItems(columns);
  // Without room, its functions are not called.
  if (template !== undefined) drawGauge({ ...NO_FIELDS, completed: 0 }, template, 0, look);
  if (maxRows !== undefined && !(maxRows >= 1)) throw invalidOption('maxRows', maxRows, '1 or more');
}

/**
 * Guards drawing that calls the user's columns or template. It may run inside the job's own `advance`, which must not
 * throw; so the default look is drawn instead, and `warn` is told why.
 */
export function drawSafely<Drawn>(own: () => Drawn, standard: () => Drawn, warn: (record: LogRecord) => void): Drawn {
  try {
    return own();
  } catch (error) {
    const message = `A column or template threw, so the default columns were shown: ${reasonOf(error)}`;
    warn({ level: 'warn', prefix: 'gaugeline', message });
    return standard();
  }
}
