import control from 'gaugeline/console-control-strings';
import { expect, test } from 'vitest';
import { SGR_CODES } from '../../src/compat/console-control-strings/codes.ts';
import { original } from './support.ts';

const theirs = original('console-control-strings');

test('every function gives the same string', () => {
  expect(Object.keys(control).sort()).toEqual(Object.keys(theirs).sort());
  for (const name of Object.keys(theirs).filter((key) => key !== 'color')) {
    const needsPlace = name === 'goto' || name === 'horizontalAbsolute';
    for (const args of [...(needsPlace ? [] : [[]]), [0, 0], [1, 1], [75, 10], ['3', '4']]) {
      expect(control[name](...args), `${name}(${args})`).toBe(theirs[name](...args));
    }
  }
});

test('every colour gives the same string, alone and in lists', () => {
  const names = [...SGR_CODES.keys()];
  expect(names).toHaveLength(43);
  for (const args of [[], names, [names], ...names.map((name) => [name])]) {
    expect(control.color(...(args as string[]))).toBe(theirs.color(...args));
  }
});

test('odd numbers give no broken sequence', () => {
  expect([control.up(-2), control.up(1.5), control.goto(undefined as never, 2)]).toEqual(['', '\x1b[1A', '\x1b[2;1H']);
});

test('mistakes throw with a code', () => {
  expect(() => control.color('gray')).toThrow(/Did you mean "grey"/);
  expect(() => control.color('toString')).toThrow(expect.objectContaining({ code: 'ERR_UNKNOWN_STYLE' }));
  expect(() => control.horizontalAbsolute(undefined as never)).toThrow(
    expect.objectContaining({ code: 'ERR_INVALID_OPTION' }),
  );
});
