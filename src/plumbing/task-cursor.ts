// A mark on one task of a tree, and the rows around it. Each call visits little more than it gives.

import type { Branch } from '../tracker/branch.ts';
import { isEnded } from '../tracker/snapshot.ts';
import type { Look } from './look.ts';
import { AT_LEFT_EDGE, placeUnder, type TaskRow, taskRowOf } from './row.ts';
import { alone } from './select-rows.ts';
import type { Entry, TreeOptions } from './tree.ts';

/** From the top of the tree down to a task. */
type Path = Branch[];

export interface KeyedTree {
  top: Branch;
  options: Partial<TreeOptions>;
  /** Names a task for as long as it is in the tree, although its branch may be made anew. */
  keyOf(branch: Branch): string;
}

export class TaskCursor {
  tree: KeyedTree;
  #marked: Path = [];
  /** How many rows the window has above the mark, if there are as many. */
  #rowsAbove = 0;

  constructor(tree: KeyedTree) {
    this.tree = tree;
  }

  get task(): Branch | undefined {
    return this.#locate()?.at(-1);
  }

  /** Moves the mark in a window of `height` lines, which scrolls once the mark is at its edge. */
  move(rows: number, height: number): void {
    const { paths, markedAt } = this.#window(height);
    if (!Number.isFinite(rows)) this.#marked = rows < 0 ? [] : this.#lastBelow([this.tree.top]);
    else this.#marked = this.#walk(paths[markedAt], rows).at(-1) ?? this.#marked;
    this.#rowsAbove = Math.max(0, Math.min(paths.length - 1, markedAt + rows));
  }

  /** The rows in view and, if there are more, a line that says where. */
  entries(options: TreeOptions, look: Look): Entry[] {
    const { paths, markedAt, more } = this.#window(options.height);
    const rows = paths.map((path, index) => ({ ...this.#rowOf(path, options, look), isMarked: index === markedAt }));
    return more ? [...rows, look.paint.guide(`${look.glyphs.ellipsis} more ${more}`.slice(0, options.width))] : rows;
  }

  #window(height: number): { paths: Path[]; markedAt: number; more: string } {
    const marked = this.#locate();
    const [before, after] = [this.#walk(marked, -height), this.#walk(marked, height)];
    const saysMore = before.length + after.length >= height && height > 2;
    const others = height - 1 - Number(saysMore);
    const above = Math.min(before.length, others, Math.max(this.#rowsAbove, others - after.length));
    const paths = marked ? [...before.slice(0, above).reverse(), marked, ...after.slice(0, others - above)] : [];
    const sides = [above < before.length && 'above', others - above < after.length && 'below'];
    return { paths, markedAt: above, more: saysMore ? sides.filter(Boolean).join(' and ') : '' };
  }

  /** Finds the marked task in the tree as it is now. If it has gone, the mark passes to the one in its place. */
  #locate(): Path | undefined {
    const { top, keyOf, options } = this.tree;
    const path = [top];
    for (const old of this.#marked.slice(1)) {
      const parent = path.at(-1) as Branch;
      const isSame = (child: Branch | undefined): boolean => child !== undefined && keyOf(child) === keyOf(old);
      const there = this.#child(parent, old.position, 1);
      const position = isSame(there) ? undefined : parent.firstChildren(Infinity).find(isSame)?.position;
      const child = this.#child(parent, position ?? old.position, 1) ?? this.#child(parent, Infinity, -1);
      if (child) path.push(child);
      if (!isSame(child)) break;
    }
    const marked = options.hidesRoot && path.length === 1 ? this.#next(path) : path;
    this.#marked = marked ?? [];
    return marked;
  }

  /** The paths that follow, or for a negative number that come before, the nearest first. */
  #walk(from: Path | undefined, rows: number): Path[] {
    const paths: Path[] = [];
    for (let path = from; path && paths.length < Math.abs(rows); ) {
      path = rows > 0 ? this.#next(path) : this.#previous(path);
      if (path) paths.push(path);
    }
    return paths;
  }

  #next(path: Path): Path | undefined {
    for (let level = path.length; level > 0; level--) {
      const child = this.#child(path[level - 1] as Branch, (path[level]?.position ?? -1) + 1, 1);
      if (child) return [...path.slice(0, level), child];
    }
    return undefined;
  }

  #previous(path: Path): Path | undefined {
    const [parent, above] = [path.at(-2), path.slice(0, -1)];
    const sibling = parent && this.#child(parent, (path.at(-1) as Branch).position - 1, -1);
    if (sibling) return this.#lastBelow([...above, sibling]);
    return above.length > (this.tree.options.hidesRoot ? 1 : 0) ? above : undefined;
  }

  #lastBelow(path: Path): Path {
    const child = this.#child(path.at(-1) as Branch, Infinity, -1);
    return child ? this.#lastBelow([...path, child]) : path;
  }

  #child(parent: Branch, position: number, step: 1 | -1): Branch | undefined {
    const { top, options } = this.tree;
    if (options.collapse && parent !== top && isPlainSuccess(parent)) return undefined;
    const children = parent.group?.children;
    let child = children?.from?.(position, step);
    while (child && options.hidesEnded && isEnded(child.state)) child = children?.from?.(child.position + step, step);
    return child;
  }

  #rowOf(path: Path, options: TreeOptions, look: Look): TaskRow {
    let place = AT_LEFT_EDGE;
    for (let level = this.tree.options.hidesRoot ? 2 : 1; level < path.length; level++) {
      const isLast = !this.#child(path[level - 1] as Branch, (path[level] as Branch).position + 1, 1);
      place = placeUnder(place, isLast, look);
    }
    return taskRowOf(alone(path.at(-1) as Branch), place, options, look);
  }
}

function isPlainSuccess(branch: Branch): boolean {
  return (
    branch.state === 'succeeded' && !branch.firstChildren(1, 'failed')[0] && !branch.firstChildren(1, 'notable')[0]
  );
}
