import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { ROOT } from '../support/pty.ts';

const pages = [...readdirSync(ROOT), ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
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

const proseOf = (text: string) => text.replace(/^```.*?^```/gms, '');

const links = pages.flatMap(({ path, text }) =>
  [...proseOf(text).matchAll(/\]\((?!https?:)([\w./-]*)(?:#([^)]*))?\)/g)].map(([, target, anchor]) => ({
    from: path,
    to: target ? join(dirname(path), target) : path,
    anchor,
  })),
);

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(path: string): string[] {
  const headings = proseOf(readFileSync(join(ROOT, path), 'utf8')).match(/(?<=^#+ ).+/gm) ?? [];
  const names = headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier ? `${name}-${earlier}` : name;
  });
}

test('links lead to a file', () => {
  expect(links.filter(({ to }) => !existsSync(join(ROOT, to)))).toEqual([]);
});

test('links with an anchor lead to a heading', () => {
  const anchored = links.filter(({ anchor }) => anchor !== undefined);
  expect(anchored.length).toBeGreaterThan(10);
  expect(anchored.filter(({ to, anchor = '' }) => !anchorsOf(to).includes(anchor))).toEqual([]);
});

test('the README lists every page of the manual', () => {
  const listed = links.filter(({ from }) => from === 'README.md').map(({ to }) => to);
  expect(pages.map(({ path }) => path).filter((path) => path.startsWith('docs/') && !listed.includes(path))).toEqual(
    [],
  );
});
