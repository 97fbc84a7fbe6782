import type { LogRecord } from '../log/log-record.ts';
import { drawLogLine } from '../plumbing/log-line.ts';
import type { Look } from '../plumbing/look.ts';
import { fallbackWarning } from '../plumbing/row-options.ts';
import { drawTree, type TreeOptions } from '../plumbing/tree.ts';
import { type OutputStream, sizeOf } from '../terminal/capabilities.ts';
import { type RegionSource, regionOf } from '../terminal/region.ts';
import { type TaskbarProgress, taskbarProgressOf } from '../terminal/taskbar.ts';
import type { Branch } from '../tracker/branch.ts';
import type { Clock } from '../tracker/clock.ts';
import type { TrackerNode } from '../tracker/node.ts';
import type { Reporter, ShowOptions } from './reporter.ts';
import { RootList } from './root-list.ts';

export interface LiveSettings {
  stream: OutputStream;
  look: Look;
  clock: Clock | undefined;
  intervalMs: number;
  hideCursor: boolean;
}

/** Draws roots in the live region, and leaves their summaries above it. */
export function liveReporter(settings: LiveSettings): Reporter {
  const region = regionOf(settings.stream);
  /** Those that further roots can join. A root with a height of its own has a board to itself. */
  const boards = new Set<Board>();

  return {
    follow(root, options) {
      const board = [...boards].find((other) => other.shows(options)) ?? new Board(settings, options);
      const uproot = board.roots.add(root);
      const stop = root.observe((_node, change) => change === 'run' && region.drawEarly(true));
      if (boards.has(board)) region.drawEarly();
      else {
        if (options.maxRows === undefined) boards.add(board);
        region.add(board);
      }
      return (hasEnded) => {
        stop();
        uproot();
        const farewell = board.farewell(hasEnded && !options.clear ? root : undefined);
        if (board.roots.childCount > 0) region.replace(settings.stream, farewell);
        else {
          boards.delete(board);
          region.delete(board, farewell);
        }
      };
    },
  };
}

/** The roots that share their columns. */
class Board implements RegionSource {
  readonly roots = new RootList();
  readonly stream: OutputStream;
  readonly clock: Clock | undefined;
  readonly intervalMs: number;
  readonly keepsCursor: boolean;
  readonly #look: Look;
  readonly #options: ShowOptions;
  /** Why a column or template of the user's could not be drawn. */
  #fault: LogRecord | undefined;

  constructor({ stream, clock, intervalMs, look, hideCursor }: LiveSettings, options: ShowOptions) {
    this.stream = stream;
    this.clock = clock;
    this.intervalMs = intervalMs;
    this.keepsCursor = !hideCursor;
    this.#look = look;
    this.#options = options;
  }

  shows({ columns, template, maxRows }: ShowOptions): boolean {
    const own = this.#options;
    return columns === own.columns && template === own.template && maxRows === undefined;
  }

  rows(width: number, height: number): string[] {
    const isRootList = this.roots.childCount > 1;
    const top = isRootList ? this.roots : this.roots.firstChildren(1)[0];
    return top ? this.#draw(top, { width, height, isRootList }) : [];
  }

  taskbar(): TaskbarProgress | undefined {
    const root = this.roots.firstChildren(1, 'running')[0] ?? this.roots.firstChildren(1, 'notable')[0];
    return root && taskbarProgressOf(root);
  }

  /** The lines that a root leaves behind. */
  farewell(root: TrackerNode | undefined): string {
    const { columns: width, rows } = sizeOf(this.stream);
    const lines = root ? this.#draw(root, { width, height: Math.max(1, rows - 1), allFailures: true }) : [];
    if (this.#fault) lines.push(drawLogLine(this.#fault, width, this.#look));
    this.#fault = undefined;
    return lines.map((line) => `${line}\n`).join('');
  }

  #draw(top: Branch, shape: TreeOptions): string[] {
    const { columns, template, maxRows = Infinity } = this.#options;
    const height = Math.min(shape.height, maxRows);
    try {
      return drawTree(top, { ...shape, height, columns, template }, this.#look);
    } catch (error) {
      // This may run inside the job's own `advance`, which must not throw.
      this.#fault ??= fallbackWarning(error);
      return drawTree(top, { ...shape, height }, this.#look);
    }
  }
}
