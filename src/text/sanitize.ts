import { splitEscapes } from './escapes.ts';
import { Pen } from './pen.ts';

/** A label is cut here before it is measured: no window is this wide. */
export const MAX_LABEL_LENGTH = 4096;

// Controls, line and paragraph separators, bidi overrides and isolates, and surrogates, which may be unpaired.
const SUSPECT = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;
const INVISIBLE = /[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\u202a-\u202e\u2066-\u2069]/g;
const SPACING = /[\t-\r\x85\u2028\u2029]+/g;
const BREAK_INSIDE_LINE = /[\n-\r\x85\u2028\u2029]+/g;

/**
 * Makes untrusted text safe for one row: breaks and tabs become a space, and all that could move the cursor, talk to
 * the terminal or reorder the row goes. With `keepStyles`, colours and links stay and are closed at the end.
 */
export function sanitizeLabel(text: string, keepStyles: boolean): string {
  const label = text.length > MAX_LABEL_LENGTH ? text.slice(0, MAX_LABEL_LENGTH) : text;
  return SUSPECT.test(label) ? clean(label, SPACING, keepStyles ? new Pen() : undefined) : label;
}

/**
 * Makes untrusted text of any length safe as whole lines, tabs kept. Each line opens and closes its own styles.
 * Pass the same `pen` again to carry styles on into the next text.
 */
export function sanitizeLines(text: string, keepStyles: boolean, pen?: Pen): string[] {
  if (!pen && !SUSPECT.test(text)) return [text];
  const carried = keepStyles ? (pen ?? new Pen()) : undefined;
  return text.split(/\r?\n/).map((line) => clean(line, BREAK_INSIDE_LINE, carried));
}

/** As `sanitizeLines`, but as one text. */
export function sanitizeText(text: string, keepStyles: boolean): string {
  return sanitizeLines(text, keepStyles).join('\n');
}

function clean(text: string, spacing: RegExp, pen: Pen | undefined): string {
  const cleanRun = (run: string): string =>
    SUSPECT.test(run) ? run.toWellFormed().replace(INVISIBLE, '').replace(spacing, ' ') : run;
  if (!pen) return splitEscapes(text, cleanRun);
  return pen.open + splitEscapes(text, cleanRun, (sequence) => pen.apply(sequence)) + pen.close;
}
