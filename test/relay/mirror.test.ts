import { once } from 'node:events';
import { PassThrough, Writable } from 'node:stream';
import { MessageChannel } from 'node:worker_threads';
import fc from 'fast-check';
import { createDisplay, createLogger, Tracker, type TrackerSnapshot } from 'gaugeline';
import { isRelayMessage, receive, send } from 'gaugeline/relay';
import { createClock, createTerminal } from 'gaugeline/testing';
import { expect, test } from 'vitest';
import { listening, outline, quietLogger, turn } from './support.ts';

/** Each side estimates its own speed, and sums are compared to nine places. */
function comparable({
  rate,
  etaMs,
  segments,
  shownFraction,
  childStates,
  value,
  fraction,
  children,
  ...rest
}: TrackerSnapshot): object {
  return { ...rest, value: value.toFixed(9), fraction: fraction?.toFixed(9), children: children.map(comparable) };
}

const amount = fc.integer({ min: 0, max: 20 });
const STEPS: Record<string, (tracker: Tracker, number: number) => unknown> = {
  add: (tracker, number) => tracker.add(`t${number}`, { total: number % 3 ? number : undefined, weight: number % 4 }),
  addAnother: (tracker, number) => tracker.add('', { value: number, unit: 'files', detail: 'first' }),
  advance: (tracker, number) => tracker.advance(number),
  total: (tracker, number) => tracker.update({ total: number % 2 ? number : null }),
  words: (tracker, number) => tracker.update({ name: `n${number}`, detail: number % 2 ? `d${number}` : null }),
  value: (tracker, number) => tracker.update({ value: number }),
  output: (tracker, number) => void tracker.output().write(`line ${number}\n`),
  pause: (tracker) => tracker.pause(),
  resume: (tracker) => tracker.resume(),
  end: (tracker, number) =>
    tracker[(['succeed', 'warn', 'fail', 'skip', 'cancel'] as const)[number % 5] ?? 'fail'](`m${number}`),
  fields: (tracker, number) => tracker.update({ fields: number % 3 ? { [`f${number % 2}`]: number } : null }),
  restart: (tracker) => tracker.restart(),
  remove: (tracker) => tracker.remove(),
};

test('after any changes, the mirror equals the original at each frame', async () => {
  const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS), 'add', 'frame', 'frame'), fc.nat(), amount);
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 60, size: 'max' }), async (steps) => {
      const { clock, stream, roots, warnings } = listening();
      await turn();
      const root = new Tracker('root', { clock });
      const trackers = [root];
      const parents = new Map<Tracker, Tracker>();
      send(root, stream);
      for (const [name, pick, number] of [...steps, ['frame', 0, 0] as const]) {
        const tracker = trackers[pick % trackers.length] as Tracker;
        if (name === 'frame') {
          clock.advance(80);
          await turn();
          expect(roots().map(comparable)).toEqual([comparable(root.snapshot())]);
          continue;
        }
        // No event changes an ended tracker, as the loss of a child or late output can.
        if (name === 'remove' && !/pending|running|paused/.test(parents.get(tracker)?.state ?? '')) continue;
        if (name === 'output' && tracker.state === 'failed') continue;
        const added = STEPS[name]?.(tracker, number);
        if (!(added instanceof Tracker)) continue;
        trackers.push(added);
        parents.set(added, tracker);
      }
      root.succeed();
      await turn();
      expect(roots().map(comparable)).toEqual([comparable(root.snapshot())]);
      expect(warnings).toEqual([]);
    }),
    { numRuns: 300 },
  );
});

test('a million advances in ten frames are ten messages', () => {
  const clock = createClock();
  const root = new Tracker('root', { clock });
  const step = root.add('inner').add('step', { total: 1e6 });
  step.advance(0);
  const values: unknown[] = [];
  const port = { postMessage: (event: { name: string; value: number }) => values.push([event.name, event.value]) };
  send(root, port as never);
  values.length = 0;
  for (let frame = 0; frame < 10; frame++) {
    for (let count = 0; count < 1e5; count++) step.advance();
    clock.advance(80);
  }
  clock.advance(8000);
  expect(values).toEqual(Array.from({ length: 10 }, (_, frame) => ['step', (frame + 1) * 1e5]));
  root.cancel();
});

