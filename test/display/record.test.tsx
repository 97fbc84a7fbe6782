import { spawn } from 'node:child_process';
import { createServer } from 'node:net';
import { PassThrough } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { Tracker } from 'gaugeline';
import { TrackerGroup } from 'gaugeline/ink';
import { receive, send } from 'gaugeline/relay';
import { describe, expect, test } from 'vitest';
import { mount } from '../components/support.tsx';
import { testDisplay } from '../support/test-display.ts';

const ON_GITHUB = { env: { CI: 'true', GITHUB_ACTIONS: 'true' } };
const MODES = ['live', 'plain'] as const;

function wide(mode: 'live' | 'plain' = 'live', terminalOptions = {}) {
  const made = testDisplay({ columns: 80, rows: 24, ...terminalOptions }, { mode, colorLevel: 0 });
  return { ...made, left: () => made.terminal.text({ unwrap: true }).split('\n') };
}
const numbered = (count: number, word = 'line') => Array.from({ length: count }, (_, index) => `${word} ${index}`);
const raise = (error: unknown) => {
  throw error;
};

describe('a reason', () => {
  const reasonOf = (thrown: unknown) => {
    const tracker = new Tracker();
    tracker.fail(thrown);
    return tracker.snapshot().message;
  };
  const circle = new Error('outer');
  circle.cause = new Error('inner', { cause: circle });

  test.each([
    [new Error('save failed', { cause: new Error('disk full') }), 'save failed: disk full'],
    [new Error('save failed: disk full', { cause: new Error('disk full') }), 'save failed: disk full'],
    [new Error('part 4031 failed', { cause: 403 }), 'part 4031 failed: 403'],
    [circle, 'outer: inner'],
    [new AggregateError([new Error('a'), 'b', new Error('a')]), 'a; b'],
    [new AggregateError(numbered(9, 'e'), 'none worked'), 'none worked: e 0; e 1; e 2; and 6 more'],
    [Object.assign(new Error(), { code: 'EPIPE' }), 'EPIPE'],
    [{ status: 404, body: { error: 'gone' }, token: 'hush' }, 'status=404 body={error=gone} token=***'],
    [{ message: 'Bad request', status: 400 }, 'Bad request (status=400)'],
    [Object.assign(Object.create(null), { code: 7 }), 'code=7'],
    [new Error('no way to https://ann:hush@example.com'), 'no way to https://ann:***@example.com'],
    [new Proxy({}, { get: () => raise(new Error()) }), '[object]'],
  ])('case %#', (thrown, reason) => expect(reasonOf(thrown)).toBe(reason));

  test('names the port that fetch could not reach', async () => {
    const server = createServer();
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const { port } = server.address() as { port: number };
    await new Promise((resolve) => server.close(resolve));
    const { display, left } = wide();
    await expect(display.progress('Deploy').run(() => fetch(`http://127.0.0.1:${port}`))).rejects.toThrow();
    expect(left()).toEqual([`✖ Deploy  fetch failed: connect ECONNREFUSED 127.0.0.1:${port}`]);
  });

  test.each([
    ['live', ['✖ Deploy      failed', '└ ✖ Build     no bundle', '  └ ✖ tsc     boom']],
    ['plain', ['Deploy > Build > tsc: failed, boom', 'Deploy > Build: failed, no bundle', 'Deploy: failed']],
  ] as const)('stands once, where it arose, in %s mode', (mode, lines) => {
    const { display, left } = wide(mode);
    const build = (step: Tracker) => {
      try {
        step.run('tsc', () => raise(new Error('boom')));
      } catch (cause) {
        throw new Error('no bundle', { cause });
      }
    };
    expect(() => display.progress('Deploy').run((deploy) => deploy.run('Build', build))).toThrow();
    expect(left().map((line) => line.replace(/ +/g, ' '))).toEqual(lines.map((line) => line.replace(/ +/g, ' ')));
  });
});

