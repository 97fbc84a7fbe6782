import type { ReactElement } from 'react';
import type { Branch } from '../src/model/branch.ts';
import { nodeOf, type TrackerSource } from '../src/model/tracker.ts';
import { columnItems } from '../src/plumbing/columns.ts';
import { checkTemplate } from '../src/plumbing/gauge.ts';
import { type Chosen, selectRows } from '../src/plumbing/select-rows.ts';
import { drawTree, type RowOptions } from '../src/plumbing/tree.ts';
import { describeTree } from '../src/plumbing/words.ts';
import { sizeOf } from '../src/terminal/capabilities.ts';
import { invalidOption } from '../src/text/errors.ts';
import { Rows } from './stage/rows.tsx';
import type { Surface } from './stage/surface.ts';
import { useFallback } from './stage/use-fallback.ts';
import { useScene } from './stage/use-scene.ts';

export interface TrackerGroupProps extends RowOptions {
  tracker: TrackerSource;
  /** The most rows to use. Default: as many as the rest of the app leaves of the window. */
  maxRows?: number;
  /** In cells. Default: all that its box has. */
  width?: number;
}

/** A tracker and those under it, a row each. Where they do not all fit, running and failed ones stay. */
export function TrackerGroup(props: TrackerGroupProps): ReactElement {
  const { tracker, maxRows = Infinity, columns, template } = props;
  const scene = useScene();
  const { look, outlet } = scene;
  const withFallback = useFallback(scene);
  const node = nodeOf(tracker);
  if (!(maxRows >= 1)) throw invalidOption('maxRows', maxRows, '1 or more');
  if (columns !== undefined) columnItems(columns);
  if (template !== undefined) checkTemplate(template, look);

  const drawBranch = (top: Branch, width: number, height: number, allFailures = false): string[] => {
    if (outlet.isScreenReader) return describeTree(selectRows(top, { height, allFailures }));
    return withFallback(
      () => drawTree(top, { width, height, allFailures, columns, template }, look),
      () => drawTree(top, { width, height, allFailures }, look),
    );
  };
  const heightWithin = (room: number): number => Math.floor(Math.min(room, maxRows));

  // The frame cannot grow to list every failure, so those without a row are printed above it.
  const printHiddenFailures = ({ cap }: Surface): void => {
    if (outlet.kind !== 'stream' || outlet.mode !== 'live' || !node.holdsFailure) return;
    const hidden = hiddenFailures(selectRows(node, { height: heightWithin(cap) }));
    const rows = hidden.flatMap((failure) => drawBranch(failure, sizeOf(outlet.stdout).columns, 1, true));
    if (rows.length > 0) scene.print(`${rows.join('\n')}\n`);
  };

  return (
    <Rows
      scene={scene}
      node={node}
      draw={(width, height) => drawBranch(node, width, heightWithin(height))}
      width={props.width ?? 'fill'}
      isElastic
      onEnd={printHiddenFailures}
    />
  );
}

/** The outermost trackers that got no row, and have failed or hold a failure. */
function hiddenFailures({ branch, children }: Chosen): Branch[] {
  const chosen = new Map(children.map((child) => [child.branch, child]));
  return branch.firstChildren(Infinity, 'failed').flatMap((child) => {
    const shown = chosen.get(child);
    return shown ? hiddenFailures(shown) : child;
  });
}
