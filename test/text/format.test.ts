import { formatBytes, formatCount, formatDuration, formatRate } from 'gaugeline/plumbing';
import { expect, test } from 'vitest';
import { formatPercent, formatProgress } from '../../src/text/format.ts';

test('bytes', () => {
  expect([0, 999, 1000, 999_960, 60_300_000, Number.NaN].map((bytes) => formatBytes(bytes))).toEqual([
    '0 B',
    '999 B',
    '1.0 kB',
    '1.0 MB',
    '60.3 MB',
    '? B',
  ]);
  expect([1023, 1536, 2 ** 30].map((bytes) => formatBytes(bytes, { iec: true }))).toEqual([
    '1023 B',
    '1.5 KiB',
    '1.0 GiB',
  ]);
});

test('counts', () => {
  expect([7, 2.5, 12_345, 250_000, 1_200_000].map((count) => formatCount(count))).toEqual([
    '7',
    '2.5',
    '12,345',
    '250.0k',
    '1.2M',
  ]);
  expect(formatProgress(7, 412, 'files')).toBe('7/412 files');
  expect(formatProgress(41_200_000, 60_300_000, 'bytes')).toBe('41.2/60.3 MB');
});

test('rates', () => {
  expect([0, 0.001, 0.05, 0.5, 120.4, 4500].map((rate) => formatRate(rate))).toEqual([
    '0/s',
    '3.6/h',
    '3/min',
    '0.5/s',
    '120/s',
    '4.5k/s',
  ]);
  expect(formatRate(9_800_000, 'bytes')).toBe('9.8 MB/s');
});

test('durations', () => {
  const times = [340, 999.7, 1200, 9960, 59_600, 185_000, 7_800_000, 273_600_000, -5, Infinity];
  expect(times.map((ms) => formatDuration(ms))).toEqual([
    '340ms',
    '1.0s',
    '1.2s',
    '10s',
    '1m 00s',
    '3m 05s',
    '2h 10m',
    '3d 04h',
    '0ms',
    '?',
  ]);
});

test('only done work is 100%', () => {
  expect([0.29, 0.999, 1 - 1e-15, 1, -1].map(formatPercent)).toEqual(['29%', '99%', '99%', '100%', '0%']);
});
