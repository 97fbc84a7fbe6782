import type { LogRecord } from '../log/log-record.ts';
import { drawLogLine } from '../plumbing/log-line.ts';
import type { Look } from '../plumbing/look.ts';
import { drawSafely } from '../plumbing/row-options.ts';
import { drawSummary } from '../plumbing/summary.ts';
import { drawTree, type TreeOptions } from '../plumbing/tree.ts';
import { type OutputStream, sizeOf } from '../terminal/capabilities.ts';
import { hideCursorUntilExit } from '../terminal/hide-cursor.ts';
import type { Marks } from '../terminal/marks.ts';
import { type RegionSource, regionOf } from '../terminal/region.ts';
import type { TaskbarProgress } from '../terminal/taskbar.ts';
import type { Branch } from '../tracker/branch.ts';
import type { Clock } from '../tracker/clock.ts';
import type { ReadonlyNode } from '../tracker/readonly-node.ts';
import { BlockingRoots } from './blocking-roots.ts';
import { ciGuardOf, guardRows } from './ci-guard.ts';
import type { ShowOptions } from './reporter.ts';

export interface LiveSettings {
  stream: OutputStream;
  look: Look;
  clock: Clock | undefined;
  intervalMs: number;
  hideCursor: boolean;
}

/** The rows of roots that share their columns. */
export class RootTable implements RegionSource {
  readonly roots: BlockingRoots;
  readonly stream: OutputStream;
  readonly clock: Clock | undefined;
  readonly intervalMs: number;
  readonly keepsCursor: boolean;
  readonly hideCursor: () => string = hideCursorUntilExit;
  readonly #look: Look;
  readonly #guard: (lines: string) => string;
  readonly #options: ShowOptions;
  /** Why a column or template of the user's could not be drawn. */
  #fault: LogRecord | undefined;

  constructor({ stream, clock, intervalMs, look, hideCursor }: LiveSettings, options: ShowOptions) {
    this.roots = new BlockingRoots(regionOf(stream));
    this.stream = stream;
    this.clock = clock;
    this.intervalMs = intervalMs;
    this.keepsCursor = !hideCursor;
    this.#look = look;
    this.#guard = ciGuardOf(stream);
    this.#options = options;
  }

  get isBlocking(): boolean {
    return this.roots.isBlocking;
  }

  /** A root with a height of its own, or without a row, has a table to itself. */
  shows(options: ShowOptions): boolean {
    const isAlone = ({ maxRows, showRoot }: ShowOptions): boolean => maxRows !== undefined || showRoot === false;
    const isSame = (['columns', 'template', 'collapse'] as const).every((key) => options[key] === this.#options[key]);
    return isSame && !isAlone(options) && !isAlone(this.#options);
  }

  rows(width: number, height: number, marks?: Marks): string[] {
    const isRootList = this.roots.childCount > 1;
    const top = isRootList ? this.roots : this.roots.firstChildren(1)[0];
    const rows = top
      ? this.#draw(drawTree, top, { width, height, isRootList, markTime: marks?.time }, marks && this.#marked(marks))
      : [];
    return guardRows(rows, width, this.#guard);
  }

  taskbar(): TaskbarProgress | undefined {
    return this.roots.taskbar();
  }

  /** The lines that a root leaves behind. */
  summaryOf(root: ReadonlyNode | undefined): string {
    const { columns: width, rows } = sizeOf(this.stream);
    const lines = root ? this.#draw(drawSummary, root, { width, height: Math.max(1, rows - 1) }) : [];
    if (this.#fault) lines.push(drawLogLine(this.#fault, width, this.#look));
    this.#fault = undefined;
    return this.#guard(lines.map((line) => `${line}\n`).join(''));
  }

  #marked(marks: Marks): Look {
    const elapsedMs = this.roots.firstChildren(1)[0]?.view().elapsedMs ?? 0;
    return { ...this.#look, spinner: marks.spinner(this.#look.spinner, elapsedMs) };
  }

  #draw(draw: typeof drawTree, top: Branch, shape: TreeOptions, look = this.#look): string[] {
    const { columns, template, maxRows = Infinity, showRoot, collapse } = this.#options;
    const standard = { ...shape, height: Math.min(shape.height, maxRows), hidesRoot: showRoot === false, collapse };
    return drawSafely(
      () => draw(top, { ...standard, columns, template }, look),
      () => draw(top, standard, look),
      (warning) => {
        this.#fault ??= warning;
      },
    );
  }
}
