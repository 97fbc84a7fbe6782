import { setImmediate as turn } from 'node:timers/promises';
import { Tracker } from 'gaugeline';
import { createClock } from 'gaugeline/testing';
import { describe, expect, test, vi } from 'vitest';
import { outline } from '../relay/support.ts';

describe('restart', () => {
  test.each(['succeed', 'fail', 'cancel', 'pause', 'resume'] as const)(
    'after %s starts at zero, in its place',
    (before) => {
      const clock = createClock();
      const root = new Tracker('root', { clock });
      const [step] = [root.add('step', { total: 4, unit: 'files' }), root.add('next')] as const;
      const output = step.output();
      output.write('old\n');
      step.advance(3);
      clock.advance(5000);
      step[before]('why');
      step.restart();
      expect(root.snapshot().children).toEqual([
        {
          name: 'step',
          state: 'running',
          value: 0,
          total: 4,
          fraction: 0,
          unit: 'files',
          weight: 1,
          elapsedMs: 0,
          children: [],
        },
        expect.objectContaining({ name: 'next' }),
      ]);
      expect(root.snapshot().segments).toEqual({ done: 0, failed: 0, skipped: 0 });
      output.write('new\n');
      clock.advance(1000);
      step.advance();
      expect(step.snapshot()).toMatchObject({ output: ['new'], rate: expect.closeTo(1), etaMs: 3000 });
    },
  );

  test('drops its children, and reopens the groups above with the work that they have', () => {
    const root = new Tracker('root');
    root.add('done').succeed();
    const step = root.add('step');
    step.add('part').fail('why');
    root.fail('broken');
    step.restart();
    expect([outline(root.snapshot()), root.fraction]).toEqual([
      ['root running', 'done succeeded', 'step running'],
      0.5,
    ]);
  });

  test('is not disturbed by a function, loop or stream from before', async () => {
    const job = new Tracker('job');
    const [stream, loop] = [job.stream().on('error', () => {}), job.track([1, 2])];
    const old = job.run(() => turn().then(() => Promise.reject(new Error('late'))));
    job.cancel();
    job.restart();
    await expect(old).rejects.toThrow('late');
    stream.write('bytes');
    stream.destroy(new Error('late'));
    Array.from(loop);
    expect([job.state, job.value]).toEqual(['running', 0]);
  });

  test('inside run leaves the ending to the function', () => {
    const job = new Tracker('job');
    job.run(() => {
      job.fail();
      job.restart();
    });
    expect(job.state).toBe('succeeded');
  });
});

describe('signal', () => {
  test('fires for what is cancelled, by itself or with its group, and for nothing else', () => {
    const root = new Tracker('root');
    const [done, left] = [root.add('done'), root.add('left')];
    const signals = [root, done, left].map(({ signal }) => signal);
    const listener = vi.fn(() => left.state);
    left.signal.addEventListener('abort', listener);
    done.succeed();
    root.fail();
    expect(signals.map(({ aborted }) => aborted)).toEqual([false, false, true]);
    expect(listener).toHaveLastReturnedWith('cancelled');
  });

  test('has fired when it is read late, also on a late child, and is new after a restart', () => {
    const job = new Tracker('job');
    job.cancel('enough');
    expect(job.signal.reason).toMatchObject({ name: 'AbortError', message: 'enough' });
    expect(job.add('late').signal.aborted).toBe(true);
    job.restart();
    expect(job.signal.aborted).toBe(false);
  });
});
