import { rgbOf } from '../style/color/color.ts';
import type { CellColor, Run } from './runs.ts';

export interface SvgOptions {
  /** Default `dark`. */
  background?: 'dark' | 'light';
}

const CELL_WIDTH = 9;
const CELL_HEIGHT = 20;
const BASELINE = 15;
const MARGIN = 16;
const FONTS = "'JetBrains Mono',Menlo,Consolas,'DejaVu Sans Mono',monospace";

const SCHEMES = {
  dark: {
    paper: '#16181d',
    ink: '#dde1e7',
    palette:
      '000000 f0626e 5fc878 e3b84f 5c9df5 c984e8 3fc1d4 cfd4dc 6b7280 ff8690 86e29b f5d37a 86b8ff dfa8f7 72dceb ffffff',
  },
  light: {
    paper: '#ffffff',
    ink: '#1f2328',
    palette:
      '000000 c9242f 1a7f37 a67a00 1560d0 8a3fc7 0e7f90 c4c9d0 6e7781 e04450 2a9d4b bf9210 3b82ec a562dd 1b9bb0 ffffff',
  },
};

/** A picture of rows of cells. Every glyph is placed by its cell, so that columns line up in any font. */
export function toSvg(rows: Run[][], columns: number, { background = 'dark' }: SvgOptions): string {
  const { paper, ink, palette } = SCHEMES[background];
  const cssColor = (color: CellColor | undefined): string | undefined => {
    if (typeof color !== 'number') return color;
    return color < 16 ? `#${palette.split(' ')[color]}` : `rgb(${rgbOf({ space: 'palette', index: color }).join()})`;
  };

  const shapes = rows.flatMap((runs, row) => {
    let column = 0;
    return runs.flatMap((run) => {
      const start = column;
      column += run.cells.reduce((sum, cell) => sum + cell.width, 0);
      const [front, back] = [cssColor(run.foreground), cssColor(run.background)];
      const isInverse = run.attributes.includes('inverse');
      const [fill, behind] = isInverse ? [back ?? paper, front ?? ink] : [front ?? ink, back];
      const box = `x="${start * CELL_WIDTH}" y="${row * CELL_HEIGHT}" width="${(column - start) * CELL_WIDTH}" height="${CELL_HEIGHT}"`;
      return [behind ? `<rect ${box} fill="${behind}"/>` : '', glyphsOf(run, start, row, fill)].filter(Boolean);
    });
  });

  const size = `width="${columns * CELL_WIDTH + 2 * MARGIN}" height="${rows.length * CELL_HEIGHT + 2 * MARGIN}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="${FONTS}" font-size="15">`,
    `<rect ${size} rx="8" fill="${paper}"/>`,
    `<g transform="translate(${MARGIN} ${MARGIN})">`,
    ...shapes,
    '</g></svg>\n',
  ].join('\n');
}

function glyphsOf({ cells, attributes }: Run, start: number, row: number, fill: string): string {
  const has = (attribute: string): boolean => attributes.includes(attribute);
  let column = start;
  let spans = '';
  for (const { text, width } of cells) {
    const safe = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/[\ufffe\uffff]/g, '');
    if (text !== ' ') spans += `<tspan x="${column * CELL_WIDTH}">${safe}</tspan>`;
    column += width;
  }
  if (spans === '' || has('hidden')) return '';
  const lines = ['underline', 'overline', 'strikethrough']
    .filter(has)
    .join(' ')
    .replace('strikethrough', 'line-through');
  const looks = [
    has('bold') && 'font-weight="bold"',
    has('italic') && 'font-style="italic"',
    has('dim') && 'opacity=".55"',
    lines && `text-decoration="${lines}"`,
  ];
  return `<text ${[`y="${row * CELL_HEIGHT + BASELINE}" fill="${fill}"`, ...looks].filter(Boolean).join(' ')}>${spans}</text>`;
}
