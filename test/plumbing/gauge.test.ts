import { type GaugeStatus, renderGauge, type Template } from 'gaugeline/plumbing';
import { extendTheme } from 'gaugeline/themes';
import { expect, test } from 'vitest';
import { installTree } from '../support/install-tree.ts';

const status = { section: 'fetch', subsection: 'react', completed: 0.5, spun: 1 };

test('the default and the classic line', () => {
  expect(renderGauge(status)).toBe('⠙ ━━━━━━━━━━━───────────  50% fetch › react');
  expect(renderGauge(status, { theme: 'npm' })).toBe('(#########⠂⠂⠂⠂⠂⠂⠂⠂⠂) ⠙ fetch > react');
  expect(renderGauge(status, { theme: 'npm', unicode: false })).toBe('[#########.........] \\ fetch > react');
});

test.each<[string, Template, string, GaugeStatus?]>([
  ['kerning takes the larger side', [{ value: 'a', kerning: 1 }, { value: 'b', kerning: 3 }, 'c'], 'a   b   c'],
  ['an empty item takes its kerning with it', ['a', { type: 'section', kerning: 2 }, 'b'], 'ab'],
  ['length pads and cuts', [{ value: 'ab', length: 4 }, { value: 'cdefg', length: 3 }, '|'], 'ab  cde|'],
  [
    'min and max beat length',
    [{ value: 'abcdefgh', length: 6, maxLength: 3 }, { value: 'x', length: 1, minLength: 3 }, '|'],
    'abcx  |',
  ],
  ['a length may be a share', [{ value: 'a', length: '25%' }, '|'], 'a    |'],
  [
    'alignment',
    ['|', { value: 'a', length: 3, align: 'right' }, { value: 'b', length: 3, align: 'center' }, '|'],
    '|  a b |',
  ],
  [
    'defaults',
    [
      { type: 'speed', default: 'n/a' },
      { type: 'section', default: '?' },
    ],
    'n/a?',
  ],
  ['keys of the status', [{ type: 'files' }], '0', { files: 0 }],
  [
    'functions share the spare width',
    [
      '|',
      (_status, _theme, width) => 'a'.repeat(width),
      { value: (_status, _theme, width) => 'b'.repeat(width), maxLength: 4 },
      '|',
    ],
    '|aaaaaaaaaaaaaabbbb|',
  ],
  [
    'a function in the status gets its own theme',
    [{ type: 'dots' }],
    '***',
    { dots: (_: unknown, theme: string) => theme.repeat(3), dotsTheme: '*' },
  ],
  [
    'pre and post, only with a value',
    [
      { type: 'a', pre: '<', post: '>' },
      { type: 'b', pre: '<' },
    ],
    '<1>',
    { a: 1, b: '' },
  ],
  [
    'pre and post from the status count towards the length',
    [{ type: 'progressbar', length: 6 }],
    '(━━──)',
    { completed: 0.5, preProgressbar: '(', postProgressbar: ')' },
  ],
  ['the last item loses room first', ['0123456789', '0123456789ab', 'c'], '01234567890123456789'],
  ['values stay text', [{ type: 'a' }, () => '\x1b[2Jx\ny'], 'a bx y', { a: 'a\r\nb' }],
])('%s', (_name, template, expected, values = {}) => {
  expect(renderGauge(values, { template, width: 20 })).toBe(expected);
});

test('a theme can hold values for items', () => {
  const theme = extendTheme('npm', { gauge: { values: { preSubsection: '/', logo: '📦' } } });
  expect(renderGauge(status, { theme, template: [{ type: 'logo' }, { type: 'subsection' }] })).toBe('📦/react');
});

test('a snapshot feeds the built-in columns', () => {
  const fetch = installTree().snapshot().children[1];
  const template = ['name', 'percent', 'counts', 'rate', 'elapsed', 'eta', 'subsection'].map((type) => ({
    type,
    kerning: 1,
  }));
  expect(renderGauge(fetch, { template })).toMatch(
    /^Fetch 45% 27.0\/60.0 MB 6.\d MB\/s 4s 8s left › typescript@6.0.3$/,
  );
});

test('mistakes name their fix', () => {
  expect(() => renderGauge({}, { template: [{ type: 'progresbar' }] })).toThrow(/Did you mean "progressbar"/);
  expect(() => renderGauge({}, { template: [{ value: 'a', align: 'middle' as never }] })).toThrow(
    expect.objectContaining({ code: 'ERR_INVALID_OPTION' }),
  );
});
