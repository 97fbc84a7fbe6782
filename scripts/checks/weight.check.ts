import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import spinners from 'cli-spinners';
import colors from 'color-name';
import { build } from 'esbuild';
import { renderSpinner } from 'gaugeline/plumbing';
import { beforeAll, expect, test } from 'vitest';
import { createProject, type Project } from './project.ts';

let project: Project;
beforeAll(async () => {
  project = await createProject();
});

async function bundle(contents: string) {
  const { outputFiles, warnings } = await build({
    stdin: { contents, resolveDir: project.folder },
    bundle: true,
    minify: true,
    platform: 'node',
    format: 'esm',
    external: ['ink', 'react'],
    write: false,
  });
  expect(warnings).toEqual([]);
  return outputFiles[0].text;
}

async function outputOf(code: string) {
  writeFileSync(join(project.folder, 'program.mjs'), code);
  return (await project.run(process.execPath, 'program.mjs')).stdout;
}

test.each([
  ['progress', 'gaugeline', 170],
  ['Spinner', 'gaugeline/ink', 150],
  ['renderBar', 'gaugeline/plumbing', 70],
  ['formatBytes', 'gaugeline/plumbing', 10],
])('%s from %s weighs under %i kB', async (name, path, limit) => {
  const kilobytes = Buffer.byteLength(await bundle(`export { ${name} } from '${path}';`)) / 1000;
  console.log(`${name}: ${kilobytes.toFixed(0)} kB`);
  expect(kilobytes).toBeLessThan(limit);
});

test.each([
  ['runtime-fallback', '\x1b[31m'],
  ['runtime-fallback/strip', ''],
])('a bundle keeps the effect of importing style/%s', async (path, red) => {
  const code = await bundle(`import 'gaugeline/style/${path}'; console.log(JSON.stringify(globalThis.__DYE_RED__));`);
  expect(JSON.parse(await outputOf(code))).toBe(red);
});

test('a bundle still shows work that starts and ends while the process exits', async () => {
  const source = `import { createDisplay } from 'gaugeline';
    const display = createDisplay({ stream: process.stdout, mode: 'live' });
    process.on('exit', () => display.progress('Tidy').succeed());`;
  expect(await outputOf(await bundle(source))).toMatch(/Tidy/);
});

test('the packed table of spinners draws every frame of the original', async () => {
  const moments = Object.entries(spinners).flatMap(([spinner, { frames, interval }]) =>
    frames.map((_, index) => [index * interval, { spinner }]),
  );
  const source = `import { renderSpinner } from 'gaugeline/plumbing';
    console.log(JSON.stringify(${JSON.stringify(moments)}.map((args) => renderSpinner(...args))));`;
  expect(JSON.parse(await outputOf(source))).toEqual(moments.map((args) => renderSpinner(...args)));
});

test('the packed table of colours has every colour of the original', async () => {
  const source = `import { normalizeCSS } from 'gaugeline/style';
    const channelsOf = (name) => normalizeCSS(name).match(/\\d+/g).map(Number);
    console.log(JSON.stringify(${JSON.stringify(Object.keys(colors))}.map(channelsOf)));`;
  expect(JSON.parse(await outputOf(source))).toEqual(Object.values(colors));
});
