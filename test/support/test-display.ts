import { Writable } from 'node:stream';
import { createDisplay, createLogger, type DisplayOptions } from 'gaugeline';
import { createClock, createTerminal, type TerminalOptions } from 'gaugeline/testing';
import { onTestFinished } from 'vitest';

/** A display and a logger on the emulator. `frame()` lets one frame pass and gives all that the terminal holds. */
export function testDisplay(terminalOptions: TerminalOptions = {}, options: DisplayOptions = {}) {
  const terminal = createTerminal({ columns: 60, rows: 10, ...terminalOptions });
  const clock = createClock();
  const { stream } = terminal;
  const display = createDisplay({ stream, clock, ...options });
  onTestFinished(display.stop);
  const frame = () => {
    clock.advance(80);
    return terminal.text().split('\n');
  };
  return { terminal, stream, clock, display, log: createLogger({ stream, clock }), frame };
}

/** A stream that is no terminal, and the lines written to it. */
export function pipe() {
  let text = '';
  const stream = new Writable({
    write(chunk, _encoding, done) {
      text += chunk;
      done();
    },
  });
  return { stream, lines: () => text.split('\n').slice(0, -1) };
}