test("several senders share a port with the app's own messages, and leave nothing behind", async () => {
  const listeners = () => ['exit', 'uncaughtExceptionMonitor'].map((event) => process.listenerCount(event));
  const before = listeners();
  const clock = createClock();
  const { port1, port2 } = new MessageChannel();
  const parent = new Tracker('parent');
  const heard: unknown[] = [];
  const warnings: Error[] = [];
  port1.on('message', (message) => isRelayMessage(message) || heard.push(message));
  const { closed } = receive(port1, parent, { onWarning: (warning) => warnings.push(warning) });

  const own = [null, 0, 'text', { type: 'tracker', id: 1, v: 1 }, [{ gaugeline: 1 }], new Uint8Array([1])];
  const jobs = Array.from({ length: 20 }, (_, index) => new Tracker(`job${index}`, { clock }));
  for (const job of jobs) send(job, port2);
  for (const message of own) port2.postMessage(message);
  for (const job of jobs) job.succeed(job.name);
  port2.close();
  await closed;

  expect(outline(parent.snapshot()).slice(1)).toEqual(jobs.map(({ name }) => `${name} succeeded ${name}`));
  expect(heard).toEqual(own);
  expect(warnings).toEqual([]);
  expect([port1.listenerCount('message'), port1.listenerCount('close'), clock.timers]).toEqual([1, 0, 0]);
  expect(listeners()).toEqual(before);
});

test('a tree that has already ended arrives whole, with its times', async () => {
  const { stream, roots } = listening();
  const clock = createClock();
  const root = new Tracker('root', { clock });
  root.run('outer', (outer) => outer.run('inner', () => clock.advance(1200)));
  root.warn('hm');
  send(root, stream);
  await turn();
  expect(roots().map(comparable)).toEqual([comparable(root.snapshot())]);
  expect(roots()[0]?.children[0]?.children[0]?.elapsedMs).toBe(1200);
});

test('the mirror measures speed from when it first heard of the work', async () => {
  const { clock, stream, roots } = listening();
  const root = new Tracker('root', { total: 10_000, clock });
  const work = async (frames: number) => {
    for (let frame = 0; frame < frames; frame++) {
      root.advance(8);
      clock.advance(80);
      await turn();
    }
  };
  await work(100);
  const stop = send(root, stream);
  await work(20);
  expect(roots()[0]?.rate).toBeCloseTo(100, -1);
  stop();
});

test('stopping takes the mirror away on one side, and cancels it on the other', async () => {
  const { stream, roots, receiver } = listening();
  const [first, second, third] = [new Tracker('first'), new Tracker('second'), new Tracker('third')] as const;
  const stops = [first, second, third].map((tracker) => send(tracker, stream));
  stops[0]?.();
  second.remove();
  await turn();
  receiver.stop();
  await receiver.closed;
  expect(roots().flatMap(outline)).toEqual(['third cancelled']);
  expect(['data', 'end', 'error', 'close'].map((event) => stream.listenerCount(event))).toEqual([0, 0, 0, 0]);
  expect([first.state, stream.destroyed]).toEqual(['pending', false]);
  third.cancel();
});

test('log lines go to the receiver alone, once each, until the sending is stopped', async () => {
  const { stream, logger: theirs } = listening();
  const terminal = createTerminal();
  const logger = createLogger({ stream: terminal.stream });
  const [first, second] = [new Tracker(), new Tracker()];
  send(first, stream, { logger });
  const stop = send(second, stream, { logger });
  logger.child('db').with({ label: 'slow' }).warn('took %d', 3);
  logger.verbose('below the level');
  first.succeed();
  second.succeed();
  logger.info('after the end');
  stop();
  logger.info('local');
  await turn();
  expect(theirs.history).toMatchObject([
    { level: 'warn', prefix: 'db', label: 'slow', message: 'took 3' },
    { level: 'info', message: 'after the end' },
  ]);
  expect(terminal.text()).toMatch(/^info +local$/);
});

