import fc from 'fast-check';
import * as colors from 'gaugeline/style';
import { expect, test } from 'vitest';

test.each([
  ['hexToRGB', ['#ff8000'], 'rgb(255, 128, 0)'],
  ['hexToRGB', ['#f80'], 'rgb(255, 136, 0)'],
  ['hexToRGB', ['#ff800080'], 'rgb(255, 128, 0)'],
  ['hexToRGB', ['ff8000'], null],
  ['rgbToHex', ['rgb(0,0,255)'], '#0000ff'],
  ['rgbToHex', ['rgba(0, 0, 0, 0.5)'], '#000000'],
  ['rgbToHex', ['x'], null],
  ['rgbToX11', ['rgb(255,128,0)'], 'rgb:ffff/8080/0000'],
  ['rgbToX11', ['rgba(300,0,1,1)'], 'rgb:ffff/0000/0101'],
  ['rgbToX11', ['#ff8000'], null],
  ['x11ToCSS', ['rgb:ffff/8080/0000'], 'rgba(255, 128, 0, 1)'],
  ['x11ToCSS', ['rgb:fff/800/000'], 'rgba(255, 128, 0, 1)'],
  ['x11ToCSS', ['rgb:f/8/0'], 'rgba(255, 136, 0, 1)'],
  ['x11ToCSS', ['green'], 'rgb(0, 255, 0)'],
  ['x11ToCSS', ['#ff0000'], null],
  ['nameToRGB', ['gray'], 'rgb(190, 190, 190)'],
  ['nameToRGB', ['Light Slate Grey'], 'rgb(119, 136, 153)'],
  ['nameToRGB', ['SlateBlue3'], 'rgb(105, 89, 205)'],
  ['nameToRGB', ['grey50'], 'rgb(127, 127, 127)'],
  ['nameToRGB', ['gray0'], 'rgb(0, 0, 0)'],
  ...['teal', 'constructor', 'red0', 'red5', 'navy1', 'gray101'].map((name) => ['nameToRGB', [name], null]),
  ['normalizeCSS', ['rgb(1,2,3)'], 'rgb(1,2,3)'],
  ['normalizeCSS', ['green'], 'rgb(0, 128, 0)'],
  ['normalizeCSS', ['SlateBlue3'], 'rgb(105, 89, 205)'],
  ['normalizeCSS', ['#f808'], 'rgba(255, 136, 0, 0.533)'],
  ['normalizeCSS', ['rgb(100% 0% 50% / .5)'], 'rgba(255, 0, 128, 0.5)'],
  ['normalizeCSS', ['hsl(210, 50%, 40%)'], 'rgb(51, 102, 153)'],
  ['normalizeCSS', ['hsl(-330deg 100% 50%)'], 'rgb(255, 128, 0)'],
  ['normalizeCSS', ['transparent'], 'rgba(0, 0, 0, 0)'],
  ['normalizeCSS', ['nothing'], null],
  ['arrayToRGBA', [[1, 2, 3]], 'rgba(1, 2, 3, 1)'],
  ['arrayToRGBA', [[1, 2, 3, 0]], 'rgba(1, 2, 3, 0)'],
  ['setAlpha', ['rgb(1,2,3)', 0.5], 'rgba(1, 2, 3, 0.5)'],
  ['setAlpha', ['#fff', 0.5], 'rgba(255, 255, 255, 0.5)'],
  ['crackRGB', ['rgb(1,2,3)'], [1, 2, 3, 1]],
  ['crackRGB', ['rgba(1, 2, 3, .5)'], [1, 2, 3, 0.5]],
  ['crackRGB', ['red'], null],
  ['mix', ['rgb(100,0,200)', 'rgba(200,100,0,0)', 0.25], 'rgba(125, 25, 150, 0.75)'],
])('%s(%j) is %j', (name, args, expected) => {
  expect(Reflect.get(colors, name)(...args)).toEqual(expected);
});

test('arrays are converted in place', () => {
  const list = ['#f00', 'nope'];
  expect(colors.hexToRGB(list)).toBe(list);
  expect(list).toEqual(['rgb(255, 0, 0)', null]);
  expect(colors.rgbToHex(list)).toEqual(['#ff0000', null]);
});

test('a colour survives the round trip through every form', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^#[0-9a-f]{6}$/), (hex) => {
      expect(colors.rgbToHex(colors.x11ToCSS(colors.rgbToX11(colors.hexToRGB(hex))))).toBe(hex);
    }),
  );
});

test('the palette', () => {
  expect(colors.stockColorPalette).toHaveLength(256);
  expect(colors.rgbToHex([1, 15, 16, 208, 231, 232, 255].map((index) => colors.stockColorPalette[index]))).toEqual([
    '#cc0000',
    '#eeeeec',
    '#000000',
    '#ff8700',
    '#ffffff',
    '#080808',
    '#eeeeee',
  ]);
});

test('functions with no null to return throw', () => {
  expect(() => colors.mix('rde', 'blue', 0.5)).toThrow('"red"');
  expect(() => colors.mix('red', 'blue', 50)).toThrow('from 0 to 1');
  expect(() => colors.setAlpha('red')).toThrow('"alpha"');
  expect(() => colors.arrayToRGBA([1, 2])).toThrow('three or four');
});

test('what mix returns is a colour token', () => {
  expect(colors.createStyle({ level: 3 }).color(colors.mix('#000000', '#0000ff', 1)).open).toBe('\x1b[38;2;0;0;255m');
});
