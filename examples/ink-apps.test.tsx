// Snapshot tests of the Ink examples, in ink-testing-library. A test clock keeps times and spinners still.
import { Tracker } from 'gaugeline';
import { ThemeProvider } from 'gaugeline/ink';
import { createClock } from 'gaugeline/testing';
import { render } from 'ink-testing-library';
import type { ReactElement } from 'react';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Dashboard } from './ink-dashboard.tsx';
import { Deploy, type Step } from './ink-deploy.tsx';
import { TestRunner } from './ink-test-runner.tsx';

const never = () => new Promise<never>(() => {});

function mount(element: ReactElement, clock = createClock()) {
  const app = render(<ThemeProvider clock={clock}>{element}</ThemeProvider>);
  onTestFinished(app.unmount);
  /** The frame, once it holds a text. */
  const frameWith = async (text: string) => {
    await vi.waitUntil(() => app.lastFrame()?.includes(text));
    return app.lastFrame();
  };
  return { ...app, clock, frameWith };
}

test('the test runner', async () => {
  const pass = async () => {};
  const suites = [
    { file: 'parser.test.ts', tests: [pass, pass] },
    { file: 'router.test.ts', tests: [pass, pass, () => Promise.reject(new Error('expected 404 to be 200'))] },
    { file: 'server.test.ts', tests: [pass, never] },
  ];
  const { frameWith, clock } = mount(<TestRunner suites={suites} />);
  await frameWith('404');
  clock.advance(80);
  expect(await frameWith('404')).toMatchInlineSnapshot(`
    "✔ parser.test.ts  2 tests
    ✖ router.test.ts  expected 404 to be 200

    ⠙ Tests               ━━━━━━━━━━━×××××××────  72%
    ├ ⠙ server.test.ts    ━━━━━━━━━━━───────────  50%  1/2 tests
    └ … 1 failed, 1 done"
  `);
});

test('the deploy', async () => {
  const upload = vi.fn<Step['run']>().mockRejectedValueOnce(new Error('connection reset'));
  upload.mockImplementation((report) => {
    report(10, 40);
    return never();
  });
  const steps = [
    { name: 'Build', run: async () => '1.2 MB' },
    { name: 'Upload', run: upload },
    { name: 'Switch traffic', run: never },
  ];
  const { frameWith, stdin } = mount(<Deploy steps={steps} />);
  expect(await frameWith('Press R')).toMatchInlineSnapshot(`
    "✔ Build           1.2 MB
    ✖ Upload          connection reset
    ○ Switch traffic
    Press R to retry, or any other key to give up."
  `);

  await vi.waitUntil(() => stdin.listenerCount('readable') > 0);
  stdin.write('r');
  expect(await frameWith('25%')).toMatchInlineSnapshot(`
    "✔ Build           1.2 MB
    ⠋ Upload          ━━━━━╸────────────────  25%  10/40  trying again
    ○ Switch traffic"
  `);
});

test('the dashboard', () => {
  const clock = createClock();
  const jobs = new Tracker('Encoding', { clock });
  jobs.add('intro.mp4').succeed('12 MB');
  jobs.add('keynote.mp4', { total: 80 }).advance(20);
  jobs.add('panel.mp4');
  expect(mount(<Dashboard jobs={jobs} diskUsed={86} />, clock).lastFrame()).toMatchInlineSnapshot(`
    "╭────────────────────────╮╭────────────────────────────────────────────────────────────────────────╮
    │ Nightly video encoding ││ ✔ intro.mp4       12 MB                                                │
    │ Jobs ━━━━━───────  41% ││ ⠋ keynote.mp4     ━━━━╸─────────────  25%  20/80                       │
    │ Disk ━━━━━━━━━━──  86% ││ ○ panel.mp4                                                            │
    │ ⠋ running              ││                                                                        │
    ╰────────────────────────╯╰────────────────────────────────────────────────────────────────────────╯"
  `);
});
