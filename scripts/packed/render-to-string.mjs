// Ink has `renderToString` from 6.8 on. Before that, the last frame of an app in debug mode stands in for it.
import { createTerminal } from 'gaugeline/testing';
import * as ink from 'ink';

export const { renderToString = lastFrameOf } = ink;

function lastFrameOf(element, { columns }) {
  const { stream, writes } = createTerminal({ columns, rows: 100, colorLevel: 0 });
  const app = ink.render(element, { stdout: stream, debug: true, patchConsole: false });
  const frame = writes.findLast((text) => !text.startsWith('\x1b'));
  app.unmount();
  app.cleanup();
  return frame;
}
