import { expect, test } from 'vitest';
import { unknownName } from '../../src/text/errors.ts';

const VALID = ['npm', 'warn', 'total', 'maxRows', 'passthrough', '--help', '--lines', '--tail'];
const suggestionFor = (name: string) => /Did you mean "(.*?)"/.exec(unknownName('E', 'x', name, VALID).message)?.[1];

test.each([
  ['nmp', 'npm'],
  ['totl', 'total'],
  ['TOTAL', 'total'],
  ['max_rows', 'maxRows'],
  ['pass', 'passthrough'],
  ['warning', 'warn'],
  ['--line', '--lines'],
])('%s suggests %s', (name, meant) => {
  expect(suggestionFor(name)).toBe(meant);
});

test.each(['', '-l', '--desc', '--size', '--title', 'big.bin', 'yarn2', 'constructor'])(
  '%j suggests nothing',
  (name) => {
    expect(suggestionFor(name)).toBeUndefined();
  },
);

test('a short list of choices is given, with or without a suggestion', () => {
  expect(unknownName('E', 'mode', 'fancy', ['live', 'off']).message).toBe(
    'Unknown mode "fancy". Choose from: live, off.',
  );
});
