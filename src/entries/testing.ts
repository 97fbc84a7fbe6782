export { createClock, type TestClock } from '../testing/clock.ts';
export { type InkTestApp, type RenderInkOptions, renderInk } from '../testing/render-ink.ts';
export { createTerminal, type TerminalOptions, type TestTerminal } from '../testing/terminal.ts';
