// The README's picture: an installer, drawn on the test terminal by a clock that moves only when told to.
import { setImmediate as turn } from 'node:timers/promises';
import { createDisplay, createLogger, type Tracker } from 'gaugeline';
import { createClock, createTerminal } from 'gaugeline/testing';
import { animate } from './animate.ts';

const FRAME_MS = 80;
const STEP_MS = 20;
const LAST_SCREEN_MS = 2400;
const STILL_AT_MS = 3200;

/** Megabytes, and megabytes a second. */
const PACKAGES: Record<string, [size: number, speed: number]> = {
  typescript: [23.6, 5.1],
  react: [3.2, 2.4],
  esbuild: [10.4, 3.3],
  vite: [7.8, 3.9],
  ink: [2.9, 2.2],
  sharp: [6.1, 4.4],
};
const SOURCES = ['main', 'routes', 'cart', 'checkout', 'search', 'account'];

export async function demoPicture(): Promise<string> {
  const clock = createClock();
  const terminal = createTerminal({ columns: 88, rows: 16 });
  const { stream } = terminal;
  const log = createLogger({ stream, clock });
  const sleep = (ms: number) => new Promise<void>((resolve) => clock.schedule(resolve, ms));

  async function download(name: string, task: Tracker): Promise<void> {
    const [size = 0, speed = 0] = PACKAGES[name] ?? [];
    const total = size * 1e6;
    task.update({ total, unit: 'bytes' });
    while (task.value < total) {
      await sleep(STEP_MS);
      task.advance(Math.min(speed * 1000 * STEP_MS, total - task.value));
    }
    if (name === 'react') log.child('peer').warn('react-dom wants react@19');
  }

  async function build(step: Tracker): Promise<void> {
    const output = step.output({ lines: 3 });
    for (const name of SOURCES) {
      output.write(`compiling src/${name}.tsx\n`);
      await sleep(300);
    }
  }

  stream.write('$ create-app shop\n');
  let hasEnded = false;
  const installer = createDisplay({ stream, clock })
    .progress('Create shop')
    .run(async (job) => {
      const resolving = job.add('Resolve');
      const downloading = job.add('Download', { unit: 'packages', weight: 5 });
      const building = job.add('Build', { weight: 2 });
      await resolving.run(() => sleep(700));
      await downloading.map(Object.keys(PACKAGES), download, { concurrency: 3 });
      await building.run(build);
    })
    .finally(() => {
      hasEnded = true;
    });

  const frames: string[] = [];
  for (; !hasEnded; clock.advance(STEP_MS)) {
    await turn();
    if (clock.now() % FRAME_MS === 0) frames.push(terminal.toSvg());
  }
  await installer;
  frames.push(...Array<string>(LAST_SCREEN_MS / FRAME_MS).fill(terminal.toSvg()));
  return animate(frames, { frameMs: FRAME_MS, stillFrame: STILL_AT_MS / FRAME_MS });
}
