// A program written for gauge, are-we-there-yet and npmlog, with only its imports changed. It reads the files of a
// folder, slowly enough to watch: npx tsx examples/classic-gauge.ts [folder]
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TrackerGroup } from 'gaugeline/are-we-there-yet';
import Gauge from 'gaugeline/gauge';
import log from 'gaugeline/npmlog';

const folder = process.argv[2] ?? join(import.meta.dirname, '../themes');
const gauge = new Gauge({
  template: [
    { type: 'progressbar', length: 24 },
    { type: 'activityIndicator', kerning: 1, length: 1 },
    { value: ({ completed = 0 }) => `${Math.floor(completed * 100)}%`, length: 4, align: 'right' },
    { type: 'section', kerning: 1 },
    { type: 'subsection', kerning: 1 },
  ],
});
log.heading = 'demo';

const all = new TrackerGroup(folder);
const files = readdirSync(folder, { withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map(({ name }) => {
    const { size } = statSync(join(folder, name));
    return { name, size, counter: all.newStream(name, size, size) };
  });

all.on('change', (name, completed) => {
  gauge.pulse(name);
  gauge.show('reading', completed);
});

for (const { name, size, counter } of files) {
  const source = createReadStream(join(folder, name), { highWaterMark: Math.ceil(size / 4) || 1 });
  for await (const _chunk of source.pipe(counter)) await sleep(40);
  log.info('read', '%s %d bytes', name, size);
}

gauge.hide();
log.notice('done', '%d files', files.length);
