import type { LogRecord } from '../log/log-record.ts';
import { drawLogLine } from '../plumbing/log-line.ts';
import type { Look } from '../plumbing/look.ts';
import { drawSafely } from '../plumbing/row-options.ts';
import { drawSummary } from '../plumbing/summary.ts';
import { drawTree, type TreeOptions } from '../plumbing/tree.ts';
import { type OutputStream, sizeOf } from '../terminal/capabilities.ts';
import { hideCursorUntilExit } from '../terminal/hide-cursor.ts';
import type { RegionSource } from '../terminal/region.ts';
import type { Branch } from '../tracker/branch.ts';
import type { Clock } from '../tracker/clock.ts';
import type { ReadonlyNode } from '../tracker/readonly-node.ts';
import { ciGuardOf, guardRows } from './ci-guard.ts';
import type { ShowOptions } from './reporter.ts';
import { RootList } from './root-list.ts';

export interface LiveSettings {
  stream: OutputStream;
  look: Look;
  clock: Clock | undefined;
  intervalMs: number;
  hideCursor: boolean;
}

/** The rows of roots that share their columns. */
export interface RootTable extends RegionSource {
  roots: RootList;
  /** The blocking trackers that are running, each with its root. */
  blocking: Map<ReadonlyNode, ReadonlyNode>;
  /** A root with a height of its own, or without a row, has a table to itself. */
  shows(options: ShowOptions): boolean;
  /** The lines that a root leaves behind. */
  summaryOf(root: ReadonlyNode | undefined): string;
}

/** A list without a root leaves so many of its top-level rows, however low the window is. */
const MOST_ROWS_OF_LIST = 1000;

export function rootTable(settings: LiveSettings, options: ShowOptions): RootTable {
  const { stream, clock, intervalMs, look } = settings;
  const { columns, template, maxRows = Infinity, showRoot, collapse } = options;
  const keptChildren = showRoot === false && maxRows === Infinity ? MOST_ROWS_OF_LIST : 0;
  const roots = new RootList();
  const guard = ciGuardOf(stream);
  /** Why a column or template of the user's could not be drawn. */
  let fault: LogRecord | undefined;

  const drawWith = (draw: typeof drawTree, top: Branch, shape: TreeOptions, ownLook = look): string[] => {
    const standard = { ...shape, height: Math.min(shape.height, maxRows), hidesRoot: showRoot === false, collapse };
    return drawSafely(
      () => draw(top, { ...standard, columns, template }, ownLook),
      () => draw(top, standard, ownLook),
      (warning) => {
        fault ??= warning;
      },
    );
  };

  return {
    roots,
    blocking: new Map(),
    stream,
    clock,
    intervalMs,
    keepsCursor: !settings.hideCursor,
    hideCursor: hideCursorUntilExit,
    taskbar: () => roots.taskbar(),
    get isBlocking() {
      return this.blocking.size > 0;
    },
    shows: (other) =>
      [options, other].every((own) => own.maxRows === undefined && own.showRoot !== false) &&
      (['columns', 'template', 'collapse'] as const).every((key) => other[key] === options[key]),
    rows(width, height, marks) {
      const isRootList = roots.childCount > 1;
      const top = isRootList ? roots : roots.firstChildren(1)[0];
      if (!top) return [];
      const spinner = marks?.spinner(look.spinner, roots.firstChildren(1)[0]?.view().elapsedMs ?? 0);
      const shape = { width, height, isRootList, markTime: marks?.time };
      return guardRows(drawWith(drawTree, top, shape, spinner && { ...look, spinner }), width, guard);
    },
    summaryOf(root) {
      const { columns: width, rows } = sizeOf(stream);
      const lines = root ? drawWith(drawSummary, root, { width, height: Math.max(1, rows - 1), keptChildren }) : [];
      if (fault) lines.push(drawLogLine(fault, width, look));
      fault = undefined;
      return guard(lines.map((line) => `${line}\n`).join(''));
    },
  };
}
