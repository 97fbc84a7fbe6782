import { format, inspect } from 'node:util';
import { type HighlightProfile, highlight, isError } from '../style/highlight.ts';
import { describeValue, reasonOf } from '../text/errors.ts';

/** Deep enough for any real chain of causes; `util.format` alone stops at two, or with `%s` at none. */
const ERROR_DEPTH = 16;

/** Joins arguments as `console.log` does. With a profile, the values are highlighted in true colour. Never throws. */
export function formatMessage(args: readonly unknown[], profile?: HighlightProfile | true): string {
  if (!profile && args.length === 1 && typeof args[0] === 'string') return args[0];
  try {
    if (!profile) return formatAll(args);
    const used = typeof args[0] === 'string' ? 1 + placeholdersIn(args[0]) : 0;
    const rest = args.slice(used);
    // `%%` is read only if something follows the format, so an empty argument stands in for the rest.
    const text = rest.length > 0 ? formatAll([...args.slice(0, used), '']).slice(0, -1) : formatAll(args);
    const values = used > 0 ? [text, ...rest] : rest;
    return values.map((value) => highlight(value, profile === true ? undefined : profile, 3)).join(' ');
  } catch (error) {
    return `${args.map(describeValue).join(' ')} (could not be formatted: ${reasonOf(error)})`;
  }
}

/** The place in the program that called `callee`. */
export function callerOf(callee: (...args: never[]) => unknown): string | undefined {
  const holder: { stack?: string } = {};
  Error.captureStackTrace(holder, callee);
  const frame = /^ +at (?:async )?(?:.*? \((.+:\d+:\d+)\)|(.+:\d+:\d+))$/m.exec(holder.stack ?? '');
  const place = frame?.[1] ?? frame?.[2];
  return place?.startsWith('file://') ? decodeURIComponent(place.replace(/^file:\/\/(\/(?=\w:))?/, '')) : place;
}

function formatAll(args: readonly unknown[]): string {
  return format(...(args.some(isError) ? args.map((value) => (isError(value) ? wholeError(value) : value)) : args));
}

/** Prints as the error with its stack and causes under any placeholder, and is never read as a format. */
function wholeError(error: Error): object {
  const print = (): string => {
    const shown = inspect(error, { depth: ERROR_DEPTH });
    const frames = shown.indexOf('\n    at ');
    // A message that was changed after the stack was taken is not in it.
    const isStale = frames !== -1 && !(inspect.custom in error) && !shown.includes(error.message);
    return isStale ? Error.prototype.toString.call(error) + shown.slice(frames) : shown;
  };
  return { [inspect.custom]: print, toString: print, toJSON: print };
}

function placeholdersIn(text: string): number {
  return text.match(/%[%sdifjoOc]/g)?.filter((placeholder) => placeholder !== '%%').length ?? 0;
}
