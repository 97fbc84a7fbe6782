// Every theme, drawn as strings from one frozen moment of an install: `npx tsx examples/theme-gallery.ts`
import { Tracker } from 'gaugeline';
import { renderGauge, renderLogLine, renderTrackers } from 'gaugeline/plumbing';
import { createClock } from 'gaugeline/testing';
import { themes } from 'gaugeline/themes';

const clock = createClock();
const install = new Tracker('Install my-app', { clock });
const resolve = install.add('Resolve');
const fetch = install.add('Fetch', { total: 60_300_000, unit: 'bytes', weight: 3 });
install.add('Link');
resolve.advance(0);
clock.advance(1200);
resolve.succeed('412 packages');
const compiler = fetch.add('typescript@6.0.3', { total: 4_400_000, unit: 'bytes', weight: 4_400_000 });
compiler.advance(0);
fetch.add('left-pad@1.3.0', { weight: 2_000_000 }).fail('checksum mismatch');
for (let index = 0; index < 410; index++) {
  const task = fetch.add(`package-${index}`, { weight: 107_000 });
  if (index >= 371) continue;
  clock.advance(10);
  task.succeed();
  compiler.advance(4100);
}

const { isTTY, columns } = process.stdout;
const colorLevel = isTTY ? 3 : 0;
for (const theme of Object.values(themes)) {
  const options = { theme, width: columns || 90, colorLevel } as const;
  console.log(renderLogLine({ level: 'info', prefix: 'theme', message: theme.name }, options));
  console.log(renderLogLine({ level: 'warn', prefix: 'peer', message: 'react-dom wants react@19' }, options));
  console.log(renderTrackers(install.snapshot(), { ...options, height: 7 }));
  console.log(renderGauge({ section: 'fetch', subsection: 'react', completed: 0.47 }, options), '\n');
}
