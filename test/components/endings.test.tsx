import { spawnSync } from 'node:child_process';
import { Log, Spinner, TaskBrowser, TrackerGroup, useTask } from 'gaugeline/ink';
import { createClock } from 'gaugeline/testing';
import { Text, useInput } from 'ink';
import { StrictMode } from 'react';
import { describe, expect, test } from 'vitest';
import { CLEAN_ENV, nodeArgs, ROOT, runInPty } from '../support/pty.ts';
import { loggerAside, mount, mountRaw, Tracker, turns } from './support.tsx';

const never = () => new Promise(() => {});

function Job({ work, onInput = () => {}, exitWhenDone = true }) {
  const { tracker, state } = useTask('Job', work, { exitWhenDone });
  useInput(onInput);
  return [<TrackerGroup key="rows" tracker={tracker} />, <Text key="state">{state}</Text>];
}

describe('exitWhenDone', () => {
  test.each([
    ['returns', () => 1, '✔ Job\nsucceeded', undefined],
    ['throws', () => Promise.reject(new RangeError('boom')), '✖ Job  boom\nfailed', 'RangeError: boom'],
    ['throws text', () => Promise.reject('boom'), '✖ Job  boom\nfailed', 'Error: boom'],
    ['throws nothing', () => Promise.reject(), '✖ Job  failed\nfailed', 'Error: Job failed'],
    ['fails its tracker', (job) => job.fail('boom'), '✖ Job  boom\nfailed', 'Error: boom'],
    ['is cancelled', (job) => job.cancel(), '⊘ Job  cancelled\ncancelled', undefined],
  ])('work that %s', async (_name, work, screen, error) => {
    const app = await mount(
      <StrictMode>
        <Job work={work} />
      </StrictMode>,
    );
    expect(await app.waitUntilExit().catch(String)).toBe(error);
    expect([app.screen(), process.exitCode]).toEqual([screen, undefined]);
  });

  test('waits for work that goes on after its tracker has ended', async () => {
    let reject = (_error) => {};
    const work = (job) => {
      job.succeed();
      return new Promise((_resolve, fail) => (reject = fail));
    };
    const app = await mount(<Job work={work} />);
    reject(new Error('late'));
    await expect(app.waitUntilExit()).rejects.toThrow('late');
    expect(app.screen()).toBe('✖ Job  late\nfailed');
  });
});

describe('what is left says why, once', () => {
  const byName = ({ task }) => <Text>[{task.name}]</Text>;
  const views = {
    'a list': (tracker) => <TrackerGroup tracker={tracker} />,
    'a list without ended rows': (tracker) => <TrackerGroup tracker={tracker} showEnded={false} />,
    'rows of your own': (tracker) => <TrackerGroup tracker={tracker} renderRow={byName} />,
    'those without a root': (tracker) => <TrackerGroup tracker={tracker} renderRow={byName} showRoot={false} />,
    'a browser of them': (tracker) => <TaskBrowser tracker={tracker} renderRow={byName} />,
    'a spinner': () => <Spinner label="Working" />,
    'no component': () => <Text>Working</Text>,
  };
  const places = [
    {},
    { alternateScreen: true },
    { env: { GAUGELINE_MODE: 'plain' } },
    { env: { GAUGELINE_MODE: 'off' } },
  ];
  const fail = () => Promise.reject(new Error('HTTP 403'));
  const View = ({ view, work }) => view(useTask('Job', work, { exitWhenDone: true }).tracker);

  test.each(Object.entries(views))('with %s', async (_name, view) => {
    for (const work of [fail, (job) => job.run('Upload', fail), (job) => job.run('Upload', fail).catch(() => {})]) {
      for (const place of places) {
        const app = await mount(<View view={view} work={work} />, place);
        await app.waitUntilExit().catch(() => {});
        const text = app.terminal.text();
        expect(text.match(/HTTP 403/g), `${work} ${JSON.stringify(place)}\n${text}`).toHaveLength(1);
      }
    }
  });

  test.each(Object.entries(views))('a success with %s leaves the normal screen empty', async (_name, view) => {
    const app = await mount(<View view={view} work={(job) => job.run('Upload', () => {})} />, {
      alternateScreen: true,
    });
    await app.waitUntilExit();
    expect(app.terminal.text()).toBe('');
  });
});

