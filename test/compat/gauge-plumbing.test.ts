import fc from 'fast-check';
import baseTheme from 'gaugeline/gauge/base-theme';
import Plumbing from 'gaugeline/gauge/plumbing';
import ThemeSet from 'gaugeline/gauge/theme-set';
import themes from 'gaugeline/gauge/themes';
import { describe, expect, test } from 'vitest';
import { textWidth } from '../../src/text/width.ts';
import { cellsOf, original } from './support.ts';

const OldPlumbing = original('gauge/lib/plumbing');
const OldThemeSet = original('gauge/lib/theme-set');
const oldThemes = original('gauge/lib/themes');

const DEFAULT = [
  { type: 'progressbar', length: 20 },
  { type: 'activityIndicator', kerning: 1, length: 1 },
  { type: 'section', kerning: 1, default: '' },
  { type: 'subsection', kerning: 1, default: '' },
];
const draw = (template, status, width = 40, theme = themes.getTheme('ASCII')) =>
  new Plumbing(theme, template, width).show(status).replace('\x1b[0m\x1b[K\r', '');

const word = fc.stringMatching(/^[a-z][a-z0-9 @./-]{0,24}$/);
const text = fc.oneof(
  { arbitrary: word, weight: 4 },
  fc.constantFrom('日本語です', 'naïve', 'a 漢字 b'),
  word.map((plain) => `\x1b[31m${plain.trim()}\x1b[39m`),
);
const status = fc.record({
  section: text,
  subsection: text,
  count: fc.nat(5000),
  completed: fc.oneof(
    fc.integer({ min: -10, max: 110 }).map((percent) => percent / 100),
    fc.constant(Number.NaN),
  ),
  spun: fc.nat(50),
});
const length = fc.oneof(
  fc.integer({ min: 1, max: 30 }),
  fc.integer({ min: 5, max: 60 }).map((share) => `${share}%`),
);
const shape = fc.record(
  {
    kerning: fc.nat(3),
    length,
    minLength: length,
    maxLength: length,
    align: fc.constantFrom('left', 'right', 'center'),
    padLeft: fc.nat(2),
  },
  { requiredKeys: [] },
);
const source = fc.oneof(
  {
    weight: 5,
    arbitrary: fc
      .constantFrom('progressbar', 'activityIndicator', 'section', 'subsection', 'count', 'room')
      .map((type) => ({ type })),
  },
  word.map((value) => ({ value })),
  word.map((fallback) => ({ type: 'absent', default: fallback })),
);
const template = fc.array(
  fc.oneof(word, { weight: 5, arbitrary: fc.tuple(source, shape).map(([what, how]) => ({ ...what, ...how })) }),
  { minLength: 1, maxLength: 5 },
);
const changes = fc
  .record(
    {
      preSection: fc.constantFrom('<', '«« '),
      postSection: fc.constant('>'),
      postCount: fc.constant(' files'),
      preProgressbar: fc.constantFrom('', '|>'),
      progressbarTheme: fc.record(
        { complete: fc.constantFrom('=', '=-', '█'), remaining: fc.constantFrom(' ', '·') },
        { noNullPrototype: true },
      ),
      activityIndicatorTheme: fc.constantFrom<string | string[]>('ab', ['..', 'oo', 'OO']),
    },
    { requiredKeys: [], noNullPrototype: true },
  )
  .map((theme) => ({
    ...theme,
    roomTheme: { mark: '~' },
    room: (values, own, width) => `${own.mark}${width}/${values.spun}`,
  }));
const themeName = fc.constantFrom(...themes.getThemeNames());

