import { type InspectOptions, inspect } from 'node:util';
import type { LogLevel } from './log-record.ts';

type Method = (...args: unknown[]) => void;

/** The console's other methods, such as `table` and `trace`, print through these. */
const CONSOLE_LEVELS = {
  log: 'info',
  info: 'info',
  dir: 'info',
  dirxml: 'info',
  debug: 'verbose',
  warn: 'warn',
  error: 'error',
} as const;

/** Sends the global console's printing methods to `write`, until the returned function is called. */
export function captureConsole(write: (level: LogLevel, args: unknown[], callee: Method) => void): () => void {
  let isCapturing = true;
  // A stream or listener that itself calls the console gets the real one.
  let isWriting = false;

  const restorers = (Object.keys(CONSOLE_LEVELS) as (keyof typeof CONSOLE_LEVELS)[]).map((name) => {
    const original: Method = console[name] as Method;
    const captured: Method = (...args) => {
      if (!isCapturing || isWriting) return original.apply(console, args);
      isWriting = true;
      try {
        write(CONSOLE_LEVELS[name], name === 'dir' ? [dirText(args)] : args, captured);
      } finally {
        isWriting = false;
      }
    };
    console[name] = captured;
    return () => {
      // If somebody has patched over us, theirs stays and ours only passes calls along.
      if (console[name] === captured) console[name] = original;
    };
  });

  return () => {
    isCapturing = false;
    for (const restore of restorers) restore();
  };
}

function dirText([value, options]: unknown[]): string {
  return inspect(value, { customInspect: false, ...(options as InspectOptions | undefined) });
}