describe('Ctrl+C under useInput', () => {
  test('is in the last frame, however many tasks there are', async () => {
    const jobs = Array.from({ length: 11 }, (_, key) => key).map((key) => <Job key={key} work={never} />);
    const app = await mount(jobs);
    await app.press('ctrl+c');
    expect(app.screen().match(/^. Job.*/gm)).toEqual(Array(11).fill('⊘ Job  cancelled'));
  });

  test('is in rows of your own', async () => {
    const Rows = () => {
      const { tracker } = useTask('Job', (job) => job.run('Step', never));
      useInput(() => {});
      return <TrackerGroup tracker={tracker} renderRow={({ cells }) => `${cells.glyph} ${cells.name}`} />;
    };
    const app = await mount(<Rows />);
    await app.press('ctrl+c');
    expect(app.screen()).toBe('⊘ Job\n⊘ Step');
  });

  test('cancels nothing in an app that handles it', async () => {
    const keys = [];
    const app = await mount(<Job work={never} onInput={(key) => keys.push(key)} />, { exitOnCtrlC: false });
    await app.press('ctrl+c');
    expect([app.screen(), keys]).toEqual(['⠋ Job\nrunning', ['c']]);
  });
});

describe('the alternate screen', () => {
  const leave = async (app) => {
    await app.unmount();
    return app.terminal.text().split('\n');
  };

  test('gives the normal one its lines, and the failures that did not fit', async () => {
    const { log } = loggerAside();
    const root = new Tracker('Job', { clock: createClock() });
    const element = [<Log key="log" logger={log} />, <TrackerGroup key="rows" tracker={root} maxRows={1} />];
    const app = await mount(element, { alternateScreen: true });
    log.info('first');
    root.add('Step').fail('broken');
    root.fail();
    await app.rerender(<Text>bye</Text>);
    const [first, ...rest] = await leave(app);
    expect([first, rest.join('\n').match(/Step +broken|bye/g)?.length]).toEqual(['info first', 1]);
  });

  test('counts the lines that it leaves out', async () => {
    const { log } = loggerAside();
    const app = await mount(<Log logger={log} />, { alternateScreen: true, columns: 1000 });
    for (let index = 0; index < 1200; index++) log.info(index, 'x'.repeat(900));
    const [note, ...lines] = await leave(app);
    const dropped = 1200 - lines.length;
    expect([note, lines.length > 500]).toEqual([`(${dropped} earlier lines left out)`, true]);
    expect(lines.map((line) => Number(line.split(' ')[1]))).toEqual(lines.map((_, index) => dropped + index));
  });

  test('of somebody else repeats no line of the normal one', async () => {
    const { log } = loggerAside();
    const { terminal } = mountRaw(<Log logger={log} />);
    log.info('once');
    terminal.stream.write('\x1b[?1049h');
    terminal.stream.write('\x1b[?1049l');
    await turns();
    expect(terminal.text()).toBe('info once');
  });
});

describe('a real process', () => {
  const program = (work, ending = '') => `
    import { TrackerGroup, useTask } from 'gaugeline/ink';
    import { render, useInput } from 'ink';
    import { createElement as h } from 'react';
    function App() {
      const { tracker } = useTask('Job', async (job) => { ${work} }, { exitWhenDone: true });
      useInput(() => {}, { isActive: process.stdin.isTTY === true });
      return h(TrackerGroup, { tracker });
    }
    const app = render(h(App));
    ${ending}
  `;
  const run = (source, env = {}) =>
    spawnSync(process.execPath, nodeArgs(source), { cwd: ROOT, env: { ...CLEAN_ENV, ...env }, encoding: 'utf8' });

  test.each(['', 'await app.waitUntilExit();'])('fails in CI: %s', (ending) => {
    const { status, stdout, stderr } = run(program("throw new Error('boom');", ending), { CI: 'true' });
    expect([status, stdout]).toEqual([1, '✖ Job  boom\n']);
    expect(stderr).toContain('Job: failed, boom\n');
  });

  test('leaves a pipe to its data', () => {
    const { status, stdout, stderr } = run(
      program("job.add('Step').succeed();", 'await app.waitUntilExit(); console.log([1]);'),
    );
    expect([status, stdout]).toEqual([0, '[ 1 ]\n']);
    expect(stderr).toContain('Job > Step: done\n');
  });

  test('has status 130 after Ctrl+C', async () => {
    const { pty, terminal, until, exit } = runInPty(
      process.execPath,
      nodeArgs(program('await new Promise(() => {});')),
    );
    await until(/[⠀-⣿] Job +\ds/);
    pty.write('\x03');
    expect((await exit).exitCode).toBe(130);
    expect(terminal.text()).toMatch(/^⊘ Job +cancelled$/);
  });
});
