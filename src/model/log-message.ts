import { format, inspect, types } from 'node:util';
import { type HighlightProfile, highlight } from '../style/highlight.ts';
import { describeValue, reasonOf } from '../text/errors.ts';

/** Deep enough for any real chain of causes; `util.format` alone stops at two, or with `%s` at none. */
const ERROR_DEPTH = 16;

/** Joins arguments as `console.log` does. With a profile, the values are highlighted. Never throws. */
export function formatMessage(args: readonly unknown[], profile?: HighlightProfile | true): string {
  if (!profile && args.length === 1 && typeof args[0] === 'string') return args[0];
  try {
    const values = args.map((value) => (isError(value) ? wholeError(value) : value));
    if (!profile) return format(...values);
    // At the highest level, with the terminal's named colours by default; they are dropped where it has none.
    const paint = (value: unknown): string => highlight(value, profile === true ? undefined : profile, 3);
    const used = typeof args[0] === 'string' ? 1 + placeholdersIn(args[0]) : 0;
    const rest = args.slice(used).map((value, index) => (isError(value) ? format(values[used + index]) : paint(value)));
    return [...(used > 0 ? [paint(format(...values.slice(0, used)))] : []), ...rest].join(' ');
  } catch (error) {
    return `${args.map(describeValue).join(' ')} (could not be formatted: ${reasonOf(error)})`;
  }
}

/** The place in the program that called `callee`. */
export function callerOf(callee: (...args: never[]) => unknown): string | undefined {
  const holder: { stack?: string } = {};
  Error.captureStackTrace(holder, callee);
  const place = /^\s*at (?:async )?(?:.*? \()?(.+:\d+:\d+)\)?$/m.exec(holder.stack ?? '')?.[1];
  return place?.startsWith('file://') ? decodeURIComponent(place.replace(/^file:\/\/(\/(?=\w:))?/, '')) : place;
}

function isError(value: unknown): value is Error {
  return typeof value === 'object' && (value instanceof Error || types.isNativeError(value));
}

/** Prints as the error with its stack and causes under any placeholder, and is never read as a format. */
function wholeError(error: Error): object {
  const print = (): string => inspect(error, { depth: ERROR_DEPTH });
  return { [inspect.custom]: print, toString: print, toJSON: print };
}

function placeholdersIn(text: string): number {
  return text.match(/%[%sdifjoOc]/g)?.filter((placeholder) => placeholder !== '%%').length ?? 0;
}
