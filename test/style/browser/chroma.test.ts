import { format } from 'node:util';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { dye } from 'gaugeline/style';
import { chroma } from 'gaugeline/style/browser';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { cells } from '../cells.ts';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe('in a browser', () => {
  test.each([
    [chroma.bold.red, 'color:red;font-weight:bold;'],
    [chroma.salmon.italic, 'color:salmon;font-style:italic;'],
    [chroma.cornFlowerBlue, 'color:cornflowerblue;'],
    [chroma.underline.strike, 'text-decoration:underline line-through;'],
    [chroma.bold.color('#f0c'), 'color:#f0c;font-weight:bold;'],
    [chroma.color('rgba(255,0,100,0.4)'), 'color:rgba(255,0,100,0.4);'],
    [
      chroma.bg('linear-gradient(red, blue)').color('var(--x)'),
      'color:var(--x);background:linear-gradient(red, blue);',
    ],
    [chroma.size('2em').padding('0.5em').style('a:b; c:d'), 'font-size:2em;padding:0.5em;a:b; c:d;'],
    [chroma.font('Georgia').radius('4px').border('double'), 'font-family:Georgia;border-radius:4px;border:double;'],
    [chroma.ansi256(208).bgBlue.inverse, 'color:blue;background:rgb(255, 135, 0);'],
    [chroma.red.reset.hidden, 'color:transparent;'],
    [dye('bold', '#f00'), 'color:rgb(255, 0, 0);font-weight:bold;'],
  ])('style %# becomes CSS', (style, css) => {
    expect(chroma.args(style, 'x')).toEqual(['%c%s', css, 'x']);
  });

  test('a style runs on until it is replaced or cleared, and objects stay objects', () => {
    const object = { foo: 'bar' };
    expect(chroma.args(chroma.red('a'), object, 1, chroma.blue, 'b', chroma.clear, '%c')).toEqual([
      '%c%s%c %o %c%s%c %c%s%c %s',
      ...['color:red;', 'a', '', object, 'color:red;', '1', '', 'color:blue;', 'b', '', '%c'],
    ]);
    expect(chroma.red.args(chroma.none, 'a')).toEqual(['%s', 'a']);
  });

  test('a mistake throws, but a probe does not', async () => {
    expect(() => chroma.salmn).toThrow('"salmon"');
    expect(() => chroma.paddin).toThrow('"padding"');
    expect(() => chroma.bg('gren')).toThrow('"green"');
    expect(await chroma.red).toBe(chroma.red);
    expect(JSON.stringify({ a: chroma })).toBe('{}');
    expect(format(chroma.red)).toContain('Function');
  });

  test('the built entry bundles for a browser and logs without Node', async () => {
    const contents = `import { chroma } from './dist/style/browser.js';
      const { warn } = chroma.red; warn('a'); chroma.error('b'); chroma.log();`;
    const { outputFiles } = await build({ stdin: { contents, resolveDir: '.' }, bundle: true, write: false });
    const console = { log: vi.fn(), warn: vi.fn(), error: vi.fn() };
    runInNewContext(outputFiles[0].text, { console });
    expect(console.warn.mock.calls).toEqual([['%c%s', 'color:red;', 'a']]);
    expect(console.error.mock.calls).toEqual([['%s', 'b']]);
    expect(console.log.mock.calls).toEqual([[]]);
  });
});

describe('in a terminal', () => {
  test.each([
    ['3', '<bold white bg-#008000>INFO</> <italic #a52a2a>100%s</> { a: 1 } plain'],
    ['0', 'INFO 100%s { a: 1 } plain'],
  ])('at level %s what only CSS can do falls away', (level, shown) => {
    vi.stubEnv('FORCE_COLOR', level);
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const badge = chroma.bg('green').white.bold.padding('2px 5px 1px').radius('0.2rem');
    chroma.warn(badge('INFO'), chroma.color('brown').italic, '100%s', { a: 1 }, chroma.color('var(--x)'), 'plain');
    expect(cells(format(...warn.mock.calls[0]))).toBe(shown);
  });
});
