// Our lines and the program's in a pipe, with a reader that waits to be told.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { IMPORTS } from '../support/program.ts';
import { CLEAN_ENV, nodeArgs, ROOT } from '../support/pty.ts';

const LINE = `info ${'x'.repeat(50)}\n`;
const FILL = `const log = createLogger(); for (let line = 0; line < 20000; line++) log.info('x'.repeat(50));`;

/** Starts a program with `2>&1`. Nobody reads its output until it has called `read()`. */
function start(source: string) {
  const read = `const read = () => process.getBuiltinModule('fs').writeSync(3, 'read');`;
  const child = spawn('sh', ['-c', 'exec "$@" 2>&1', 'sh', process.execPath, ...nodeArgs(IMPORTS + read + source)], {
    cwd: ROOT,
    env: CLEAN_ENV,
    stdio: ['ignore', 'pipe', 'ignore', 'pipe'],
  });
  const stdout = child.stdout as Readable;
  // With a listener for this, Node leaves the rest to be read after the exit.
  stdout.on('readable', () => {});
  return { child, output: once(child.stdio[3] as Readable, 'readable').then(() => text(stdout)) };
}

test.concurrent('a finished program exits though nobody reads', async () => {
  const { child } = start(
    `${FILL} console.log('own'); await new Promise((done) => process.stderr.write('\\n', done));`,
  );
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test.concurrent.each([
  ['before it has read', '', 'read();'],
  ['while it reads', 'if (line === 9999) { read(); await turn(); }', ''],
])('process.exit loses no line to a slow reader, %s', async (_name, during, after) => {
  const { child, output } = start(`const log = createLogger(); for (let line = 0; line < 20000; line++) {
    (line % 3 || line < 8000 ? log.info : (...args) => console.error('info', ...args))('line', line, 'x'.repeat(50)); ${during} }
    ${after} process.exit(5);`);
  const [seen, [status]] = await Promise.all([output, once(child, 'exit')]);
  const expected = Array.from({ length: 20_000 }, (_, index) => `info line ${index} ${'x'.repeat(50)}\n`).join('');
  expect([seen.length, seen === expected, status]).toEqual([expected.length, true, 5]);
});

test.concurrent.each([
  [
    'what it pipes in',
    `Readable.from(['a', 'b'.repeat(99_999), 'c']).pipe(process.stderr);`,
    `a${'b'.repeat(99_999)}c`,
  ],
  ['the other stream', `console.log('a'); log.info('b'); console.log('c');`, 'a\ninfo b\nc\n'],
  ['the chunk of `end`', `process.stderr.write('a'); process.stderr.end('b');`, 'ab'],
])('a full pipe does not hold up the job, and %s waits its turn', async (_name, rest, tail) => {
  const seen = await start(`import { Readable } from 'node:stream'; ${FILL} ${rest} read();`).output;
  expect([seen.slice(-20), seen === LINE.repeat(20_000) + tail]).toEqual([(LINE + tail).slice(-20), true]);
});

test.concurrent('a line waits for the rest of a long one on the other stream', async () => {
  const source = `const log = createLogger(); console.log('y'.repeat(2e6)); read(); for (let line = 0; line < 50; line++) { block(2); log.info('x'.repeat(50)); }`;
  expect((await start(source).output).replace(/y+/g, 'y')).toBe(`y\n${LINE.repeat(50)}`);
});

test.concurrent('a program that waits for `drain` stays for a reader that comes late', async () => {
  const source = `${FILL} await turn(); setTimeout(read, 50).unref(); process.stderr.once('drain', () => console.log('drained'));`;
  expect((await start(source).output).slice(-10)).toBe('x\ndrained\n');
});