test('what we send is never too large to receive', async () => {
  const { stream, logger: theirs, warnings, roots } = listening();
  const logger = quietLogger();
  const huge = '\x01'.repeat(2e6);
  const root = new Tracker(huge, { detail: huge, unit: huge });
  root.update({
    fields: Object.fromEntries(Array.from({ length: 99 }, (_, index) => [index + huge.slice(0, 999), huge])),
  });
  send(root, stream, { logger });
  root.output({ lines: 500 }).write(`${'x'.repeat(5000)}\n`.repeat(500));
  const lines = `${huge}😀`.concat('\n😀 line'.repeat(50_000));
  logger.info(lines);
  root.fail(huge);
  await turn();
  expect(warnings).toEqual([]);
  expect(roots()[0]?.state).toBe('failed');
  const received = theirs.history.map((record) => record.message).join('');
  expect(received.replaceAll('\n', '') === lines.replaceAll('\n', '')).toBe(true);
});

test('a slow reader misses frames, but neither lines nor the end', async () => {
  const clock = createClock();
  const written: { type: string; state?: string }[] = [];
  const gate = new PassThrough();
  const slow = new Writable({
    highWaterMark: 1,
    write(chunk, _encoding, done) {
      written.push(JSON.parse(chunk));
      gate.readableFlowing ? done() : gate.once('resume', () => done());
    },
  });
  const [root, logger] = [new Tracker('root', { clock }), quietLogger()];
  send(root, slow, { logger });
  for (let frame = 0; frame < 50; frame++) {
    root.advance();
    if (frame % 25 === 0) logger.info('line');
    clock.advance(80);
  }
  root.succeed();
  gate.resume();
  await once(slow.end(), 'finish');
  expect(written.map((event) => event.state ?? event.type)).toEqual(['pending', 'log', 'log', 'succeeded']);
});

test('received text cannot move the cursor', async () => {
  const terminal = createTerminal({ columns: 60 });
  const clock = createClock();
  terminal.stream.write('before\n');
  const all = createDisplay({ stream: terminal.stream, clock }).progress('All');
  const stream = new PassThrough();
  const { done } = receive(stream, all, { logger: createLogger({ stream: terminal.stream, theme: 'ascii' }) });
  const evil = 'a\x1b[2J\x1b[H\x1b]0;title\x07b';
  const events = [
    { id: 1, name: evil, state: 'failed', message: evil, output: [evil] },
    { type: 'log', level: evil, prefix: evil, message: evil },
    { type: evil },
  ];
  stream.end(`${evil}\n${events.map((event) => JSON.stringify({ gaugeline: 1, ...event })).join('\n')}`);
  await done;
  all.succeed();
  expect(terminal.text()).toMatch(/^before\ninfo +ab\nab +ab +ab\n/);
  expect(terminal.text()).toMatch(/✖ ab +ab\n.*ab$/);
  expect(terminal.writes.join('')).not.toMatch(/\[2J|title/);
});

test('mistakes in the call are named', () => {
  const invalid = (text: string) =>
    expect.objectContaining({ code: 'ERR_INVALID_CHANNEL', message: expect.stringContaining(text) });
  expect(() => send(new Tracker(), null)).toThrow(invalid('parentPort'));
  expect(() => receive({} as never, new Tracker())).toThrow(invalid('readable stream'));
  expect(() => receive(new PassThrough(), {} as never)).toThrow(expect.objectContaining({ code: 'ERR_NOT_A_TRACKER' }));
  expect(() => receive(new PassThrough(), new Tracker(), { onLine: 1 as never })).toThrow('onLine');
});
