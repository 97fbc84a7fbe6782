import { type ReactElement, type RefObject, useRef } from 'react';
import type { KeyedTree } from '../../src/plumbing/task-cursor.ts';
import { drawEntries, type Entry, listEntries, type TreeOptions } from '../../src/plumbing/tree.ts';
import { describeTracker } from '../../src/plumbing/words.ts';
import { textWidth } from '../../src/text/width.ts';
import type { ReadonlyNode } from '../../src/tracker/readonly-node.ts';
import { useSetup } from '../app/use-setup.ts';
import { Locate } from '../ink-internals/locate.tsx';
import { widthOrFill } from '../props/shared-props.ts';
import { ComposedRows } from './composed-rows.tsx';
import type { Place } from './drawing.ts';
import { Rows } from './rows.tsx';
import { type TreeProps, type TreeRows, useTreeRows } from './use-tree-rows.ts';

/** Tasks to show: those of a tracker, or plain data. */
export interface Tree extends KeyedTree {
  node?: ReadonlyNode;
  isAnimated?: boolean;
}

export type Room = Pick<Place, 'width' | 'height'>;

/** Which rows a list shows. */
export interface Listing {
  tree: Tree;
  within: TreeRows['within'];
  list(shape: TreeOptions): Entry[];
  /** What stands before each line. It always has the same width. */
  gutter?: ((entry: Entry) => string) | undefined;
  /** Is given the room that the rows in view were chosen for. */
  shown: RefObject<Room>;
}

interface TreeViewProps {
  tree: Tree;
  props: TreeProps;
  browsing?: Pick<Listing, 'list' | 'gutter' | 'shown'>;
}

/** Shows a tree, in rows of ours or of the author's. */
export function TreeView({ tree, props, browsing }: TreeViewProps): ReactElement {
  const { top, node, options, isAnimated } = tree;
  const { renderRow } = props;
  const setup = useSetup();
  const { look, output } = setup;
  const { draw, untold, within: withinWhole } = useTreeRows(setup, top, props, options);
  const ownShown = useRef<Room>({ width: 0, height: 1 });
  const { list = (shape: TreeOptions) => listEntries(top, shape, look), gutter, shown = ownShown } = browsing ?? {};
  const within: TreeRows['within'] = (width, height, use) =>
    withinWhole(Math.max(0, width - textWidth(gutter?.('') ?? '')), height, use);

  // The frame cannot grow to tell every failure and message in full, so the rest are printed above it.
  const printUntold = (): void => {
    // A browser may be anywhere in its list, so nothing under the root counts as told.
    const room = browsing ? { width: shown.current.width, height: 1 } : shown.current;
    const rows = output.kind === 'stream' && output.mode === 'live' ? untold(room) : [];
    if (rows.length > 0) setup.print(output.guard(`${rows.join('\n')}\n`));
  };
  const drawLines = (width: number, height: number, place: Place): string[] => {
    shown.current = place;
    if (!browsing || place.isStatic) return draw(width, height, place);
    return within(width, height, (shape) => {
      const entries = shape.height < 1 ? [] : list(shape);
      const lines = output.isScreenReader ? entries.map(sentenceOf) : drawEntries(top, entries, shape, look);
      return lines.map((line, index) => (gutter?.(entries[index] as Entry) ?? '') + line);
    });
  };

  const width = widthOrFill(props.width);
  const rows = { setup, node, width, isAnimated, hasWords: true, isElastic: true, onEnd: printUntold };
  const hasPicture = (output.mode === 'live' || output.mode === 'plain') && !output.isScreenReader;
  if (!renderRow || !hasPicture) return <Rows {...rows} draw={drawLines} />;
  const listing = { tree, within, list, gutter, shown };
  return <Locate>{({ isStatic }) => <ComposedRows {...{ rows, listing, renderRow, isStatic }} />}</Locate>;
}

function sentenceOf(entry: Entry): string {
  return typeof entry === 'string' ? entry : describeTracker(entry.chosen.view);
}
