import { createLogger, type LoggerOptions } from 'gaugeline';
import { createClock, createTerminal, type TerminalOptions } from 'gaugeline/testing';

/** A logger on an emulated terminal and a test clock. */
export function loggerOnScreen<Custom extends string = never>(
  options: LoggerOptions<Custom> = {},
  terminalOptions: TerminalOptions = {},
) {
  const terminal = createTerminal({ columns: 200, ...terminalOptions });
  const clock = createClock();
  const log = createLogger({ stream: terminal.stream, clock, ...options });
  return { log, terminal, clock, text: () => terminal.text(), cells: () => terminal.text({ styled: true }) };
}
