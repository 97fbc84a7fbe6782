import type { IBufferCell, IBufferLine } from '@xterm/headless';

/** A palette index, or `#rrggbb`. */
export type CellColor = number | string;

/** Neighbouring cells of one style. */
export interface Run {
  /** One grapheme each, with its width. */
  cells: { text: string; width: number }[];
  attributes: string[];
  foreground: CellColor | undefined;
  background: CellColor | undefined;
}

const COLOR_NAMES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];

const ATTRIBUTES: Record<string, (cell: IBufferCell) => number> = {
  bold: (cell) => cell.isBold(),
  dim: (cell) => cell.isDim(),
  italic: (cell) => cell.isItalic(),
  underline: (cell) => cell.isUnderline(),
  blink: (cell) => cell.isBlink(),
  inverse: (cell) => cell.isInverse(),
  hidden: (cell) => cell.isInvisible(),
  strikethrough: (cell) => cell.isStrikethrough(),
  overline: (cell) => cell.isOverline(),
};

/** The runs of one row. */
export function runsOf(line: IBufferLine, columns: number): Run[] {
  const runs: Run[] = [];
  for (let column = 0; column < columns; column++) {
    const cell = line.getCell(column);
    if (!cell || cell.getWidth() === 0) continue;
    const run: Run = {
      cells: [{ text: cell.getChars() || ' ', width: cell.getWidth() }],
      attributes: cell.isAttributeDefault() ? [] : Object.keys(ATTRIBUTES).filter((name) => ATTRIBUTES[name]?.(cell)),
      foreground: cell.isFgDefault() ? undefined : colorOf(cell.getFgColor(), cell.isFgRGB()),
      background: cell.isBgDefault() ? undefined : colorOf(cell.getBgColor(), cell.isBgRGB()),
    };
    appendRun(runs, run);
  }
  return runs;
}

/** Drops the blank cells at the end. */
export function trimRuns(runs: Run[]): Run[] {
  const last = runs.at(-1);
  while (last && tagOf(last) === '' && last.cells.at(-1)?.text === ' ') last.cells.pop();
  return runs;
}

/** Adds a run to a row, as part of the last one if their styles are the same. */
export function appendRun(runs: Run[], run: Run): void {
  const previous = runs.at(-1);
  if (previous && tagOf(previous) === tagOf(run)) previous.cells.push(...run.cells);
  else runs.push(run);
}

/** `plain <bold red>styled</> plain`. */
export function styledText(runs: Run[]): string {
  return runs.map((run) => (tagOf(run) ? `<${tagOf(run)}>${textOf(run)}</>` : textOf(run))).join('');
}

export function textOf({ cells }: Run): string {
  return cells.map(({ text }) => text).join('');
}

function colorOf(value: number, isRgb: boolean): CellColor {
  return isRgb ? `#${value.toString(16).padStart(6, '0')}` : value;
}

function tagOf({ attributes, foreground, background }: Run): string {
  const colors = [nameOf(foreground), background === undefined ? '' : `bg-${nameOf(background)}`];
  return [...attributes, ...colors.filter(Boolean)].join(' ');
}

function nameOf(color: CellColor | undefined): string {
  if (typeof color !== 'number') return color ?? '';
  return color < 16 ? `${COLOR_NAMES[color % 8]}${color < 8 ? '' : '-bright'}` : `ansi256(${color})`;
}
