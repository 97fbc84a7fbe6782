import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { createLogger } from 'gaugeline';
import { ThemeProvider } from 'gaugeline/ink';
import { createClock, createTerminal, renderInk } from 'gaugeline/testing';
import { render } from 'ink';
import { onTestFinished } from 'vitest';

export { Tracker } from 'gaugeline';

/** `renderInk`, unmounted when the test ends. */
export async function mount(element, options = {}) {
  const app = await renderInk(element, options);
  onTestFinished(() => app.unmount());
  return app;
}

/** Ink itself on a stream that keeps each write. In debug mode a write is a whole frame, in CI or not. */
export function mountRaw(element, { columns = 80, rows = 24, clock = createClock(), env = {}, isTTY = true } = {}) {
  const terminal = createTerminal({ columns, rows, env, colorLevel: 0 });
  const stdout = Object.assign(terminal.stream, { isTTY });
  const app = render(<ThemeProvider clock={clock}>{element}</ThemeProvider>, { stdout, debug: true });
  onTestFinished(() => app.unmount());
  return { app, clock, terminal, frames: terminal.writes };
}

/** A logger, and what it has printed by itself. */
export function loggerAside(options = {}) {
  const stream = new PassThrough();
  return { log: createLogger({ stream, colorLevel: 0, ...options }), printedAside: () => String(stream.read() ?? '') };
}

/** Text as the emulator shows it, with its styles. */
export function cellsOf(text, columns = 80) {
  const terminal = createTerminal({ columns, rows: 200 });
  terminal.stream.write(text);
  return terminal.screen({ styled: true });
}

export async function turns() {
  for (let turn = 0; turn < 3; turn++) await setImmediate();
}
