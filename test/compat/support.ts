import { createRequire } from 'node:module';
import { Writable } from 'node:stream';
import { createTerminal } from 'gaugeline/testing';

/** Loads an original package, as an oracle. */
export const original = createRequire(import.meta.url);

/** A fresh copy of an original whose module is one shared object. */
export function freshOriginal(name: string) {
  delete original.cache[original.resolve(name)];
  return original(name);
}

/** The styled cells that some output leaves on a screen. */
export function cellsOf(output: string, columns = 130): string {
  const terminal = createTerminal({ columns, rows: 4 });
  terminal.stream.write(output);
  return terminal.text({ styled: true });
}

/** A stream that is no terminal, and what was written to it. */
export function createSink(env: Record<string, string> = {}) {
  const writes: string[] = [];
  const stream = new Writable({
    write(chunk, _encoding, done) {
      writes.push(String(chunk));
      done();
    },
  });
  return { stream: Object.assign(stream, { [Symbol.for('gaugeline.environment')]: env }), writes };
}
