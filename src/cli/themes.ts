// `gaugeline themes`
import { resolveTheme, type ThemeName, themes } from '../../themes/index.ts';
import { renderGauge, renderLogLine, renderTrackers } from '../plumbing/render.ts';
import { painter } from '../style/paint.ts';
import { capabilitiesOf, sizeOf } from '../terminal/capabilities.ts';
import type { TrackerSnapshot } from '../tracker/snapshot.ts';
import type { Arguments } from './arguments.ts';
import { writeTo } from './output.ts';

const WIDEST_PREVIEW = 100;

function task(name: string, rest: Partial<TrackerSnapshot>): TrackerSnapshot {
  return { name, state: 'running', value: 0, elapsedMs: 1200, children: [], ...rest };
}

const SAMPLE = task('Install', {
  fraction: 0.42,
  etaMs: 4000,
  segments: { done: 0.42, failed: 0.25, skipped: 0 },
  children: [
    task('Resolve', { state: 'succeeded', message: '412 packages' }),
    task('Fetch', { value: 41.2e6, total: 60.3e6, fraction: 0.683, unit: 'bytes', rate: 9.8e6, etaMs: 2000 }),
    task('Verify', { state: 'failed', message: 'checksum mismatch' }),
    task('Link', { state: 'pending' }),
  ],
});

export async function previewThemes({ operands }: Arguments): Promise<number> {
  const { stdout } = process;
  const chosen = (operands.length > 0 ? operands : Object.keys(themes)).map((name) => resolveTheme(name as ThemeName));
  const { colorLevel, unicode } = capabilitiesOf(stdout, { mode: 'live' }).look;
  const width = Math.min(WIDEST_PREVIEW, sizeOf(stdout).columns);

  const previews = chosen.map((theme) => {
    const options = { theme, width, colorLevel, unicode };
    return [
      painter('bold underline', colorLevel)(theme.name),
      renderLogLine({ level: 'warn', prefix: 'peer', message: 'wants react@19' }, options),
      renderTrackers(SAMPLE, options),
      renderGauge({ section: 'fetch', subsection: 'react', completed: 0.68 }, options),
    ].join('\n');
  });
  await writeTo(stdout, `${previews.join('\n\n')}\n`);
  return 0;
}
