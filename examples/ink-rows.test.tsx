// Snapshot tests of the Ink examples that take keys, on an emulated terminal.
import { renderInk } from 'gaugeline/testing';
import { expect, onTestFinished, test } from 'vitest';
import { Agent, type ToolCall } from './ink-agent.tsx';
import { BuildBrowser, type Package } from './ink-build-browser.tsx';

const never = () => new Promise<never>(() => {});

test('the build browser', async () => {
  const compileOf =
    (name: string): Package['compile'] =>
    async (file, log) => {
      log(`compiled ${name}-${file}.ts`);
      if (name === 'store' && file === 2) throw new Error('1 type error');
      if (name !== 'core' && file === 3) await never();
    };
  const names = ['core', 'store', 'router', 'forms', 'charts', 'icons', 'docs'];
  const packages = names.map((name) => ({ name, files: 4, compile: compileOf(name) }));
  const app = await renderInk(<BuildBrowser packages={packages} />, { columns: 60, rows: 10 });
  onTestFinished(() => app.unmount());
  await app.press('down');
  expect(`\n${app.screen()}`).toMatchInlineSnapshot(`
    "
     Build ━━━━━━━━━━━━━━━━━━━━×××××××────────────────────  46%
    ╭──────────────────────────────────────────────────────────╮
    │  ✔ core    4 files                                       │
    │› ✖ store   1 type error                                  │
    │  ⠋ router  ━━━━━━━━╸────────  50%  2/4 files             │
    │  ⠋ forms   ━━━━━━━━╸────────  50%  2/4 files             │
    │  … more below                                            │
    ╰──────────────────────────────────────────────────────────╯
     ↑↓ move · Enter output · q quit"
  `);
  await app.press('enter');
  expect(`\n${app.screen()}`).toMatchInlineSnapshot(`
    "
     Build ━━━━━━━━━━━━━━━━━━━━×××××××────────────────────  46%
    ╭──────────────────────────────────────────────────────────╮
    │✖ store   failed at 25%                                   │
    │1 type error                                              │
    │compiled store-1.ts                                       │
    │compiled store-2.ts                                       │
    │Lines 1-2 of 2. Escape goes back.                         │
    ╰──────────────────────────────────────────────────────────╯
     ↑↓ move · Enter output · q quit"
  `);
});

test('the agent', async () => {
  const halfway: ToolCall['run'] = (report) => {
    report(1, 2);
    return never();
  };
  const plan = (prompt: string): ToolCall[] =>
    prompt === 'look'
      ? [{ tool: 'Read', target: 'login.ts', run: () => Promise.reject(new Error('no such file')) }]
      : [
          { tool: 'Edit', target: 'auth.ts', run: async () => '2 lines added' },
          { tool: 'Shell', target: 'npm test', run: halfway },
        ];
  const app = await renderInk(<Agent plan={plan} />, { columns: 50 });
  onTestFinished(() => app.unmount());
  for (const prompt of ['look', 'fix it']) {
    await app.type(prompt);
    await app.press('enter');
  }
  await app.type('and then');
  expect(`\n${app.screen()}`).toMatchInlineSnapshot(`
    "
    > look
    ✖ Read login.ts
      no such file

    > fix it
    ✔ Edit auth.ts
      2 lines added
    ⠋ Shell npm test  ━━━━━━━━━━━───────────  50%

    ⠋ Working, 1 of 2 calls done
    ╭────────────────────────────────────────────────╮
    │ > and then                                     │
    ╰────────────────────────────────────────────────╯"
  `);
});