function expectSameCells(ours: string, theirs: string) {
  if (ours === theirs) return;
  // Cutting coloured text, gauge loses the closing code, so only the characters can be compared there.
  const leaks = /\x1b\[31m|\x1b\[\d+;\d+m(?![#.⠂]*\x1b\[0m)/.test(theirs);
  const cells = (frame: string) => cellsOf(leaks ? frame.replace(/\x1b\[[\d;]*m/g, '') : frame);
  expect(cells(ours)).toBe(cells(theirs));
}

/** Whether gauge leaves a function no room. That item then vanishes, and gauge miscounts the kerning around it. */
function starves(items, theme, values, width: number): boolean {
  let least = Infinity;
  const value = (_values, _theme, cells: number) => {
    least = Math.min(least, cells);
  };
  const isFunction = ({ type }) =>
    typeof theme[type] === 'function' ||
    Object.keys(theme).some((key) => new RegExp(`^(pre|post)${type}$`, 'i').test(key));
  new OldPlumbing(
    theme,
    items.map((item) => (isFunction(item) ? { ...item, value } : item)),
    width,
  ).show(values);
  return least <= 0;
}

describe('against gauge', () => {
  test('the default template gives the same bytes in every theme', () => {
    const plain = fc.record({
      section: word,
      subsection: word,
      completed: fc.double({ min: 0, max: 1, noNaN: true }),
      spun: fc.nat(),
    });
    fc.assert(
      fc.property(themeName, plain, fc.integer({ min: 20, max: 120 }), (name, values, width) => {
        expect(new Plumbing(themes.getTheme(name), DEFAULT, width).show(values)).toBe(
          new OldPlumbing(oldThemes.getTheme(name), DEFAULT, width).show(values),
        );
      }),
      { numRuns: 300 },
    );
  });

  test('random templates, themes and widths give the same cells', () => {
    fc.assert(
      fc.property(
        template,
        themeName,
        changes,
        status,
        fc.integer({ min: 1, max: 120 }),
        (items, name, own, values, width) => {
          const ours = new Plumbing(themes.newTheme(themes.getTheme(name), own), items, width).show(values);
          expect(textWidth(ours.slice(0, -1))).toBeLessThanOrEqual(width);
          const theme = oldThemes.newTheme(oldThemes.getTheme(name), own);
          fc.pre(!starves(items, theme, values, width));
          expectSameCells(ours, new OldPlumbing(theme, items, width).show(values));
        },
      ),
      { numRuns: Number(process.env.RUNS ?? 1000) },
    );
  });

  test('a theme can open a style before an item and close it after', () => {
    const own = { preSection: '\x1b[44m', postSection: '\x1b[0m' };
    const items = ['\x1b[1m', 'a', '\x1b[22m', { type: 'section', kerning: 1, length: 8 }, 'z'];
    const ours = new Plumbing(own, items, 30).show({ section: 'go' });
    expect(ours).toBe(new OldPlumbing(own, items, 30).show({ section: 'go' }));
    expect(ours).toContain('\x1b[44m go \x1b[0m');
  });

  test('the stock themes hold the same values', () => {
    expect(JSON.parse(JSON.stringify(themes.themes))).toEqual(JSON.parse(JSON.stringify(oldThemes.themes)));
    expect(themes.getThemeNames()).toEqual(oldThemes.getThemeNames());
    expect(themes.defaults).toEqual(oldThemes.defaults);
  });

  test('random theme sets pick the same default', () => {
    const selector = (platforms: string[]) =>
      fc.record(
        { hasUnicode: fc.boolean(), hasColor: fc.boolean(), platform: fc.constantFrom(...platforms) },
        { requiredKeys: [] },
      );
    fc.assert(
      fc.property(
        fc.array(selector(['linux', 'win32']), { maxLength: 6 }),
        selector(['linux', 'aix']),
        (defaults, wanted) => {
          const [ours, theirs] = [new ThemeSet(), new OldThemeSet()].map((set) => {
            defaults.forEach((given, id) => {
              set.addTheme(`theme${id}`, { id });
              set.setDefault(given, `theme${id}`);
            });
            try {
              return set(wanted).id;
            } catch (error) {
              return [error.code, error.hasUnicode, error.hasColor];
            }
          });
          expect(ours).toEqual(theirs);
        },
      ),
      { numRuns: 500 },
    );
  });

  test.each([
    [[], { section: 'a', subsection: '', completed: 0.5, spun: 1 }],
    [[], { section: 'a', subsection: 'b', completed: null, spun: 1 }],
    [[], { section: 'a', subsection: 'b', completed: Infinity, spun: 1 }],
    [
      [{ type: 'progressbar' }, { type: 'section', kerning: 1 }, { type: 'gone' }],
      { section: 'a', gone: '', completed: 1 },
    ],
    [
      [{ type: 'gone' }, { type: 'section', kerning: 1 }, { type: 'progressbar' }],
      { section: 'a', gone: null, completed: 1 },
    ],
    [[{ value: 42 }, { value: true }, '|'], {}],
  ])('items that are empty or no strings: %j %j', (given, values) => {
    const items = given.length > 0 ? given : DEFAULT;
    expect(new Plumbing(themes.getTheme('ASCII'), items, 40).show(values)).toBe(
      new OldPlumbing(oldThemes.getTheme('ASCII'), items, 40).show(values),
    );
  });

  test('the control strings are the same', () => {
    const [ours, theirs] = [new Plumbing({}, []), new OldPlumbing({}, [])];
    for (const method of ['hide', 'hideCursor', 'showCursor', 'show']) expect(ours[method]()).toBe(theirs[method]());
    expect(ours.width).toBe(80);
  });
});

describe('where gauge goes wrong', () => {
  test('kerning is between the items that are shown', () => {
    expect(draw(DEFAULT, { completed: 0, spun: 0, section: '', subsection: 'b' })).toBe('[..................] - > b');
    expect(draw(DEFAULT, { completed: 0, section: 'a' })).toBe('[..................] a');
    expect(draw(['a', '', '', { value: 'b', kerning: 1 }], {})).toBe('a b');
  });

  test('text is cut between graphemes, and its styles are closed', () => {
    const cut = (section: string) => draw([{ type: 'section', length: 3 }, '|'], { section });
    expect(cut('😀😀😀')).toBe('😀 |');
    expect(cut('🫠🥲')).toBe('🫠 |');
    expect(cut('\x1b[31mabcdef\x1b[39m')).toBe('\x1b[31mabc\x1b[39m|');
    expect(baseTheme.activityIndicator({ spun: 1 }, '🌑🌒')).toBe('🌒');
  });

  test('text never moves the cursor', () => {
    const section = 'a\nb\x1b[2J\x1b[5Ac\td';
    expect(draw([{ type: 'section' }], { section })).toBe('a bc d');
    expect(draw([{ value: (values) => values.section }], { section })).toBe('a bc d');
  });

  test('a numeric string is a ratio', () => {
    expect(draw([{ type: 'progressbar', length: 6 }], { completed: '0.5' })).toBe('[##..]');
  });

  test('both spellings of the bar theme work, and the later layer wins', () => {
    const bar = (theme) => draw([{ type: 'progressbar', length: 4 }], { completed: 0.5 }, 40, theme);
    const spelled = themes.newTheme({ progressBarTheme: { complete: '=', remaining: '-' } });
    expect(bar(spelled)).toBe('==--');
    expect(bar(themes.newTheme(spelled, { progressbarTheme: { complete: '*', remaining: '_' } }))).toBe('**__');
    expect(bar({ ...themes.getTheme('ASCII'), progressBarTheme: { complete: '=', remaining: '-' } })).toBe('[=-]');
  });

  test('a copy of a theme set is its own', () => {
    const copy = themes.newThemeSet();
    copy.addToAllThemes({ mark: 1 });
    copy.addTheme('later', {});
    copy.setDefault('later');
    expect([copy.getTheme('ASCII').mark, copy().mark]).toEqual([1, 1]);
    expect([themes().mark, themes.newTheme({}).mark, new ThemeSet().newTheme({}).mark]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(copy).toBeInstanceOf(ThemeSet);
    expect(ThemeSet()).toBeInstanceOf(Function);
  });
});

test('a function sees the status over the theme', () => {
  const theme = { unit: 'kB', size: (values, own) => `${values.count}${values.unit}${own.unit}` };
  expect(draw([{ type: 'size' }], { count: 3, unit: 'MB' }, 20, theme)).toBe('3MBkB');
});

test('a theme that is changed in place is drawn anew', () => {
  const progressbarTheme = { complete: '#', remaining: '.' };
  const plumbing = new Plumbing(themes.newTheme({ progressbarTheme }), [{ type: 'progressbar' }], 2);
  expect(plumbing.show({ completed: 0.5 })).toMatch(/^#\./);
  progressbarTheme.complete = '=';
  expect(plumbing.show({ completed: 0.5 })).toMatch(/^=\./);
});

test.each([
  ['EGAUGE', () => draw([{ type: 'nope' }], {})],
  ['EMISSINGTHEME', () => themes.getTheme('constructor')],
  ['EMISSINGTHEME', () => new ThemeSet().getTheme('x')],
  ['EINVALIDTYPE', () => new Plumbing({}, {} as never)],
  ['EINVALIDTYPE', () => new Plumbing({}, []).setTheme('ASCII' as never)],
  ['EINVALIDTYPE', () => new Plumbing({}, []).setWidth('3' as never)],
])('a mistake has the code %s', (code, mistake) => {
  expect(mistake).toThrow(expect.objectContaining({ code }));
});
