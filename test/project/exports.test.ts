// Whatever is exported is promised for good, so the list changes only on purpose.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { CLEAN_ENV, nodeArgs, ROOT } from '../support/pty.ts';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const paths = Object.entries<string | Record<string, string>>(JSON.parse(read('package.json')).exports);
const targets = Object.fromEntries(paths.map(([path, to]) => [path, typeof to === 'string' ? to : to.import]));
const entries = readdirSync(join(ROOT, 'src/entries'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts') && name !== 'cli.ts')
  .map((name) => name.slice(0, -3))
  .sort();

const typesOf = (entry: string) => join(ROOT, 'dist', `${entry}.d.ts`);
const program = ts.createProgram(entries.map(typesOf), { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
const namesOf = (entry: string) => {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(typesOf(entry)) as ts.SourceFile);
  return module
    ? checker
        .getExportsOfModule(module)
        .map(({ name }) => name)
        .sort()
    : [];
};

test('the import paths', async () => {
  const lines = Object.entries(targets).map(([path, target]) => `${path} -> ${target}\n`);
  await expect(lines.join('')).toMatchFileSnapshot('exports/paths.txt');
});

test('every path that needs no Ink has its three files', () => {
  for (const [path, conditions] of paths.filter(([path]) => !/^\.\/ink$|\.json$/.test(path))) {
    const file = targets[path] as string;
    expect(Object.entries(conditions), path).toEqual([
      ['import', file],
      ['module-sync', file.replace(/js$/, 'sync.cjs')],
      ['require', file.replace(/js$/, 'cjs')],
    ]);
  }
});

test.each(entries)('the names of %s', async (entry) => {
  const names = namesOf(entry).map((name) => `${name}\n`);
  await expect(names.join('')).toMatchFileSnapshot(`exports/${entry.replaceAll('/', '-')}.txt`);
});

test('every entry has an import path', () => {
  expect(entries.filter((entry) => !Object.values(targets).includes(`./dist/${entry}.js`))).toEqual([]);
});

test('every name is documented', () => {
  const words = new Set(
    readdirSync(join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .flatMap((name) => read(`docs/${name}`).match(/\w+/g) ?? []),
  );
  const names = entries.flatMap(namesOf).filter((name) => name !== 'default' && name !== 'module.exports');
  expect(names.filter((name) => !words.has(name))).toEqual([]);
});

test('no public type is `any`', () => {
  const withAny = program
    .getSourceFiles()
    .filter(({ fileName }) => fileName.startsWith(join(ROOT, 'dist')))
    .filter(function holdsAny(node: ts.Node): boolean {
      return node.kind === ts.SyntaxKind.AnyKeyword || Boolean(ts.forEachChild(node, holdsAny));
    });
  expect(withAny.map(({ fileName }) => fileName)).toEqual([]);
});

test('importing gaugeline loads nothing that it does not use', () => {
  const source = `import { Session } from 'node:inspector';
    const session = new Session(); const urls = []; session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url)); session.post('Debugger.enable');
    await import('gaugeline'); console.log(urls.filter((url) => url.startsWith('file:') && !url.includes('[eval')).join('\\n'));`;
  const urls = spawnSync(process.execPath, nodeArgs(source), { cwd: ROOT, env: CLEAN_ENV, encoding: 'utf8' })
    .stdout.trim()
    .split('\n');
  const loaded = urls
    .filter((url) => !url.includes('/node_modules/'))
    .flatMap((url) => readFileSync(new URL(url), 'utf8').match(/(?<=^\/\/#region )(src|components)\S+/gm) ?? []);
  expect(loaded).toContain('src/display/display.ts');
  expect(
    loaded.filter((path) =>
      /^components|^src\/(relay|bullmq|resume|compat|testing|cli)|^src\/style\/(\w+\/)?(chain|chroma|markup|zalgo|x11|ansi-|css)/.test(
        path,
      ),
    ),
  ).toEqual([]);
  expect(urls.filter((url) => url.includes('/node_modules/'))).toEqual([]);
});
