import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { runInNewContext } from 'node:vm';
import { createDyeRawValues, createDyeReplacements, dyeGlobals } from 'gaugeline/style/constants';
import eslintConfig from 'gaugeline/style/eslint';
import oxlintConfig from 'gaugeline/style/oxlint';
import rolldownPlugin from 'gaugeline/style/rolldown';
import vitePlugin from 'gaugeline/style/vite';
import { rolldown } from 'rolldown';
import { build } from 'vite';
import { afterAll, expect, test } from 'vitest';
import { cells } from '../cells.ts';

const project = mkdtempSync(join(tmpdir(), 'gaugeline-constants-'));
afterAll(() => rmSync(project, { recursive: true }));

const entry = join(project, 'entry.js');
writeFileSync(entry, 'report(__DYE_RED__ + __DYE_BG_GRAY05__ + "a" + __DYE_RESET__ + __DYE_BOLD__);');
const define = { __DYE_BOLD__: '"mine"' };

const bundlers = {
  async vite(options) {
    const [{ output }] = await build({
      root: project,
      configFile: false,
      logLevel: 'silent',
      define,
      plugins: [vitePlugin(options)],
      build: { write: false, lib: { entry, formats: ['es'] } },
    });
    return output[0].code;
  },
  async rolldown(options) {
    const bundle = await rolldown({ input: entry, transform: { define }, plugins: [rolldownPlugin(options)] });
    const { output } = await bundle.generate();
    await bundle.close();
    return output[0].code;
  },
};

test('the table', () => {
  const values = createDyeRawValues();
  expect(Object.keys(values)).toHaveLength(93);
  expect(values).toMatchObject({
    __DYE_RESET__: '\x1b[0m',
    __DYE_COLOR_OFF__: '\x1b[39m',
    __DYE_BG_OFF__: '\x1b[49m',
    __DYE_UNDERSCORE__: '\x1b[4m',
    __DYE_CROSSED_OFF__: '\x1b[29m',
    __DYE_BG_BLUE_BRIGHT__: '\x1b[104m',
    __DYE_GRAY01__: '\x1b[38;5;233m',
    __DYE_BG_GRAY22__: '\x1b[48;5;254m',
  });
  expect(createDyeReplacements().__DYE_RED__).toBe('"\\u001b[31m"');
  expect(new Set(Object.values(createDyeReplacements({ strip: true })))).toEqual(new Set(['""']));
});

test.each([
  ['vite', undefined, '<red bg-ansi256(237)>a</>mine'],
  ['vite', { strip: true }, 'amine'],
  ['rolldown', undefined, '<red bg-ansi256(237)>a</>mine'],
  ['rolldown', { strip: true }, 'amine'],
])('a %s build with %j replaces them', async (bundler, options, shown) => {
  const code = await bundlers[bundler](options);
  expect(cells(runInNewContext(code, { report: (text) => text }))).toBe(shown);
});

test('every lint config has every name', () => {
  const built = (name) => JSON.parse(readFileSync(`dist/style/${name}.json`, 'utf8'));
  const expected = Object.fromEntries(Object.keys(createDyeRawValues()).map((name) => [name, 'readonly']));
  for (const globals of [dyeGlobals, eslintConfig.languageOptions.globals, oxlintConfig.overrides[0].globals]) {
    expect(globals).toEqual(expected);
  }
  expect([built('globals'), built('oxlint')]).toEqual([expected, oxlintConfig]);
});

test.each([
  ['runtime-fallback', ['\x1b[31m', 'mine']],
  ['runtime-fallback/strip', ['', '']],
])('%s defines them', (path, expected) => {
  const source = `globalThis.__DYE_BOLD__ = 'mine'; require('gaugeline/style/${path}');
    JSON.stringify([__DYE_RED__, __DYE_BOLD__])`;
  expect(JSON.parse(execFileSync(process.execPath, ['-p', source], { encoding: 'utf8' }))).toEqual(expected);
});

test('the built types declare them, and check tokens, formats and plugins', () => {
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(resolve('.'), join(project, 'node_modules/gaugeline'), 'junction');
  for (const name of ['vite', 'rolldown', '@types']) {
    symlinkSync(resolve('node_modules', name), join(project, 'node_modules', name), 'junction');
  }
  const source = `
    import { dye, highlight, style } from 'gaugeline/style';
    import { chroma } from 'gaugeline/style/browser';
    import forRolldown from 'gaugeline/style/rolldown';
    import forVite from 'gaugeline/style/vite';
    export const plugins: [import('vite').Plugin, import('rolldown').Plugin] = [forVite(), forRolldown()];
    export const red: string = __DYE_RED__;
    dye('bold', 'bg-red', '#f00', '*5,0,0', 'bg255,0,0', 'gray05', 'salmon', style.red);
    chroma.salmon.bold.size('2em').log('a');
    const repeat = dye<[string, number]>('bold').format((text, times) => text.repeat(times));
    const inferred = style.red.format((width: number) => '-'.repeat(width));
    highlight(1, { number: repeat });
    // @ts-expect-error
    repeat('a', 'b');
    // @ts-expect-error
    inferred('a');
    // @ts-expect-error
    dye('blod');
    // @ts-expect-error
    dye('gray23');
    // @ts-expect-error
    __DYE_PINK__;`;
  writeFileSync(join(project, 'check.mts'), source);
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node', 'check.mts'];
  const tsc = resolve('node_modules/typescript/bin/tsc');
  const { stdout, status } = spawnSync(process.execPath, [tsc, ...flags], { cwd: project, encoding: 'utf8' });
  expect([stdout, status]).toEqual(['', 0]);
});
