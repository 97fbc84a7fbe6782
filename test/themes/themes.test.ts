import { renderGauge, renderLogLine, renderTrackers } from 'gaugeline/plumbing';
import { style } from 'gaugeline/style';
import { createTerminal } from 'gaugeline/testing';
import { extendTheme, themes } from 'gaugeline/themes';
import { describe, expect, test } from 'vitest';
import { stripEscapes } from '../../src/text/escapes.ts';
import { installTree } from '../support/install-tree.ts';

const snapshot = installTree().snapshot();
const sample = (options: object) =>
  [
    renderTrackers(snapshot, { height: 8, ...options }),
    renderGauge({ section: 'a', subsection: 'b' }, options),
    renderLogLine({ level: 'warn', prefix: 'peer', message: 'text' }, options),
  ].join('\n');

describe.each(Object.values(themes))('$name', (theme) => {
  test('keeps its cells and uses only the colours of each level', () => {
    const [none, basic, palette, exact] = [0, 1, 2, 3].map((colorLevel) => sample({ theme, colorLevel })) as [
      string,
      string,
      string,
      string,
    ];
    expect(none).not.toContain('\x1b');
    expect(basic).toContain('\x1b[');
    expect(basic).not.toMatch(/[34]8;/);
    expect(palette).not.toMatch(/[34]8;2/);
    expect([basic, palette, exact].map(stripEscapes)).toEqual([none, none, none]);
  });

  test('degrades to ASCII', () => {
    expect(sample({ theme, unicode: false })).toMatch(/^[\n -~]+$/);
  });

  test('tells states and segments apart without colour', () => {
    for (const { states, bar } of [theme.glyphs, theme.asciiGlyphs]) {
      expect(new Set(Object.values(states)).size).toBe(7);
      expect(new Set([bar.done, bar.remaining, bar.failed, bar.skipped]).size).toBe(4);
    }
  });
});

test('extendTheme overrides any part and leaves its base alone', () => {
  const before = structuredClone(themes.default);
  const theme = extendTheme('default', {
    glyphs: { spinner: ['*'], bar: { done: '#' } },
    bar: { width: 4, styles: { done: style.magenta } },
    styles: { title: 'underline' },
  });
  const terminal = createTerminal();
  terminal.stream.write(renderGauge({ section: 'job', completed: 0.5 }, { theme, colorLevel: 3 }));
  expect(terminal.screen({ styled: true })).toBe('<cyan>*</> <magenta>##</><dim>──</>  50% <underline>job</>');
  expect(themes.default).toEqual(before);
});

test.each([
  [() => renderGauge({}, { theme: 'nmp' as never }), 'ERR_UNKNOWN_THEME', '"npm"'],
  [() => extendTheme('npm', { glyph: {} } as never), 'ERR_UNKNOWN_THEME_PART', '"glyphs"'],
  [() => extendTheme('npm', { glyphs: { bar: { done: '日' } } }), 'ERR_INVALID_OPTION', 'one cell'],
  [() => extendTheme('npm', { log: { prefix: 'magneta' } }), expect.stringMatching(/^ERR_/), '"magenta"'],
])('a mistake throws at the call (%#)', (call, code, fix) => {
  expect(call).toThrow(expect.objectContaining({ code, message: expect.stringContaining(fix) }));
});