describe('many failures', () => {
  const crawl = (display, reason: (index: number) => string, count = 5000) =>
    display
      .map(numbered(count, 'page'), 'Crawl', (_page, _task, index) => raise(new Error(reason(index))), {
        stopOnError: false,
      })
      .catch(() => {});

  test('of one reason are counted, and a rare one is not lost', async () => {
    const [live, plain] = MODES.map((mode) => wide(mode));
    for (const { display } of [live, plain])
      await crawl(display, (index) => (index === 4000 ? 'ENOTFOUND' : 'HTTP 503'));
    expect(live.left()).toEqual([
      '✖ Crawl           5000 of 5000 failed',
      '├ ✖ page 0        HTTP 503',
      '│ ┆ 4,999 failed this way: page 0, page 1, page 2 and 4,996 more',
      '├ ✖ page 4000     ENOTFOUND',
      '└ … 4,998 failed',
    ]);
    expect(plain.left().slice(2)).toEqual([
      'Crawl > page 2: failed, HTTP 503',
      'Crawl > page 4000: failed, ENOTFOUND',
      'Crawl: 4,999 failed with "HTTP 503": page 0, page 1, page 2 and 4,996 more',
      'Crawl: failed, 5000 of 5000 failed (5,000 failed)',
    ]);
  });

  test.each(MODES)('of different reasons are told up to a limit, and then counted, in %s mode', async (mode) => {
    const { display, stream, terminal } = wide(mode);
    const written: string[] = [];
    stream.write = (text: string) => written.push(text) > 0;
    await crawl(display, (index) => `reason ${index}.`, 1200);
    expect(new Set(written.join('').match(/reason \d+\./g)).size).toBe(1000);
    expect(written.join('')).toContain('200 more with other reasons, after the first 1,000');
    expect(terminal.text()).toBe('');
  });

  test('with the same words and other output are each told', () => {
    const { display, left } = wide();
    const build = display.progress('Build');
    for (const line of numbered(5, 'error')) {
      const step = build.add('tsc');
      step.output().write(`${line}\n`);
      step.fail('exited with code 2');
    }
    build.fail();
    expect(left().filter((line) => line.includes('┆ error'))).toHaveLength(5);
  });

  test('show the newest while the work goes on', () => {
    const { display, frame } = testDisplay({ rows: 5 });
    const job = display.progress('Crawl');
    for (const name of numbered(100, 'page')) job.add(name).fail('no');
    expect(
      frame()
        .join('\n')
        .match(/page \d+/g),
    ).toEqual(['page 98', 'page 99']);
  });

  test.each([
    ['succeed', undefined, '✔ Job     1 of 4 failed in 6.0s'],
    ['succeed', '3 pages', '✔ Job     3 pages, 1 of 4 failed in 6.0s'],
    ['fail', undefined, '✖ Job     1 of 4 failed'],
    ['fail', 'gave up', '✖ Job     gave up'],
    ['cancel', undefined, '⊘ Job     1 of 4 failed'],
  ])('are counted when their group ends by %s(%s)', (ending, message, row) => {
    const { display, left, clock } = wide();
    const job = display.progress('Job');
    for (const name of 'abc') job.add(name).succeed();
    job.add('d').fail('no');
    clock.advance(6000);
    job[ending](message);
    expect(left()[0]).toBe(row);
  });
});

test.each(MODES)('warnings count as failures do in %s mode, also inside an item', async (mode) => {
  const { display, left, clock } = wide(mode);
  const bundle = (index: number, task: Tracker) => {
    clock.advance(30);
    if (index >= 50) task.warn('bundle is over budget');
    if (index === 45) task.run('Minify', (step) => step.warn('no source map'));
  };
  await display.map([...Array(60).keys()], 'Bundle', bundle, { concurrency: 1 });
  expect(left().join('\n')).toMatch(/no source map.*bundle is over budget.*10 warned .*: 50, 51, 52 and 7 more/s);
});

