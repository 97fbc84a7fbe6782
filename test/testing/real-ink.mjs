// Shows each app with Ink itself. After each step it writes a mark, at which the test reads the screen.
import { setTimeout } from 'node:timers/promises';
import * as ink from 'ink';
import { APPS } from './apps.mjs';

const write = (text) => process.stdout.write(text);
// Frames are throttled for 34 ms at most. These timers are due later, so they fire later on any machine.
const mark = async () => {
  for (const delay of [1, 36, 1]) await setTimeout(delay);
  write('\x1b]999;\x07');
};

for (const [name, view] of Object.entries(APPS)) {
  const alternateScreen = name.startsWith('alternate');
  const switchesByHand = alternateScreen && !('useWindowSize' in ink);
  write(`before\n${switchesByHand ? '\x1b[?1049h' : ''}`);
  const app = ink.render(null, { alternateScreen });
  for (const step of [0, 1, 2]) {
    app.rerender(view(step));
    await mark();
  }
  app.unmount();
  if (switchesByHand) write('\x1b[?1049l');
  await mark();
}
