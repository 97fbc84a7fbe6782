import { readFileSync } from 'node:fs';
import { Writable } from 'node:stream';
import { createDisplay, createLogger } from 'gaugeline';
import { createClock } from 'gaugeline/testing';
import { expect, test } from 'vitest';

function recording() {
  const clock = createClock({ now: 1_700_000_000_000 });
  let text = '';
  const stream = new Writable({
    write(chunk, _encoding, done) {
      text += chunk;
      done();
    },
  });
  const options = { stream, clock, mode: 'json' } as const;
  /** The events since the last call. */
  const take = () => {
    const lines = text.split('\n');
    text = '';
    expect(lines.pop()).toBe('');
    return lines.map((line) => JSON.parse(line));
  };
  return { clock, options, display: createDisplay(options), take, text: () => text };
}

test('each event holds the whole state of a tracker that changed in the frame', () => {
  const { clock, display, take } = recording();
  const root = display.progress('Install');
  const [first] = take();
  expect(first).toEqual({
    ...{ gaugeline: 1, type: 'tracker', time: 1_700_000_000_000, id: expect.any(String) },
    ...{ name: 'Install', state: 'running', value: 0, weight: 1, elapsedMs: 0 },
  });

  const fetch = root.add('Fetch', { total: 2000, unit: 'bytes' });
  for (let count = 0; count < 1000; count++) fetch.advance();
  clock.advance(80);
  expect(take()).toMatchObject([
    { parent: first.id, name: 'Fetch', state: 'running', value: 1000, total: 2000, fraction: 0.5, unit: 'bytes' },
    { id: first.id, fraction: 0.5, elapsedMs: 80 },
  ]);

  clock.advance(8000);
  expect(take()).toEqual([]);
  root.fail(new Error('no space'));
  expect(take()).toMatchObject([
    { name: 'Fetch', state: 'cancelled' },
    { name: 'Install', state: 'failed', message: 'no space', elapsedMs: 8080 },
  ]);
  expect(clock.timers).toBe(0);
});

test('a total or detail that goes is taken back with null, and a tracker with remove', () => {
  const { clock, display, take } = recording();
  const root = display.progress('a', { total: 5, detail: 'first' });
  const [{ id }] = take();
  root.update({ total: null, detail: null });
  clock.advance(80);
  expect(take()).toMatchObject([{ id, total: null, detail: null }]);
  root.remove();
  expect(take()).toEqual([{ gaugeline: 1, type: 'remove', time: 1_700_000_000_080, id }]);
});

test('displays and loggers share a stream, without control codes or a common id', () => {
  const { options, display, take, text } = recording();
  const name = 'a\x1b[2J\x9b\u2028\u202e\n';
  for (const each of [display, createDisplay(options)]) each.progress(name).succeed();
  createLogger(options).child('db').warn(name);
  display.log('plain');
  expect(text()).toMatch(/^[ -~\n]+$/);
  const events = take();
  expect(new Set(events.slice(0, 4).map((event) => event.id)).size).toBe(2);
  expect(events[0].name).toBe(name);
  expect(events.slice(4)).toEqual([
    { gaugeline: 1, type: 'log', time: 1_700_000_000_000, level: 'warn', prefix: 'db', message: name },
    { gaugeline: 1, type: 'log', time: 1_700_000_000_000, level: 'info', message: 'plain' },
  ]);
});

test('one large frame does not silence a loop that never yields', () => {
  const { clock, display, take } = recording();
  const root = display.progress('root');
  const steps = Array.from({ length: 1000 }, () => root.add('step'));
  clock.advance(80);
  take();
  steps[0]?.advance();
  clock.advance(80);
  expect(take()).toMatchObject([{ name: 'step', value: 1 }]);
  root.cancel();
});

test('every field that is written is documented', () => {
  const { clock, options, display, take } = recording();
  const root = display.progress('root');
  const step = root.add('step', { total: 10, unit: 'files', detail: 'a' });
  step.output().write('line\n');
  for (let frame = 0; frame < 5; frame++) {
    step.advance();
    clock.advance(80);
  }
  root.fail('why');
  createLogger({ ...options, heading: 'app', label: 'tag', prefix: 'db' }).info('line');
  const fields = new Set(take().flatMap(Object.keys));
  const page = readFileSync(new URL('../../docs/events.md', import.meta.url), 'utf8');
  expect(fields.size).toBe(22);
  for (const field of fields) expect(page).toContain(`\`${field}\``);
});