test.each(['warn', 'succeed'])('an error after %s() is not lost', (ending) => {
  const { display, left } = wide();
  const deploy = (job: Tracker) => job.run('Upload', (step) => [step[ending]('nearly'), raise(new Error('refused'))]);
  expect(() => display.progress('Deploy').run(deploy)).toThrow();
  expect(left().at(-1)).toMatch(/^└ ✖ Upload +refused$/);
});

test('a long name and a long line of output wrap', () => {
  const { display, left } = wide('live', { columns: 40 });
  const tests = display.progress('Test');
  const step = tests.add('a tracker keeps its count with its steps under it');
  step.output().write('expected the value 99 but the tracker had the value 1\n');
  step.fail();
  tests.fail();
  expect(left().slice(1)).toEqual([
    '└ ✖ a tracker keeps its count with its',
    '  ┆ steps under it',
    '  ┆ failed',
    '  ┆ expected the value 99 but the',
    '  ┆ tracker had the value 1',
  ]);
});

describe('output', () => {
  const step = (parent: Tracker, name: string, lines: string[], keep = false) => {
    const task = parent.add(name);
    task.output({ lines: 2, keep }).write(`${lines.join('\n')}\n`);
    return task;
  };

  test.each([
    ['on a terminal', 'live', {}, 200],
    ['as plain lines on a terminal', 'plain', {}, 200],
    ['in CI', 'plain', ON_GITHUB, 500],
  ] as const)('of a failure is printed %s', (_where, mode, options, count) => {
    const { display, left } = wide(mode, options);
    const job = display.progress('Build');
    step(job, 'tsc', numbered(500)).fail();
    job.fail();
    const printed = left().filter((line) => /line \d/.test(line));
    expect([printed.length, printed[0], printed.at(-1)]).toEqual([
      count,
      expect.stringMatching(/line 0$/),
      expect.stringMatching(/line 499$/),
    ]);
    expect(left().some((line) => line.includes('300 lines left out'))).toBe(count < 500);
  });

  test.each(MODES)('of a success is printed only with keep, also in a large map, in %s mode', async (mode) => {
    const { display, left } = wide(mode);
    await display.map([...Array(100).keys()], 'Build', (index, task) => {
      task.output({ keep: index === 90 }).write(`said ${index}\n`);
    });
    expect(
      left()
        .join('\n')
        .match(/said \d+/g),
    ).toEqual(['said 90']);
  });

  test.each(MODES)(
    'of a child that succeeded is not printed with the failure of the next, in %s mode',
    async (mode) => {
      const { display, left } = wide(mode);
      const both = async (task: Tracker) => {
        for (const script of ['echo TOKEN=abc', 'echo no room; false']) await task.follow(spawn('sh', ['-c', script]));
      };
      await expect(display.progress('Publish').run(both)).rejects.toThrow();
      expect(left().slice(1)).toEqual([expect.stringMatching(/ no room$/)]);
    },
  );

  test('in CI is one block for each task, folded after a success', () => {
    const { display, left } = wide('plain', ON_GITHUB);
    const job = display.progress('CI');
    const [good, bad] = [step(job, 'lint', ['a'], true), step(job, 'test', ['b'])];
    good.output({ keep: true }).write('::endgroup::\n');
    bad.output().write('c\n');
    good.succeed();
    bad.fail();
    expect(left()).toEqual([
      'CI > lint: done',
      '::group::Output of CI > lint',
      '  a',
      '  : :endgroup::',
      '::endgroup::',
      'CI > test: failed',
      '  b',
      '  c',
    ]);
  });

  test('crosses a relay', async () => {
    const { display, left, clock } = wide();
    const [host, job, channel] = [display.progress('Host'), new Tracker('Worker', { clock }), new PassThrough()];
    receive(channel, host);
    send(job, channel);
    step(job, 'tsc', numbered(50)).fail();
    step(job, 'kept', ['hello'], true).succeed();
    step(job, 'secret', ['hush']).succeed();
    job.fail();
    await turn();
    host.fail();
    expect(
      left()
        .join('\n')
        .match(/(?<=┆ ).*/g),
    ).toEqual([...numbered(50), 'hello']);
  });

  test('is printed above an Ink app, with each reason once', async () => {
    const job = new Tracker('Build');
    const app = await mount(<TrackerGroup tracker={job} maxRows={3} />);
    step(job, 'tsc', numbered(30)).fail('exited with code 2');
    for (const name of numbered(500, 'page')) job.add(name).fail('HTTP 503');
    job.fail();
    await app.unmount();
    const text = app.terminal.text();
    for (const line of numbered(30)) expect(text).toContain(`┆ ${line}\n`);
    expect(text).toContain('500 failed this way: page 0, page 1, page 2 and 497 more');
    expect(text.split('\n').length).toBeLessThan(40);
  });
});

