import { Tracker } from 'gaugeline';
import { createClock } from 'gaugeline/testing';

/** An install at one moment, with a row of every kind. */
export function installTree(): Tracker {
  const clock = createClock();
  const install = new Tracker('Install my-app', { clock });
  install.run('Resolve', (step) => {
    clock.advance(1200);
    step.succeed('412 packages');
  });
  const fetch = install.add('Fetch', { total: 60e6, unit: 'bytes', weight: 3 });
  install.add('Link');
  const compiler = fetch.add('typescript@6.0.3', { total: 20e6, unit: 'bytes', weight: 20e6 });
  fetch.add('left-pad@1.3.0', { weight: 10e6 }).fail('checksum mismatch');
  const rest = Array.from({ length: 30 }, (_, index) => fetch.add(`package-${index}`, { weight: 1e6 }));
  compiler.advance(0);
  for (const task of rest.slice(0, 20)) {
    clock.advance(200);
    compiler.advance(350_000);
    task.succeed();
  }
  return install;
}
