import { createTerminal, renderInk } from 'gaugeline/testing';
import { expect, test } from 'vitest';
import { runInPty } from '../support/pty.ts';
import { APPS } from './apps.mjs';

const SIZE = { columns: 30, rows: 4 };
const look = (terminal) => ({ screen: terminal.screen(), text: terminal.text(), cursor: terminal.cursor.visible });

test('renderInk shows what Ink shows in a pseudo-terminal, at each step and after the exit', async () => {
  const run = runInPty(process.execPath, ['test/testing/real-ink.mjs'], SIZE);
  expect((await run.exit).exitCode).toBe(0);
  const outputs = run.terminal.writes.join('').split('\x1b]999;\x07');

  for (const [name, view] of Object.entries(APPS)) {
    const [real, terminal] = [createTerminal(SIZE), createTerminal(SIZE)];
    terminal.stream.write('before\n');
    const app = await renderInk(view(0), { terminal, alternateScreen: name.startsWith('alternate') });
    for (const step of [0, 1, 2, 'exit']) {
      if (step !== 0) await (step === 'exit' ? app.unmount() : app.rerender(view(step)));
      real.stream.write(outputs.shift());
      expect.soft(look(terminal), `${name}: ${step}`).toEqual(look(real));
    }
  }
});

test('the picture of an app as tall as the window has its top row', async () => {
  const app = await renderInk(APPS['as tall as the window'](0), SIZE);
  expect(app.screen()).toBe('HEADER\n\n\nFOOTER 0');
  expect(app.terminal.toSvg().replace(/<[^>]*>|\n/g, '')).toBe('HEADERFOOTER0');
  await app.unmount();
});
