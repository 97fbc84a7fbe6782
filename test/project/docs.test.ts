import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { ROOT } from '../support/pty.ts';

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(join(ROOT, path), 'utf8') }));

// Inside the project, so that imports resolve as they do in the examples.
mkdirSync(join(ROOT, '.scratch'), { recursive: true });
const folder = mkdtempSync(join(ROOT, '.scratch', 'docs-'));
afterAll(() => rmSync(folder, { recursive: true }));

const blocks = pages.flatMap(({ path, text }) =>
  [...text.matchAll(/^```(tsx?|js)\n(.*?)^```/gms)].map(([, language, code = ''], index) => {
    const name = `${path.replace(/\W/g, '-')}-${index + 1}`;
    return { name, code, file: join(folder, `${name}.${language === 'js' ? 'cjs' : language}`) };
  }),
);

test('the code in the docs type-checks', () => {
  for (const { file, code } of blocks) writeFileSync(file, file.endsWith('.cjs') ? code : `${code}\nexport {};\n`);
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  // Without `paths`, the blocks see the built package, as a reader's code would.
  const program = ts.createProgram(
    blocks.map(({ file }) => file),
    { ...options, paths: undefined, allowJs: true, checkJs: true, verbatimModuleSyntax: false },
  );
  const host = { getCanonicalFileName: String, getCurrentDirectory: () => folder, getNewLine: () => '\n' };
  expect(blocks.length).toBeGreaterThan(20);
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe('');
});

const RESULT = /^(.+); \/\/ => (.+)$/gm;

test.each(blocks.filter(({ code }) => code.match(RESULT)))(
  '$name gives the results that it shows',
  async ({ name, code }) => {
    const file = join(folder, `${name}-run.tsx`);
    writeFileSync(file, `export const pairs = [];\n${code.replace(RESULT, 'pairs.push([$1, $2]);')}`);
    const { pairs } = await import(file);
    expect(pairs.length).toBeGreaterThan(0);
    for (const [actual, shown] of pairs) expect(actual).toEqual(shown);
  },
);

test('links lead somewhere, and the README lists every page', () => {
  const links = pages.flatMap(({ path, text }) =>
    [...text.replace(/^```.*?^```/gms, '').matchAll(/\]\((?!https?:|#)([\w./-]+)[^)]*\)/g)].map(([, target = '']) => ({
      from: path,
      to: join(dirname(path), target),
    })),
  );
  expect(links.filter(({ to }) => !existsSync(join(ROOT, to)))).toEqual([]);
  const listed = links.filter(({ from }) => from === 'README.md' || from === 'docs/styles.md').map(({ to }) => to);
  expect(
    pages
      .slice(1)
      .map(({ path }) => path)
      .filter((path) => !listed.includes(path)),
  ).toEqual([]);
});
