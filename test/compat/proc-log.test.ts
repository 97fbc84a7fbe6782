import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import procLog, { input, log, META, output, time } from 'gaugeline/proc-log';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/pty.ts';

const original = createRequire(import.meta.url)('proc-log');

function record(event) {
  const heard = [];
  const listener = (...args) => heard.push(args);
  process.on(event, listener);
  onTestFinished(() => void process.off(event, listener));
  return heard;
}

test.each(Object.entries({ log, output, time, input }))(
  '%s has the members and events of the original',
  (name, ours) => {
    expect(Object.keys(ours)).toEqual(Object.keys(original[name]));
    expect([ours.LEVELS, ours.KEYS, procLog[name], META]).toEqual([
      original[name].LEVELS,
      original[name].KEYS,
      ours,
      original.META,
    ]);
    const heard = record(name);
    const [mine, theirs] = [ours, original[name]].map((emitter) => {
      const results = ours.LEVELS.map((level) => typeof emitter[level]('a', 1));
      return [results, heard.splice(0).map((args) => args.filter((arg) => typeof arg !== 'function'))];
    });
    expect(mine).toEqual(theirs);
    expect(mine[1]).toHaveLength(ours.LEVELS.length);
  },
);

describe.each([
  ['time', (...work) => time.start('t', ...work)],
  ['input', (...work) => input.start(...work)],
])('%s.start', (event, start) => {
  test('ends once, however its work ends', async () => {
    const heard = record(event);
    const levels = () => heard.splice(0).map(([level]) => level);
    expect(start(() => 1)).toBe(1);
    expect(levels()).toEqual(['start', 'end']);
    expect(() => start(() => expect.fail('thrown'))).toThrow('thrown');
    expect(levels()).toEqual(['start', 'end']);
    const end = start();
    expect([end(), end(), ...levels()]).toEqual([true, false, 'start', 'end']);

    // biome-ignore lint/suspicious/noThenProperty: a thenable without `finally` is the case
    for (const work of [async () => 2, Promise.resolve(2), () => ({ then: (resolve) => resolve(2) })]) {
      const result = start(work);
      expect(levels()).toEqual(['start']);
      expect([await result, ...levels()]).toEqual([2, 'end']);
    }
    await expect(start(() => Promise.reject(new Error('no')))).rejects.toThrow('no');
    expect(levels()).toEqual(['start', 'end']);
  });
});

test('input.start repeats its other arguments at the end', () => {
  const heard = record('input');
  input.start(() => {}, 'a');
  expect(heard).toEqual([
    ['start', 'a'],
    ['end', 'a'],
  ]);
});

test.each([
  [
    'commonjs',
    `const { log, output, input, time, META } = require('gaugeline/proc-log'), { listen } = require('gaugeline/listen');`,
  ],
  [
    'module',
    `import { log, output, input, time, META } from 'gaugeline/proc-log'; import { listen } from 'gaugeline/listen';`,
  ],
  [
    'module',
    `import all from 'gaugeline/proc-log'; import { listen } from 'gaugeline/listen'; const { log, output, input, time, META } = all;`,
  ],
])('the built package works from %s', (type, imports) => {
  const source = `${imports} listen({ stream: process.stdout, mode: 'plain', colorLevel: 0 });
    log.silly('title', 'forced', { [META]: true, force: true }); output.standard(input.LEVELS + time.KEYS.end);`;
  const printed = execFileSync(process.execPath, [`--input-type=${type}`, '--eval', source], { cwd: ROOT });
  expect(String(printed)).toBe('sill title   forced\nstart,end,readend\n');
});
