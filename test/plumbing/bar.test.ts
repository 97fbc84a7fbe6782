import spinners from 'cli-spinners';
import { Tracker } from 'gaugeline';
import { renderBar, renderSpinner } from 'gaugeline/plumbing';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';

test('a bar moves by parts of a cell and is full only when done', () => {
  expect([0, 0.05, 0.5, 0.999, 1, 7, -1].map((fraction) => renderBar(fraction, { width: 10 }))).toEqual([
    '──────────',
    '╸─────────',
    '━━━━━─────',
    '━━━━━━━━━╸',
    '━━━━━━━━━━',
    '━━━━━━━━━━',
    '──────────',
  ]);
  const eighths = [1, 2, 3, 4, 5, 6, 7, 8].map((step) => renderBar(step / 8, { width: 3, theme: 'blocks' })[1]);
  expect(eighths.join('')).toBe('▏▎▍▌▋▊▉█');
});

test('an indeterminate bar glides', () => {
  expect([0, 600, 1800].map((elapsedMs) => renderBar(undefined, { width: 8, elapsedMs }))).toEqual([
    '───━━───',
    '──────━━',
    '━━──────',
  ]);
});

test("a group's bar has segments, and one failure in a thousand shows", () => {
  const barOf = (succeeded: number, failed: number, skipped: number, total: number) => {
    const group = new Tracker('group', { total });
    group.add('a', { weight: succeeded }).succeed();
    group.add('b', { weight: failed }).fail();
    group.add('c', { weight: skipped }).skip();
    return renderBar(group.fraction, { width: 10, segments: group.snapshot().segments });
  };
  expect(barOf(4, 2, 1, 10)).toBe('━━━━××╍───');
  expect(barOf(999, 1, 0, 1000)).toBe('━━━━━━━━━×');
  expect(barOf(1, 1, 1, 3)).toBe('━━━━×××╍╍╍');
  expect(barOf(0, 1, 0, 1)).toBe('××××××××××');
});

test('spinners come from the theme, cli-spinners or your own frames', () => {
  expect([0, 79, 80, 800].map((time) => renderSpinner(time))).toEqual(['⠋', '⠋', '⠙', '⠋']);
  expect(renderSpinner(130, { spinner: 'line' })).toBe('\\');
  expect([0, 10].map((time) => renderSpinner(time, { spinner: { frames: ['.', '..\n'], interval: 10 } }))).toEqual([
    '.  ',
    '.. ',
  ]);
  expect(renderSpinner(Number.NaN, { spinner: 'moon', unicode: false })).toBe('-');
  expect(() => renderSpinner(0, { spinner: 'dotz' as never })).toThrow(/Did you mean "dots"/);
});

test('every spinner keeps its width', () => {
  for (const [name, { frames, interval }] of Object.entries(spinners)) {
    const widths = frames
      .slice(0, 12)
      .map((_, step) => stringWidth(renderSpinner(step * interval, { spinner: name as never })));
    expect([name, new Set(widths).size]).toEqual([name, 1]);
  }
});
