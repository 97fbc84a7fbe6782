// Joins pictures of the test terminal into one SVG that plays them in a loop.
//
// It moves by CSS alone, since a page that shows it as an image runs no script. A run of text is written once for as
// long as it stays on the screen, which keeps the file small.

interface Timing {
  frameMs: number;
  /** The frame that stands still for a reader who has asked for less motion. */
  stillFrame: number;
}

/** `toSvg` gives three lines that open the picture, a line for each shape, and a line that closes it. */
const OPENING_LINES = 3;

export function animate(pictures: string[], { frameMs, stillFrame }: Timing): string {
  const linesOf = (picture: string): string[] => picture.trimEnd().split('\n');
  const heightOf = (picture: string): number => Number(/height="(\d+)"/.exec(picture)?.[1]);
  const tallest = linesOf(pictures.reduce((most, picture) => (heightOf(picture) > heightOf(most) ? picture : most)));
  const frames = pictures.map((picture) => new Set(linesOf(picture).slice(OPENING_LINES, -1)));

  const looks: string[] = [];
  const lengths = new Set<number>();
  const groups = frames.flatMap((_, first) =>
    [...newShapesByLength(frames, first)].map(([length, shapes]) => {
      lengths.add(length);
      const isStill = first <= stillFrame && stillFrame < first + length;
      const style = `animation-name:f${length};animation-delay:${first * frameMs}ms`;
      const content = shapes.map((shape) => shorten(shape, looks)).join('');
      return `<g class="${isStill ? 'part still' : 'part'}" style="${style}">${content}</g>`;
    }),
  );

  const percent = (length: number): string => `${((100 * length) / frames.length).toFixed(4)}%`;
  return [
    (tallest[0] as string).replace(/width="(\d+)" height="(\d+)"/, '$& viewBox="0 0 $1 $2"'),
    '<style>',
    `.part{visibility:hidden;animation:${frames.length * frameMs}ms step-end infinite}.still{visibility:visible}`,
    '@media (prefers-reduced-motion:no-preference){.still{visibility:hidden}',
    ...[...lengths].map(
      (length) => `@keyframes f${length}{0%{visibility:visible}${percent(length)}{visibility:hidden}}`,
    ),
    '}',
    ...looks.map((look, index) => `.c${index}{${look}}`),
    '</style>',
    ...tallest.slice(1, OPENING_LINES),
    ...groups,
    `${tallest.at(-1)}\n`,
  ].join('\n');
}

/** The shapes that appear in a frame, by the number of frames that they last. */
function newShapesByLength(frames: Set<string>[], first: number): Map<number, string[]> {
  const byLength = new Map<number, string[]>();
  for (const shape of frames[first] ?? []) {
    if (frames[first - 1]?.has(shape)) continue;
    let length = 1;
    while (frames[first + length]?.has(shape)) length++;
    byLength.set(length, [...(byLength.get(length) ?? []), shape]);
  }
  return byLength;
}

/** Puts the places of a text's glyphs in one list, and its look in a class. Each glyph must be one character. */
function shorten(shape: string, looks: string[]): string {
  const [, y, attributes] = /^<text y="(\d+)" (.*?)>/.exec(shape) ?? [];
  if (!attributes) return shape;
  const look = attributes.replace(/="(.*?)" ?/g, ':$1;');
  if (!looks.includes(look)) looks.push(look);
  const glyphs = [...shape.matchAll(/<tspan x="(\d+)">(.*?)</g)];
  const [places, text] = [glyphs.map(([, x]) => x).join(' '), glyphs.map(([, , glyph]) => glyph).join('')];
  return `<text class="c${looks.indexOf(look)}" x="${places}" y="${y}">${text}</text>`;
}