describe('in a log', () => {
  test.each([
    [ON_GITHUB, ['Ship > Compile: started']],
    [{ env: { TF_BUILD: 'True' } }, ['Ship > Compile: started']],
    [{}, ['']],
  ])('under %j, a step is named before its function is called', (options, lines) => {
    const { display, left } = wide('plain', options);
    expect(display.progress('Ship').run('Compile', left)).toEqual(lines);
  });

  test('each step of a small job has its line at once, without its reason again', () => {
    const { display, left } = wide('plain');
    const job = display.progress('Ship');
    for (const name of 'abcd') job.add(name).fail('HTTP 503');
    expect(left().slice(2)).toEqual(['Ship > c: failed, HTTP 503', 'Ship > d: failed, as above']);
  });

  test('the items of a large job are not', async () => {
    const { display, left } = wide('plain', ON_GITHUB);
    await display.map(numbered(100), 'Read', () => {});
    expect(left().join()).not.toContain('started');
  });

  test('stuck tasks are named with their times, and an estimate that has passed is dropped', () => {
    const { display, left, clock } = wide('plain');
    const job = display.progress('Build');
    for (const [index, task] of numbered(30, 'task')
      .map((name) => job.add(name))
      .entries()) {
      task.advance(0);
      clock.advance(300);
      if (index % 10 !== 3) task.succeed();
    }
    clock.advance(12_000);
    expect(left().at(-1)).toBe(
      'Build: 90%, 20s so far (3 running, 27 done); task 3: running, 19s so far; task 13: running, 16s so far; task 23: running, 13s so far',
    );
  });
});

describe('a quiet list', () => {
  const quiet = { showRoot: false, collapse: true, columns: ['name'] } as const;

  test('has no row for its root, and folds the steps that succeeded', () => {
    const { display, frame } = testDisplay();
    const job = display.progress('lint-staged', quiet);
    job.run('Back up', (step) => step.run('Stash', () => {}));
    job.run('Run tasks', (step) => {
      step.run('eslint', () => {});
      expect(frame()).toEqual(['✔ Back up', expect.stringMatching(/^. Run tasks$/), '└ ✔ eslint']);
    });
    job.succeed();
    expect(frame()).toEqual(['✔ Back up', '✔ Run tasks']);
  });

  test.each([
    ['live', ['✔ Tasks', '├ ▲ eslint', '│ ┆ slow', '└ … 1 done', '✖ lint-staged  no git']],
    ['plain', ['Tasks > eslint: warned, slow', 'Tasks > tsc: done', 'Tasks: done', 'lint-staged: failed, no git']],
  ] as const)('hides no trouble in %s mode', (mode, lines) => {
    const { display, left } = wide(mode);
    const job = display.progress('lint-staged', quiet);
    job.run('Tasks', (step) => [step.add('eslint').warn('slow'), step.add('tsc').succeed()]);
    job.fail('no git');
    expect(left()).toEqual(lines);
  });
});
