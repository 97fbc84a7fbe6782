import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/pty.ts';

/** A file may import from its own room and from those before it. */
const ROOMS = [
  ['src/text'],
  ['src/style'],
  ['themes'],
  ['src/tracker'],
  ['src/log'],
  ['src/events'],
  ['src/plumbing'],
  ['src/process'],
  ['src/terminal'],
  ['src/display'],
  ['components'],
  ['src/relay', 'src/bullmq', 'src/resume', 'src/compat', 'src/testing', 'src/cli'],
  ['src/entries'],
];

const sources = ['src', 'themes', 'components']
  .flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  )
  .filter((path) => /\.c?tsx?$/.test(path))
  .map((path) => {
    const text = readFileSync(join(ROOT, path), 'utf8');
    return { path, text, imports: ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName) };
  });
const isIn = (path: string, folders: string[]) => folders.some((folder) => path.startsWith(`${folder}/`));
const roomOf = (path: string) => ROOMS.findIndex((folders) => isIn(path, folders));
const pathsWhere = (holds: (source: (typeof sources)[number]) => boolean) =>
  sources.filter(holds).map(({ path }) => path);

test('every file is in a room', () => {
  expect(sources.length).toBeGreaterThan(50);
  expect(pathsWhere(({ path }) => roomOf(path) === -1)).toEqual([]);
});

test('imports point up the list of rooms only', () => {
  const pointsDown = (path: string, name: string) =>
    name.startsWith('gaugeline') || (name.startsWith('.') && roomOf(join(dirname(path), name)) > roomOf(path));
  expect(pathsWhere(({ path, imports }) => imports.some((name) => pointsDown(path, name)))).toEqual([]);
});

test('no file imports itself by way of others', () => {
  const VALUE_IMPORT = /^(?:import|export) (?!type )[^;]*? from '(\.[^']+)'/gm;
  const importsOf = new Map(
    sources.map(({ path, text }) => [
      path,
      [...text.matchAll(VALUE_IMPORT)].map(([, name = '']) => join(dirname(path), name)),
    ]),
  );
  const reachesItself = (path: string) => {
    const reached = new Set(importsOf.get(path));
    for (const next of reached) for (const name of importsOf.get(next) ?? []) reached.add(name);
    return reached.has(path);
  };
  expect(importsOf.get('src/tracker/tracker.ts')).toContain('src/tracker/node.ts');
  expect([...importsOf.keys()].filter(reachesItself)).toEqual([]);
});

test('only its own folder sees the fields of a node, or the rules that change them', () => {
  const reachesIn = (name: string) => /tracker\/(node|changes|group|tally)\.ts$/.test(name);
  expect(pathsWhere(({ imports }) => imports.some(reachesIn))).toEqual([]);
});

test('only the components and the Ink test helper import React or Ink', () => {
  const usesInk = (name: string) => /^(react|ink)($|\/)|\/components\//.test(name);
  const mayUseInk = (path: string) => /^components\/|^src\/testing\/.*ink|^src\/entries\/ink/.test(path);
  expect(pathsWhere(({ path, imports }) => !mayUseInk(path) && imports.some(usesInk))).toEqual([]);
});

test('the rooms up to plumbing know nothing of the process', () => {
  const pure = ['src/text', 'themes', 'src/tracker', 'src/log', 'src/events', 'src/plumbing'];
  expect(
    pathsWhere(({ path, text }) => isIn(path, pure) && /\bprocess\.(env|std|argv)|\bDate\.now\(/.test(text)),
  ).toEqual([]);
});
