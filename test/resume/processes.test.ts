import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { fileStorage } from 'gaugeline/resume';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { isRunning, startMark } from '../../src/resume/process-identity.ts';
import { fixture, journalPath, openStorage, storedCalls } from './support.ts';

const onPosix = describe.skipIf(process.platform === 'win32');
const stepsArguments = (options: object) => [fixture('steps.mjs'), JSON.stringify(options)];
const runSteps = (options: object) => spawnSync(process.execPath, stepsArguments(options), { encoding: 'utf8' });

/** Every step ran, in order, none after it was over, and at most one again for each kill. */
function expectSoundLog(path: string, count: number, kills: number) {
  const over = new Set<string>();
  const worked: number[] = [];
  for (const line of readFileSync(`${path}.log`, 'utf8').trimEnd().split('\n')) {
    const [event, number = ''] = line.split(' ');
    expect(over.has(number)).toBe(false);
    if (event === 'over') over.add(number);
    else worked.push(Number(number));
  }
  expect(worked.filter((number, at) => number !== worked[at - 1])).toEqual([...Array(count).keys()]);
  expect(worked.length).toBeLessThanOrEqual(count + kills);
  expect(readdirSync(dirname(path))).toEqual(['journal.jsonl', 'journal.jsonl.log']);
}

onPosix.each([true, false])('SIGKILL, with inSequence: %s', (inSequence) => {
  test('in and after every write of a first run and of a resumed one', () => {
    let points = 0;
    for (let killAt = 1; ; killAt++) {
      const options = { path: journalPath(), inSequence, count: 3 };
      if (runSteps({ ...options, killAt }).signal !== 'SIGKILL') break;
      runSteps({ ...options, killAt });
      expect(runSteps(options)).toMatchObject({ status: 0, stderr: '' });
      expectSoundLog(options.path, 3, 2);
      points++;
    }
    expect(points).toBeGreaterThan(15);
  });

  test('from outside, again and again', async () => {
    const options = { path: journalPath(), inSequence, count: 4000 };
    for (let round = 0; round < 12; round++) {
      const child = spawn(process.execPath, stepsArguments(options));
      const exited = once(child, 'exit');
      await Promise.race([once(child.stdout, 'data'), exited]);
      await setTimeout(round * 3);
      child.kill('SIGKILL');
      await exited;
    }
    expect(runSteps(options)).toMatchObject({ status: 0, stderr: '' });
    expectSoundLog(options.path, 4000, 12);
  });
});

onPosix('a file that cannot grow', () => {
  test('stops the run with an error, and the next run goes on', () => {
    const options = { path: journalPath(), inSequence: true, count: 2000 };
    runSteps({ ...options, killAt: 50 });
    const before = readFileSync(options.path, 'utf8');
    const limited = ['-c', 'ulimit -f 8 && exec "$@"', 'sh', process.execPath, ...stepsArguments(options)];
    expect(spawnSync('sh', limited, { encoding: 'utf8' }).stderr).toMatch(/Cannot write the journal .*: EFBIG/);
    expect(readFileSync(options.path, 'utf8')).toBe(before);
    expect(runSteps(options).status).toBe(0);
    expect(storedCalls(options.path)).toEqual([]);
    expect(readFileSync(`${options.path}.log`, 'utf8')).toContain('over 1999');
  });
});

onPosix('the lock', () => {
  async function contender(path: string) {
    const child = spawn(process.execPath, [fixture('holder.mjs'), path]);
    onTestFinished(() => void child.kill());
    const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
    await lines.next();
    return {
      pid: child.pid as number,
      async open() {
        child.stdin.write('go\n');
        return (await lines.next()).value;
      },
      async kill() {
        child.kill('SIGKILL');
        await once(child, 'exit');
      },
    };
  }

  test('refuses a second process while the first lives', async () => {
    const path = journalPath();
    const holder = await contender(path);
    expect(await holder.open()).toBe('held');
    const before = readFileSync(path, 'utf8');
    expect(() => fileStorage(path)).toThrow(`The journal ${path} is in use by process ${holder.pid}.`);
    expect(readFileSync(path, 'utf8')).toBe(before);
    await holder.kill();
    expect(openStorage(path).getItem('holder')).toBe(String(holder.pid));
  });

  test('goes to exactly one of the processes that race for a dead one', async () => {
    const path = journalPath();
    for (let round = 0; round < 4; round++) {
      const racers = await Promise.all([1, 2, 3, 4].map(() => contender(path)));
      const results = await Promise.all(racers.map((racer) => racer.open()));
      expect(results.sort()).toEqual([...Array(3).fill('ERR_RESUME_LOCKED'), 'held']);
      await Promise.all(racers.map((racer) => racer.kill()));
    }
  });

  test('is not held by a later process with the same pid', () => {
    const path = journalPath();
    mkdirSync(`${path}.lock`);
    for (const pid of [process.pid, process.ppid]) writeFileSync(`${path}.lock/${pid}-1234abcd-old`, '');
    openStorage(path);
    expect(readdirSync(`${path}.lock`)).toHaveLength(1);
  });

  test('is not held by a killed process that nobody has waited for', async () => {
    const path = journalPath();
    const holder = await contender(path);
    await holder.open();
    // Node waits for its children in the event loop, which does not turn during this test's end.
    process.kill(holder.pid, 'SIGKILL');
    expect(openStorage(path).getItem('holder')).toBe(String(holder.pid));
  });

  test('stops the writer from which it was taken', () => {
    const path = journalPath();
    const storage = openStorage(path);
    rmSync(`${path}.lock`, { recursive: true });
    expect(() => storage.setItem('a', '1')).toThrow(expect.objectContaining({ code: 'ERR_RESUME_LOCKED' }));
  });

  test.skipIf(spawnSync('/bin/ps').status !== 0)('tells processes apart with ps where there is no /proc', () => {
    const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
    onTestFinished(() => platform.mockRestore());
    expect([isRunning(process.pid, startMark(process.pid)), isRunning(process.pid, '1234abcd')]).toEqual([true, false]);
  });
});
