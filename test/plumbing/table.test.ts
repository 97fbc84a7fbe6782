import { Tracker } from 'gaugeline';
import { renderGauge, renderTrackers } from 'gaugeline/plumbing';
import { createClock } from 'gaugeline/testing';
import { expect, test } from 'vitest';
import { shorten } from '../../src/plumbing/cut-path.ts';
import { testDisplay } from '../support/test-display.ts';

const PATH = 'photos/2024/trip/img-0412.jpg';

function upload(name = 'Upload photos') {
  const clock = createClock();
  const tracker = new Tracker(name, { total: 900e6, unit: 'bytes', detail: PATH, clock });
  tracker.advance(0);
  clock.advance(10_000);
  tracker.advance(300e6);
  return tracker;
}

test('rate, counts and at last the ETA give way to a detail', () => {
  const rows = [120, 110, 80, 60, 50].map((width) => renderTrackers(upload().snapshot(), { width }));
  expect(`\n${rows.join('\n')}`).toMatchInlineSnapshot(`
    "
    ⠴ Upload photos  ━━━━━━━───────────────  33%  300.0/900.0 MB   30.0 MB/s    20s left  photos/2024/trip/img-0412.jpg
    ⠴ Upload photos  ━━━━━━━───────────────  33%  300.0/900.0 MB    20s left  photos/2024/trip/img-0412.jpg
    ⠴ Upload photos  ━━━━━──────────  33%    20s left  photos/2024/trip/img-0412.jpg
    ⠴ Upload photos  ━━━───────  33%    20s left  …/img-0412.jpg
    ⠴ Upload photos  ━━━───────  33%  ph…/img-0412.jpg"
  `);
});

test('columns do not flicker as details of different lengths pass', () => {
  const { display, frame } = testDisplay({ columns: 80 });
  const job = display.progress('Upload photos', { total: 900e6, unit: 'bytes' });
  const places = [PATH, 'a.jpg', PATH, 'b.jpg'].map((detail) => {
    job.update({ detail });
    return frame()[0]?.indexOf(detail);
  });
  expect(new Set(places).size).toBe(1);
});

test('a wide window has a useful bar beside long names and details', () => {
  const row = renderTrackers(upload('@typescript-eslint/typescript-estree').snapshot(), { width: 110 });
  expect(/[━╸─]+/.exec(row)?.[0].length).toBeGreaterThanOrEqual(20);
  expect(row).toContain(PATH);
});

test.each([
  [PATH, 26, 'photos/2024/…/img-0412.jpg'],
  [PATH, 14, '…/img-0412.jpg'],
  [PATH, 12, 'img-0412.jpg'],
  [PATH, 9, '…0412.jpg'],
  ['C:\\Users\\ann\\My Photos\\at sea.jpg', 22, 'C:\\Users\\…\\at sea.jpg'],
  ['/usr/local/share/man/man1', 16, '/usr/…/man1'],
  ['写真/旅行/京都/金閣寺.jpg', 17, '写真/…/金閣寺.jpg'],
  ['\x1b[31mphotos/2024/a.jpg\x1b[39m', 14, '\x1b[31mphotos/\x1b[39m…\x1b[31m/a.jpg\x1b[39m'],
  [`attempt 2 of 3 in 2s, ${PATH}`, 30, 'attempt 2 of 3 in 2s, photos/…'],
  ['waiting for step 3/10', 12, 'waiting for…'],
  ['@types/node@20.1.0', 12, '@types/node…'],
])('%s in %i cells is %s', (text, width, cut) => {
  expect(shorten(text, width, '…')).toBe(cut);
});

test('a file name stays in a name, in a gauge and on a row without a total', () => {
  const spinner = new Tracker('Scan', { detail: PATH });
  spinner.advance(0);
  const rows = [
    renderTrackers(new Tracker(PATH).snapshot(), { width: 24 }),
    renderGauge({ section: 'Scan', subsection: PATH, completed: 0.5 }, { width: 50 }),
    renderTrackers(spinner.snapshot(), { width: 30 }),
  ];
  for (const row of rows) expect(row).toMatch(/…\/img-0412\.jpg$/);
});
