import { build } from 'esbuild';
import { createStyle, stockColorPalette } from 'gaugeline/style';
import { describe, expect, test } from 'vitest';
import { gradientPainters } from '../../src/style/color/gradient.ts';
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

describe('downsampling', () => {
  test.each([
    ['#3b6ea5', 34],
    ['#4e7a4e', 32],
    ['#8b3a3a', 31],
    ['#5f8787', 36],
    ['#7a4a8a', 35],
    ['#ff8800', 93],
    ['#000', 30],
    ['#666', 90],
    ['#ccc', 37],
    ['#fff', 97],
    ['ansi256(9)', 91],
    ['*0,0,2', 34],
  ])('%s keeps its hue in 16 colours', (color, code) => {
    expect(painter(color, 1).open).toBe(`\x1b[${code}m`);
    expect(painter(`bg-${color}`, 1).open).toBe(`\x1b[${code + 10}m`);
  });

  test('each colour of the cube and the ramp finds its own entry', () => {
    for (let index = 16; index < 256; index++) {
      expect(painter(stockColorPalette[index], 2).open).toBe(`\x1b[38;5;${index}m`);
    }
  });
});

describe('gradientPainters', () => {
  const opens = (stops, steps) => gradientPainters(stops, steps, 3).map(({ open }) => open.slice(7, -1));

  test('passes through every stop', () => {
    expect(opens(['red', '#0f0', 'blue'], 5)).toEqual(['255;0;0', '128;128;0', '0;255;0', '0;128;128', '0;0;255']);
  });

  test('copes with few steps and stops', () => {
    expect(opens(['red', 'blue'], 1)).toEqual(['255;0;0']);
    expect(opens(['red'], 2)).toEqual(['255;0;0', '255;0;0']);
    for (const steps of [0, -1, NaN, Infinity]) expect(opens(['red'], steps)).toEqual([]);
  });

  test('shares a painter between neighbours that look alike', () => {
    expect(new Set(gradientPainters(['#c00', '#00c'], 40, 1)).size).toBe(3);
  });

  test('refuses bad stops without colour too', () => {
    expect(() => gradientPainters(['ornage'], 0, 0)).toThrow('"orange"');
    expect(() => gradientPainters([], 3, 0)).toThrow('one or more');
  });
});
