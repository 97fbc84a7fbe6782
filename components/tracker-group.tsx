import type { ReactElement } from 'react';
import { checkRowOptions } from '../src/plumbing/row-options.ts';
import { type Chosen, selectRows } from '../src/plumbing/select-rows.ts';
import { cutsReason, drawTree, type RowOptions } from '../src/plumbing/tree.ts';
import { describeTree } from '../src/plumbing/words.ts';
import { sizeOf } from '../src/terminal/capabilities.ts';
import { codedError } from '../src/text/errors.ts';
import { stripEscapes } from '../src/text/escapes.ts';
import type { Branch } from '../src/tracker/branch.ts';
import { nodeOf, type TrackerSource } from '../src/tracker/tracker.ts';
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
  if (!tracker) {
    throw codedError(
      'ERR_NOT_A_TRACKER',
      `<TrackerGroup> needs a "tracker" prop, but it is ${tracker}. Render it once there is a Tracker.`,
    );
  }
  const node = nodeOf(tracker);
  checkRowOptions(props, look);

  const drawBranch = (top: Branch, width: number, height: number, allFailures = false): string[] => {
    if (outlet.isScreenReader) return describeTree(selectRows(top, { height, allFailures }));
    return withFallback(
      () => drawTree(top, { width, height, allFailures, columns, template }, look),
      () => drawTree(top, { width, height, allFailures }, look),
    );
  };
  const heightWithin = (room: number): number => Math.floor(Math.min(room, maxRows));

  // The frame cannot grow to tell every failure in full, so the rest are printed above it.
  const printUntoldFailures = (surface: Surface): void => {
    if (outlet.kind !== 'stream' || outlet.mode !== 'live' || !(node.holdsFailure || node.state === 'failed')) return;
    const height = heightWithin(surface.height);
    const frame = stripEscapes(drawBranch(node, surface.width, height).join('\n'));
    const untold = untoldFailures(selectRows(node, { height }), frame);
    const rows = untold.flatMap((failure) => drawBranch(failure, sizeOf(outlet.stdout).columns, 1, true));
    if (rows.length > 0) scene.print(`${rows.join('\n')}\n`);
  };

  return (
    <Rows
      scene={scene}
      node={node}
      draw={(width, height) => drawBranch(node, width, heightWithin(height))}
      width={props.width ?? 'fill'}
      hasWords
      isElastic
      onEnd={printUntoldFailures}
    />
  );
}

/** The outermost trackers that hold a failure and got no row, or whose own reason or output is not whole in the frame. */
function untoldFailures({ branch, view, outputLines, children }: Chosen, frame: string): Branch[] {
  const { state, output = [] } = view;
  const isWhole = outputLines === output.length && !cutsReason(frame, view);
  if (state === 'failed' && !isWhole) return [branch];
  const chosen = new Map(children.map((child) => [child.branch, child]));
  return branch.firstChildren(Infinity, 'failed').flatMap((child) => {
    const shown = chosen.get(child);
    return shown ? untoldFailures(shown, frame) : child;
  });
}
