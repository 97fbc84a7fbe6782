// A second copy of the package, under another version, in the same process.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { otherRelease } from '../support/other-release.ts';
import { IMPORTS, run } from '../support/program.ts';
import { CLEAN_ENV, nodeArgs, ROOT } from '../support/pty.ts';

const importOther = (dist = otherRelease()) => `const other = await import('${dist}/index.js');`;
const runPiped = (source: string) =>
  spawnSync(process.execPath, nodeArgs(IMPORTS + source), {
    cwd: ROOT,
    env: CLEAN_ENV,
    encoding: 'utf8',
    maxBuffer: 1e8,
  });

test('keeps drawing in a blocked loop', async () => {
  const { until } = run(
    `${importOther()} createLogger(); const job = other.progress('job', { total: 1000 }); for (;;) { block(20); job.advance(); }`,
  );
  await expect(until(/ [2-9]%/)).resolves.toBeUndefined();
});

test('shares the region', async () => {
  const { pty, terminal, until, exit } = run(`${importOther()}
    progress('ours'); other.progress('theirs'); await turn(); other.createLogger().info('distinct', other.progress !== progress); setInterval(() => {}, 1000);`);
  await until(() => /^info distinct true\n\n. ours.*\n. theirs.*$/.test(terminal.text()));
  pty.kill('SIGINT');
  expect([(await exit).signal, terminal.cursor.visible]).toEqual([2, true]);
  expect(terminal.text()).toBe('info distinct true\n⊘ ours  cancelled\n⊘ theirs  cancelled');
});

test('drops events while the reader is behind with the lines of the first', () => {
  // Corked, the stream stands for a reader that takes nothing until the work is over.
  const { stderr } = runPiped(`${importOther()} const { createClock } = await import('gaugeline/testing');
    process.stderr.cork(); process.stderr.write('\\n'); createLogger().info('first');
    const clock = createClock(); const job = other.createDisplay({ mode: 'json', clock }).progress('job', { total: 500 });
    for (let step = 1; step < 500; step++) { job.advance(); await clock.advance(100); }
    job.succeed(); process.stderr.uncork();`);
  const events = stderr.split('\n').filter((line) => line.startsWith('{'));
  expect(events.length).toBeLessThan(5);
  expect(events.at(-1)).toContain('succeeded');
});

test("shows its npmlog's tracker, and shares the level and the heading", () => {
  const dist = otherRelease();
  const { stderr } = runPiped(`import first from 'gaugeline/npmlog'; ${importOther(dist)}
    const { default: log } = await import('${dist}/npmlog.js');
    first.level = 'warn'; log.heading = 'app'; log.info('', 'hidden'); first.warn('', 'shown');
    const item = log.newItem('item', 2); other.createDisplay().attach(log.tracker); item.completeWork(1);`);
  expect(stderr).toMatch(/^app WARN shown\n.*cancelled at 50%.*\n$/s);
});
