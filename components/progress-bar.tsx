import type { ReactElement } from 'react';
import { drawBar } from '../src/plumbing/bar.ts';
import { describeTracker } from '../src/plumbing/words.ts';
import { toText } from '../src/tracker/inputs.ts';
import { nodeOf, type TrackerSource } from '../src/tracker/tracker.ts';
import { toFraction } from './stage/fraction.ts';
import { Rows } from './stage/rows.tsx';
import type { Surface } from './stage/surface.ts';
import { useScene } from './stage/use-scene.ts';
import { useStandIn } from './stage/use-stand-in.ts';

export interface ProgressBarProps {
  /** 0 to 1. Without a value or a tracker the bar is indeterminate. */
  value?: number;
  /** Followed in place of `value`, without rendering again. */
  tracker?: TrackerSource;
  /** In cells. Default: all that its box has, or inside a `<Text>` the theme's width. */
  width?: number;
  /** Names the work for screen readers and in plain lines. It is not drawn. */
  label?: string;
}

/** A bar on one row. */
export function ProgressBar({ value, tracker, width, label }: ProgressBarProps): ReactElement {
  const scene = useScene();
  const { look, outlet, frames } = scene;
  const node = tracker && nodeOf(tracker);
  const fraction = toFraction(value);
  useStandIn(scene, node ? undefined : toText(label), fraction);

  const draw = (room: number, _height: number, { isInline }: Surface): string[] => {
    const cells = isInline && typeof width !== 'number' ? look.theme.bar.width : room;
    const view = node?.view() ?? { name: '', state: 'running', value: 0, fraction, elapsedMs: frames.elapsedMs };
    return [outlet.isScreenReader ? describeTracker(view, label) : drawBar(view, cells, look)];
  };
  const isAnimated = !node && fraction === undefined;
  return (
    <Rows
      scene={scene}
      node={node}
      draw={draw}
      width={width ?? 'fill'}
      isAnimated={isAnimated}
      role="progressbar"
      fitsInText
    />
  );
}
