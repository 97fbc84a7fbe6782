import { build } from 'esbuild';
import { createStyle } from 'gaugeline/style';
import { describe, expect, test } from 'vitest';
import { painter } from '../../src/style/paint.ts';
import { cells } from './cells.ts';

test('the core loads none of the notations', async () => {
  const entryPoints = ['paint', 'color/gradient', 'detect'].map((name) => `src/style/${name}.ts`);
  const { metafile } = await build({ entryPoints, bundle: true, write: false, outdir: 'unused', metafile: true });
  const loaded = Object.keys(metafile.inputs).flatMap((path) => /^src\/style\/(.*)\.ts$/.exec(path)?.[1] ?? []);
  expect(loaded.sort()).toEqual([
    'color/color',
    'color/downsample',
    'color/gradient',
    'detect',
    'nesting',
    'paint',
    'traits',
  ]);
});

describe('painter', () => {
  test.each([
    ['bold cyan', '<bold cyan>x</>'],
    ['  black   bg-yellow ', '<black bg-yellow>x</>'],
    ['gray', '<black-bright>x</>'],
    ['red-bright bgBlueBright', '<red-bright bg-blue-bright>x</>'],
    ['#ff8800 bg#222', '<#ff8800 bg-#222222>x</>'],
    ['rgb(1, 2, 3) bg-ansi256(208)', '<#010203 bg-ansi256(208)>x</>'],
    ['salmon bg-gray22', '<#fa8072 bg-ansi256(254)>x</>'],
    ['', 'x'],
  ])('paints %j and nothing after it', (spec, shown) => {
    expect(cells(`${painter(spec, 3)('x')}.`)).toBe(`${shown}.`);
  });

  test('writes one sequence for each attribute, and closes each by its own code', () => {
    const { open, close } = painter('bold dim red #010203 bg-blue', 3);
    expect([open, close]).toEqual(['\x1b[1m\x1b[2m\x1b[38;2;1;2;3m\x1b[44m', '\x1b[49m\x1b[39m\x1b[22m']);
  });

  test('renders a style at the level asked for, not the one it was made at', () => {
    expect(painter(createStyle({ level: 0 }).hex('#f80'), 2).open).toBe('\x1b[38;5;208m');
    expect(painter(createStyle({ level: 3 }).red, 0)('a\nb')).toBe('a\nb');
  });

  test('leaves the empty text empty', () => {
    expect(painter('bold', 3)('')).toBe('');
  });

  test('closes at each line break', () => {
    expect(painter('bg-red', 1)('a\r\nb')).toBe('\x1b[41ma\x1b[49m\r\n\x1b[41mb\x1b[49m');
  });

  test.each([
    ['bold cyna', 'ERR_UNKNOWN_STYLE', '"cyan"'],
    ['bg-rde', 'ERR_UNKNOWN_STYLE', '"bg-red"'],
    ['constructor', 'ERR_UNKNOWN_STYLE', 'Unknown style "constructor"'],
    ['gray23', 'ERR_UNKNOWN_STYLE', '"gray'],
    ['#ff', 'ERR_INVALID_COLOR', '#ff8800'],
    ['-1,0,0', 'ERR_INVALID_COLOR', '255,136,0'],
    ['256,0,0', 'ERR_INVALID_COLOR', '0 to 255'],
    ['*6,0,0', 'ERR_INVALID_COLOR', '0 to 5'],
    [null, 'ERR_INVALID_OPTION', 'tokens'],
  ])('refuses %j, also without colour', (spec, code, hint) => {
    expect(() => painter(spec, 0)).toThrow(expect.objectContaining({ code, message: expect.stringContaining(hint) }));
  });
});
