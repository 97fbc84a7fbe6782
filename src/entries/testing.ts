export { createClock, type TestClock } from '../testing/clock.ts';
export { createTerminal, type TerminalOptions, type TestTerminal } from '../testing/terminal.ts';
