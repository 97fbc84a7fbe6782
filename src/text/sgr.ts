/** What one SGR code changes. Codes of the same attribute replace or end one another. */
export type SgrAttribute = keyof typeof OFF_CODES;

/** The code that ends each attribute. */
export const OFF_CODES = {
  intensity: '22',
  italic: '23',
  underline: '24',
  blink: '25',
  polarity: '27',
  conceal: '28',
  strikethrough: '29',
  font: '10',
  foreground: '39',
  background: '49',
  framed: '54',
  overlined: '55',
} as const;

const RANGES: readonly (readonly [SgrAttribute, first: number, last: number])[] = [
  ['intensity', 1, 2],
  ['italic', 3, 3],
  ['italic', 20, 20],
  ['underline', 4, 4],
  ['underline', 21, 21],
  ['blink', 5, 6],
  ['polarity', 7, 7],
  ['conceal', 8, 8],
  ['strikethrough', 9, 9],
  ['font', 11, 19],
  ['foreground', 30, 37],
  ['foreground', 90, 97],
  ['background', 40, 47],
  ['background', 100, 107],
  ['framed', 51, 52],
  ['overlined', 53, 53],
];

const ATTRIBUTE_OF_CODE: (SgrAttribute | undefined)[] = [];
for (const [attribute, first, last] of RANGES) {
  for (let code = first; code <= last; code++) ATTRIBUTE_OF_CODE[code] = attribute;
  ATTRIBUTE_OF_CODE[Number(OFF_CODES[attribute])] = attribute;
}

/**
 * Calls `visit` for each code in the parameters of an SGR sequence. Codes come in their plainest spelling
 * (`01` as `1`, `38:5:9` as `38;5;9`, `4:3` as `4`); unknown and broken ones are passed over.
 */
export function readSgr(parameters: string, visit: (attribute: SgrAttribute | 'reset', code: string) => void): void {
  const parts = parameters.split(';');
  for (let index = 0; index < parts.length; index++) {
    const [code = 0, ...details] = (parts[index] as string).split(':').map(Number);
    if (code === 38 || code === 48 || code === 58) {
      if (details.length === 0) {
        const length = Number(parts[index + 1]) === 2 ? 4 : 2;
        details.push(...parts.slice(index + 1, index + 1 + length).map(Number));
        index += length;
      }
      const color = extendedColor(details);
      if (color && code !== 58) visit(code === 38 ? 'foreground' : 'background', `${code};${color}`);
    } else if (code === 0) visit('reset', '0');
    else if (code === 4 && details[0] === 0) visit('underline', OFF_CODES.underline);
    else {
      const attribute = ATTRIBUTE_OF_CODE[code];
      if (attribute) visit(attribute, String(code));
    }
  }
}

function extendedColor([space, ...values]: number[]): string | undefined {
  if (!values.every((value) => value <= 255)) return undefined;
  if (space === 5 && values.length === 1) return `5;${values[0]}`;
  // The colon form may put a colour space before the three channels.
  if (space === 2 && values.length >= 3) return `2;${values.slice(-3).join(';')}`;
  return undefined;
}
