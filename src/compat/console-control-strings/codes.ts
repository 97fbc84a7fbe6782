const HUES = ['Black', 'Red', 'Green', 'Yellow', 'Blue', 'Magenta', 'Cyan', 'White'] as const;
type Hue = (typeof HUES)[number];
type Attribute = 'Bold' | 'Italic' | 'Underline' | 'Inverse';

/** What `color` takes. */
export type ColorName =
  | 'reset'
  | 'grey'
  | 'bgGrey'
  | Lowercase<Hue | Attribute>
  | `stop${Attribute}`
  | `${'bright' | 'bg' | 'bgBright'}${Hue}`;

export const SGR_CODES: ReadonlyMap<string, number> = new Map([
  ...Object.entries({ reset: 0, bold: 1, italic: 3, underline: 4, inverse: 7, grey: 90, bgGrey: 100 }),
  ...Object.entries({ stopBold: 22, stopItalic: 23, stopUnderline: 24, stopInverse: 27 }),
  ...HUES.flatMap((hue, index): [string, number][] => [
    [hue.toLowerCase(), 30 + index],
    [`bg${hue}`, 40 + index],
    [`bright${hue}`, 90 + index],
    [`bgBright${hue}`, 100 + index],
  ]),
]);
